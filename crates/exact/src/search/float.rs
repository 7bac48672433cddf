//! The floating-point simplex method as a source of bases. Nothing that it says is trusted.

use std::ops::ControlFlow;

use lpbench_model::{BasisStatus, Limit, Lp, Monitor, Phase, Progress, Solution, Status};
use lpbench_simplex::Options;
use lpbench_simplex::basis_search;

use crate::budget::{Meter, Result};
use crate::tolerances::{CORRECTION_PIVOTS, PIVOTS_PER_FACTORISATION, PIVOTS_PER_ROW};

/// Where the method ended.
pub struct Guess {
    pub basis: Vec<BasisStatus>,
    pub solution: Solution,
}

impl Guess {
    /// Whether the LP seems infeasible or unbounded.
    pub fn has_ray(&self) -> bool {
        matches!(self.solution.status, Status::Infeasible | Status::Unbounded)
    }
}

pub fn logical_basis(lp: &Lp) -> Vec<BasisStatus> {
    [vec![BasisStatus::Lower; lp.columns()], vec![BasisStatus::Basic; lp.rows()]].concat()
}

/// Only an optimum comes back from presolve with a basis. So a second solve follows without it, and
/// from that basis takes few pivots or none.
pub fn solve_from_scratch(lp: &Lp, meter: &Meter) -> Result<Guess> {
    let unlimited = || Allowance { meter, pivots: u64::MAX };
    let first = lpbench_simplex::solve(lp, &Options::default(), &mut unlimited());
    meter.check_time()?;
    let start = first.basis.map(|basis| Vec::from_iter(basis.statuses()));
    let mut guess = run(lp, start.as_deref(), unlimited())?;
    guess.solution.iterations += first.iterations;
    Ok(guess)
}

pub fn solve_from(lp: &Lp, basis: &[BasisStatus], meter: &Meter) -> Result<Guess> {
    let pivots = CORRECTION_PIVOTS + PIVOTS_PER_ROW * lp.rows() as u64;
    run(lp, Some(basis), Allowance { meter, pivots })
}

fn run(lp: &Lp, start: Option<&[BasisStatus]>, mut allowance: Allowance<'_>) -> Result<Guess> {
    if lp.has_contradictory_bounds() {
        return Ok(Guess { basis: logical_basis(lp), solution: Solution::new(Status::Infeasible) });
    }
    let (solution, basis) = basis_search::solve(lp, start, &mut allowance);
    allowance.meter.check_time()?;
    let is_basis = basis.iter().filter(|&&state| state == BasisStatus::Basic).count() == lp.rows();
    Ok(Guess { basis: if is_basis { basis } else { logical_basis(lp) }, solution })
}

/// Stops the method when the time or its pivots run out.
struct Allowance<'a> {
    meter: &'a Meter,
    pivots: u64,
}

impl Monitor for Allowance<'_> {
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<Limit> {
        match self.meter.check_time() {
            Err(_) => ControlFlow::Break(Limit::Time),
            Ok(()) if progress.iteration >= self.pivots => ControlFlow::Break(Limit::Iterations),
            Ok(()) => ControlFlow::Continue(()),
        }
    }

    fn charge(&mut self, phase: Phase, _: u64) {
        if phase == Phase::Factor {
            self.pivots = self.pivots.saturating_sub(PIVOTS_PER_FACTORISATION);
        }
    }
}
