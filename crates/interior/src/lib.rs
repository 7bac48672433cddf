//! Interior-point methods for linear programs.
//!
//! [`solve`] runs the homogeneous self-dual method, which ends with an optimum or with a ray that
//! proves there is none.
//!
//! ```
//! use lpbench_interior::{LpBuilder, Options, Sense, Status, Unmonitored, solve};
//!
//! let mut lp = LpBuilder::new(Sense::Maximize);
//! let (x, y) = (lp.column(3.0, 0.0..), lp.column(5.0, 0.0..=6.0));
//! lp.row([(x, 1.0), (y, 2.0)], ..=14.0);
//! let solution = solve(&lp.build().unwrap(), &Options::default(), &mut Unmonitored);
//! assert_eq!(solution.status, Status::Optimal);
//! assert!((solution.objective.unwrap() - 42.0).abs() < 1e-6);
//! ```
//!
//! The factorisation is sparse and its own, with kernels for AVX-512, for AVX2 and in plain code.
//! There are three benchmarks: `interior` times whole solves and factorisations, `flop_rate` compares
//! the factorisation with faer's dense Cholesky, and `threads` shows what a second thread gains.

mod breakdown;
mod buffer;
pub mod classical;
mod form;
mod homogeneous;
mod kkt;
mod team;
mod tolerances;

use lpbench_presolve::Hints;

pub use homogeneous::Analysis;
pub use kkt::FactorShape;
pub use lpbench_model::{
    self as model, Limit, Lp, LpBuilder, Monitor, Progress, Recorder, Sense, Solution, Status,
    Unmonitored, read_model, verify,
};
pub use lpbench_numerics::Tolerance;

/// The settings of [`solve`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Whether to reduce the LP first. On by default.
    pub presolve: bool,
    /// How many threads share the factorisations, solves and products. With 1, the default, no thread is started.
    pub threads: usize,
    /// Whether conjugate gradients may stand in for a factorisation that would be dear. On by default.
    pub iterative: bool,
    /// The relative error at which to stop.
    pub tolerance: Tolerance,
}

impl Default for Options {
    fn default() -> Self {
        Options { presolve: true, threads: 1, iterative: true, tolerance: Tolerance::default() }
    }
}

/// Solves `lp` by the homogeneous self-dual method.
///
/// An optimum lies inside the optimal face, so it is a vertex only if it is unique. A claim is made
/// only after it is checked on `lp`; a solve that falls short has the status `NumericalError`, a
/// message, and its last iterate.
///
/// The monitor sees each iterate and may stop the solve, for instance when a flag is raised:
///
/// ```
/// use std::ops::ControlFlow;
/// use std::sync::atomic::{AtomicBool, Ordering};
/// use lpbench_interior::{Limit, LpBuilder, Monitor, Options, Progress, Sense, Status, solve};
///
/// struct Cancel<'a>(&'a AtomicBool);
/// impl Monitor for Cancel<'_> {
///     fn observe(&mut self, _: &Progress<'_>) -> ControlFlow<Limit> {
///         match self.0.load(Ordering::Relaxed) {
///             true => ControlFlow::Break(Limit::Cancelled),
///             false => ControlFlow::Continue(()),
///         }
///     }
/// }
///
/// let mut lp = LpBuilder::new(Sense::Minimize);
/// let (x, y) = (lp.column(1.0, 0.0..), lp.column(1.0, 0.0..));
/// lp.row([(x, 1.0), (y, 2.0)], 4.0..);
/// let mut options = Options::default();
/// options.presolve = false; // presolve alone would solve so small an LP
///
/// let cancelled = AtomicBool::new(true); // another thread would set this
/// let solution = solve(&lp.build().unwrap(), &options, &mut Cancel(&cancelled));
/// assert_eq!((solution.status, solution.x.len()), (Status::Cancelled, 2));
/// ```
pub fn solve(lp: &Lp, options: &Options, monitor: &mut dyn Monitor) -> Solution {
    lpbench_presolve::solve_and_refine(
        lp,
        options.presolve,
        options.tolerance,
        monitor,
        |lp, hints, monitor| homogeneous::solve(lp, None, hints.original, options, monitor),
    )
}

/// The method alone, for a caller that has its own call of `lpbench_presolve::solve_and_refine`.
/// An `analysis` of `lp` is not made again.
pub fn solve_presolved(
    lp: &Lp,
    analysis: Option<Analysis>,
    hints: Hints<'_, '_>,
    options: &Options,
    monitor: &mut dyn Monitor,
) -> Solution {
    homogeneous::solve(lp, analysis, hints.original, options, monitor)
}

/// As [`solve`], with a `crossover` that takes each optimum on to a basis before postsolve.
///
/// `lpbench_simplex::crossover` is one. It is given the reduced LP and its interior optimum, and
/// counts its iterations on from those.
pub fn solve_to_basis(
    lp: &Lp,
    options: &Options,
    monitor: &mut dyn Monitor,
    mut crossover: impl FnMut(&Lp, &Solution, &mut dyn Monitor) -> Solution,
) -> Solution {
    let Options { presolve, tolerance, .. } = *options;
    let method = |lp: &Lp, hints: Hints<'_, '_>, monitor: &mut dyn Monitor| {
        let mut point = match hints.near {
            // An optimum that postsolve has spoilt is still near enough for a crossover.
            Some(near) if near.status == Status::Optimal => {
                let mut point = near.clone();
                point.iterations = 0;
                point
            }
            _ => homogeneous::solve(lp, None, hints.original, options, monitor),
        };
        if point.status != Status::Optimal {
            return point;
        }
        let vertex = crossover(lp, &point, monitor);
        point.iterations = vertex.iterations;
        if vertex.status == Status::NumericalError { point } else { vertex }
    };
    let answer = lpbench_presolve::solve_and_refine(lp, presolve, tolerance, monitor, method);
    lpbench_numerics::recover_basis(lp, answer, tolerance, monitor, crossover)
}
