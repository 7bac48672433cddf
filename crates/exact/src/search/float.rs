//! The floating-point simplex method as a source of bases. Nothing that it says is trusted.

use std::ops::ControlFlow;

use lpbench_model::{Limit, Lp, Progress, Status};
use lpbench_simplex::basis_search::{self, Origin, State};

use crate::budget::{Meter, Result};
use crate::limits::{CORRECTION_PIVOTS, PIVOTS_PER_ROW};

/// Where the method ended.
pub struct Guess {
    pub basis: Vec<State>,
    /// Whether it found the LP infeasible or unbounded.
    pub has_ray: bool,
    pub pivots: u64,
}

pub fn logical_basis(lp: &Lp) -> Vec<State> {
    [vec![State::Lower; lp.columns()], vec![State::Basic; lp.rows()]].concat()
}

pub fn solve_from_scratch(lp: &Lp, meter: &Meter) -> Result<Guess> {
    run(lp, Origin::Crash, u64::MAX, meter)
}

pub fn solve_from(lp: &Lp, basis: &[State], meter: &Meter) -> Result<Guess> {
    run(lp, Origin::Basis(basis), CORRECTION_PIVOTS + PIVOTS_PER_ROW * lp.rows() as u64, meter)
}

fn run(lp: &Lp, origin: Origin<'_>, most_pivots: u64, meter: &Meter) -> Result<Guess> {
    let mut guess = Guess { basis: logical_basis(lp), has_ray: true, pivots: 0 };
    if lp.has_contradictory_bounds() {
        return Ok(guess);
    }
    let mut monitor = |progress: &Progress<'_>| match meter.check_time() {
        Err(_) => ControlFlow::Break(Limit::Time),
        Ok(()) if progress.iteration >= most_pivots => ControlFlow::Break(Limit::Iterations),
        Ok(()) => ControlFlow::Continue(()),
    };
    let (solution, basis) = basis_search::solve(lp, origin, &mut monitor);
    meter.check_time()?;
    if basis.iter().filter(|&&state| state == State::Basic).count() == lp.rows() {
        guess.basis = basis;
    }
    guess.has_ray = matches!(solution.status, Status::Infeasible | Status::Unbounded);
    guess.pivots = solution.iterations;
    Ok(guess)
}
