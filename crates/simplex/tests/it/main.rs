mod crossover;
mod implied;
mod monitor;
mod parametric;
mod small;
mod suites;
mod tall;
mod warm;
mod wide;

use lpbench_simplex::model::verify_basis;
use lpbench_simplex::{Lp, Options, Solution, Status, Unmonitored, verify};

fn options(seed: u64, presolve: bool) -> Options {
    let mut options = Options::default();
    (options.seed, options.presolve) = (seed, presolve);
    options
}

fn solve(lp: &Lp, seed: u64, presolve: bool) -> Solution {
    lpbench_simplex::solve(lp, &options(seed, presolve), &mut Unmonitored)
}

/// An optimum must also come with an optimal basis.
#[track_caller]
fn assert_verified(name: &str, lp: &Lp, solution: &Solution, optimum: Option<f64>) {
    assert_claim_holds(name, lp, solution, optimum);
    assert_eq!(solution.basis.is_some(), solution.status == Status::Optimal, "{name}");
    if let Some(basis) = &solution.basis {
        assert_eq!(verify_basis(lp, solution, basis).reason, None, "{name}");
    }
}

#[track_caller]
fn assert_claim_holds(name: &str, lp: &Lp, solution: &Solution, optimum: Option<f64>) {
    let verdict = verify(lp, solution, optimum);
    assert!(verdict.verified, "{name}: {} because {:?}", solution.status, verdict.reason);
}
