mod monitor;
mod small;
mod suites;
mod tall;
mod wide;

use lpbench_simplex::{Lp, Options, Solution, Unmonitored, verify};

fn options(seed: u64, presolve: bool) -> Options {
    let mut options = Options::default();
    (options.seed, options.presolve) = (seed, presolve);
    options
}

fn solve(lp: &Lp, seed: u64, presolve: bool) -> Solution {
    lpbench_simplex::solve(lp, &options(seed, presolve), &mut Unmonitored)
}

#[track_caller]
fn assert_verified(name: &str, lp: &Lp, solution: &Solution, optimum: Option<f64>) {
    let verdict = verify(lp, solution, optimum);
    assert!(verdict.verified, "{name}: {} because {:?}", solution.status, verdict.reason);
}
