//! The parametric self-dual simplex method for linear programs.
//!
//! The method perturbs the bounds and the costs by a parameter μ until its first basis is optimal,
//! and then lowers μ to zero with primal and dual pivots. It needs no feasible start.
//!
//! | | [`textbook::solve`] | [`solve`] |
//! |---|---|---|
//! | Perturbation | Drawn once, and carried through every pivot | Renewed from steepest-edge weights |
//! | μ falls | To each breakpoint in turn | Tenfold, with primal and then dual pivots |
//! | Balance | Equal | Far larger on the bounds, so most pivots are dual |
//! | First basis | The slacks | A triangular crash |
//! | Bounds | The LP's own | Also those that the rows imply |
//! | Dual ratio test | Harris's | Harris's, with long steps that flip bounds |
//!
//! [`Path::Parametric`] gives [`solve`] the book's perturbation and its way of lowering μ.
//!
//! An optimum comes with its [`Basis`]. [`solve_from`] starts from a basis, and [`crossover()`] from a point.
//!
//! ```
//! use lpbench_simplex::{LpBuilder, Options, Sense, Status, Unmonitored, solve};
//!
//! let mut builder = LpBuilder::new(Sense::Maximize);
//! let (x, y) = (builder.column(3.0, 0.0..=4.0), builder.column(2.0, 0.0..));
//! builder.row([(x, 1.0), (y, 2.0)], ..=10.0);
//! let solution = solve(&builder.build()?, &Options::default(), &mut Unmonitored);
//! assert_eq!((solution.status, solution.objective), (Status::Optimal, Some(18.0)));
//! # Ok::<(), lpbench_simplex::model::InvalidLp>(())
//! ```
//!
//! A [`Monitor`] sees every pivot, and may end the solve. A closure is one:
//!
//! ```
//! use std::ops::ControlFlow;
//! use lpbench_simplex::{Limit, LpBuilder, Options, Progress, Sense, Status, solve};
//!
//! # let mut builder = LpBuilder::new(Sense::Maximize);
//! # let (x, y) = (builder.column(3.0, 0.0..), builder.column(2.0, 0.0..));
//! # builder.row([(x, 1.0), (y, 2.0)], ..=10.0);
//! # builder.row([(x, 3.0), (y, 1.0)], ..=15.0);
//! # let lp = builder.build()?;
//! let mut after_one_pivot = |progress: &Progress<'_>| match progress.iteration {
//!     0 => ControlFlow::Continue(()),
//!     _ => ControlFlow::Break(Limit::Cancelled),
//! };
//! let solution = solve(&lp, &Options::default(), &mut after_one_pivot);
//! assert_eq!((solution.status, solution.iterations), (Status::Cancelled, 1));
//! # Ok::<(), lpbench_simplex::model::InvalidLp>(())
//! ```

#[doc(hidden)]
pub mod basis_search;
mod breakpoints;
mod crash;
mod crossover;
mod dictionary;
mod driver;
mod dual_lp;
mod edges;
mod form;
mod homotopy;
mod lu;
mod marks;
mod method;
mod packed;
mod parametric;
mod perturbation;
mod ratio_test;
mod redraw;
mod repair;
mod reporter;
mod settings;
mod sifting;
mod sketch;
mod statistics;
mod statuses;
mod termination;
pub mod textbook;
mod tolerances;
mod workspace;

use settings::Settings;

pub use lpbench_model::{
    self as model, Basis, BasisStatus, Limit, Lp, LpBuilder, Monitor, Progress, Recorder, Sense,
    Solution, Status, Unmonitored, read_model, verify,
};
pub use lpbench_numerics::Tolerance;
pub use repair::{Repair, repair_basis};
pub use settings::Path;

/// The settings of [`solve`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Draws the perturbation. The same seed gives the same pivots.
    pub seed: u64,
    /// Whether to reduce the LP first, and to solve the dual of a tall one. On by default.
    pub presolve: bool,
    /// The relative error at which to stop.
    pub tolerance: Tolerance,
    /// How μ falls. By default it falls in steps.
    pub path: Path,
}

impl Default for Options {
    fn default() -> Self {
        Options { seed: 0, presolve: true, tolerance: Tolerance::default(), path: Path::default() }
    }
}

impl Options {
    fn settings(&self) -> Settings {
        Settings { seed: self.seed, tolerance: self.tolerance, path: self.path }
    }
}

/// Solves `lp` by the parametric self-dual simplex method, on one thread.
///
/// An optimum has its [`basis`](Solution::basis), unless none can be computed accurately, as where
/// every optimal vertex lies at a bound such as 10¹⁴.
///
/// Several bounded singleton columns in a row are not recognised as one piecewise-linear cost. So
/// NETLIB's fit2p is solved as it stands, although its dual can be written with 25 rows.
pub fn solve(lp: &Lp, options: &Options, monitor: &mut dyn Monitor) -> Solution {
    driver::solve(lp, options.presolve, options.settings(), monitor)
}

/// The method alone, for a caller that has its own call of `lpbench_presolve::solve_and_refine`.
/// `near` is the warm start that comes with that call's hints.
pub fn solve_presolved(
    lp: &Lp,
    near: Option<&Solution>,
    options: &Options,
    monitor: &mut dyn Monitor,
) -> Solution {
    driver::solve_presolved(lp, near, options.presolve, options.settings(), monitor)
}

/// Solves `lp` from `basis`, without presolve. Any basis will do, so this also solves an LP again
/// after a change to its costs, its bounds, its rows or its columns.
///
/// Columns beyond those of `basis` start as nonbasic, and further rows as basic. A basis that is
/// singular or has the wrong count is repaired; [`repair_basis`] says whether it would be.
///
/// ```
/// use lpbench_simplex::{LpBuilder, Options, Sense, Unmonitored, solve, solve_from};
///
/// let mut builder = LpBuilder::new(Sense::Maximize);
/// let (x, y) = (builder.column(3.0, 0.0..), builder.column(2.0, 0.0..));
/// builder.row([(x, 1.0), (y, 2.0)], ..=10.0);
/// builder.row([(x, 3.0), (y, 1.0)], ..=15.0);
/// let (mut lp, options) = (builder.build()?, Options::default());
/// let basis = solve(&lp, &options, &mut Unmonitored).basis.expect("an optimum has a basis");
///
/// lp.add_row([(x.index(), 1.0), (y.index(), 1.0)], ..=6.0)?;
/// let again = solve_from(&lp, &basis, &options, &mut Unmonitored);
/// assert_eq!((again.objective, again.iterations), (Some(16.5), 1));
/// # Ok::<(), lpbench_simplex::model::InvalidLp>(())
/// ```
pub fn solve_from(
    lp: &Lp,
    basis: &Basis,
    options: &Options,
    monitor: &mut dyn Monitor,
) -> Solution {
    driver::solve_from(lp, basis, options.settings(), monitor)
}

/// Goes from `optimum`, any optimal point of `lp` with its duals, to an optimal basis.
///
/// Primal and dual pushes lead to a vertex, and simplex pivots clean up what the point's errors
/// leave. Each push is an iteration, counted on from those of `optimum`, and all the work is in
/// [`Phase::Crossover`](model::Phase). A point that is not optimal only takes more pivots.
pub fn crossover(
    lp: &Lp,
    optimum: &Solution,
    options: &Options,
    monitor: &mut dyn Monitor,
) -> Solution {
    if lp.has_contradictory_bounds() {
        return solve(lp, options, monitor);
    }
    driver::cross_over(lp, optimum, options.settings(), monitor)
}
