//! The linear system of every interior-point step.
//!
//! ```text
//!     ⎡ −H   Aᵀ ⎤ ⎡ x ⎤   ⎡ f ⎤
//!     ⎣  A   δI ⎦ ⎣ y ⎦ = ⎣ g ⎦        H diagonal and positive, δ ≥ 0
//! ```
//!
//! There are three operations: [`Kkt::new`] once for `A`, [`Kkt::factor`] for each `H`, and
//! [`Kkt::solve`] for each right-hand side, or for several in one sweep.
//!
//! Short columns with a bound, `E`, are eliminated beforehand, and what is factored as `LDLᵀ` is
//!
//! ```text
//!     ⎡ −H_K   A_Kᵀ                 ⎤
//!     ⎣  A_K   A_E H_E⁻¹ A_Eᵀ + δI  ⎦
//! ```
//!
//! With no column kept in `K` these are the normal equations, and with all of them the
//! quasidefinite system. The `plan` module picks `K` and the ordering by predicted cost.
//!
//! The factorisation is left-looking, on a pattern that is found once. It is ours rather than
//! faer's because each pivot is enlarged by a few rounding errors of what was subtracted from it.
//! That makes dependent rows harmless in any order of pivots. A row that comes before its kept
//! columns gets a least pivot, which the tuned method moves until both blocks are solved equally well.
//!
//! Each solve yields its residual as a by-product, and is refined only if that is too large. Free
//! columns in ill-conditioned equations, as in a discretised PDE, need much refinement, which then
//! takes most of the time. Work is counted in multiply-adds and passes over vectors.

mod graph;
mod ldl;
mod pattern;
mod peel;
mod plan;
mod precise;
mod reduced;
mod refine;
mod simplicial;
mod split;
mod supernodal;
mod system;
#[cfg(test)]
mod tests;

use lpbench_numerics::sparse::Matrix;

use crate::breakdown::Breakdown;
use crate::tolerances::{DIAGONAL_SHIFT, FACTOR_ATTEMPTS, MOST_PRECISE_WORK, SHIFT_GROWTH};
use ldl::Ldl;
use plan::Plan;
use reduced::Reduced;
use refine::Refiner;
use split::Split;
pub use system::{Accuracy, Regularisation, Side};

/// The system for one matrix `A`, with its factors and all the space that solves need.
pub struct Kkt {
    reduced: Reduced,
    ldl: Ldl,
    refiner: Refiner,
    /// Room for a solution and a residual of the reduced system, for each right-hand side.
    scratch: Vec<f64>,
    work: u64,
}

impl Kkt {
    /// Orders and analyses the system. Factorisations will run on `threads` threads.
    pub fn new(a: &Matrix, threads: usize) -> Result<Self, Breakdown> {
        Kkt::with_free(a, 0, threads)
    }

    /// Like [`Kkt::new`], where the first `free` entries of `H` will be next to zero. Those columns
    /// are kept, as eliminating them would swamp all that their rows hold.
    pub fn with_free(a: &Matrix, free: usize, threads: usize) -> Result<Self, Breakdown> {
        Kkt::with_plan(a, Plan::cheapest(a, free)?, threads)
    }

    /// Like [`Kkt::new`], with factors in twice the precision. All columns are kept, so that
    /// nothing is rounded before the factorisation.
    pub fn precise(a: &Matrix) -> Result<Self, Breakdown> {
        let plan = Plan::new(a, Split { free: a.columns.count(), longest: 0 })?;
        if plan.ordering.multiply_adds() > MOST_PRECISE_WORK {
            return Err(Breakdown::TooLarge);
        }
        Kkt::with_plan(a, Plan { precise: true, ..plan }, 1)
    }

    fn with_plan(a: &Matrix, plan: Plan, threads: usize) -> Result<Self, Breakdown> {
        let ldl = Ldl::new(&plan, threads)?;
        let work = plan.work + ldl.nonzeros() + 4 * a.nonzeros() as u64;
        let reduced = Reduced::new(a, plan);
        Ok(Kkt { reduced, ldl, refiner: Refiner::default(), scratch: Vec::new(), work })
    }

    /// Factors the system with the diagonal `h` and the given `delta`.
    ///
    /// What is factored is a little more regular than that, and a pivot that rounding has given
    /// the wrong sign is dropped, so `A` may have dependent rows. Refinement makes up for both.
    pub fn factor(&mut self, h: &[f64], delta: f64) -> Result<(), Breakdown> {
        self.factor_with(h, Regularisation::absolute(delta))
    }

    /// Like [`Kkt::factor`], with finer control of the regularisation.
    pub fn factor_with(&mut self, h: &[f64], delta: Regularisation) -> Result<(), Breakdown> {
        let mut shift = DIAGONAL_SHIFT;
        for _ in 0..FACTOR_ATTEMPTS {
            self.reduced.assemble(h, delta, shift);
            self.work += self.reduced.assembly_work() + self.ldl.flops();
            if self.ldl.factor(&self.reduced).is_ok() {
                return Ok(());
            }
            shift *= SHIFT_GROWTH;
        }
        Err(Breakdown::NotFinite)
    }

    /// Solves for all of `sides` in one sweep over the factors, then refines each solution until
    /// it has the `accuracy` or stops improving. Returns the largest residual left, as a multiple
    /// of the one allowed.
    pub fn solve<const N: usize>(&mut self, mut sides: [Side<'_>; N], accuracy: Accuracy) -> f64 {
        let size = self.reduced.size();
        if self.scratch.len() < 2 * N * size {
            self.scratch.resize(2 * N * size, 0.0);
        }
        let (solution, rest) = self.scratch.as_chunks_mut::<N>().0.split_at_mut(size);
        let residual = &mut rest[..size];

        self.reduced.gather(&sides, residual);
        solution.copy_from_slice(residual);
        self.reduced.eliminate(&sides, solution);
        self.ldl.solve(solution);
        self.reduced.expand(solution, &mut sides, residual);
        let mut sweeps = N as u64;

        let mut worst = 0.0f64;
        for (k, side) in sides.into_iter().enumerate() {
            let residual = residual.iter().map(|entries| entries[k]);
            let left = self.refiner.refine(&self.reduced, &mut self.ldl, side, residual, accuracy);
            sweeps += left.steps;
            worst = worst.max(left.error);
        }
        self.work += sweeps * self.solve_work();
        worst
    }

    /// Each row's `δ` in the system last factored.
    pub fn deltas(&self) -> impl Iterator<Item = f64> + Clone {
        self.reduced.deltas()
    }

    /// How many times more the factors alone have missed the upper block than the lower one since
    /// the last call, where they missed at all.
    pub fn take_imbalance(&mut self) -> f64 {
        let [dual, primal] = std::mem::take(&mut self.refiner.misses);
        dual.max(1.0) / primal.max(1.0)
    }

    /// The operations done since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// How many solves are predicted to take as long as one factorisation.
    pub fn solves_per_factorisation(&self) -> f64 {
        self.reduced.predicted_cost() / (self.solve_work() as f64 + 1.0)
    }

    fn solve_work(&self) -> u64 {
        2 * self.ldl.nonzeros() + self.reduced.sweep_work()
    }
}
