//! The book's rule on the tuned engine.

use std::ops::ControlFlow::Continue;

use lpbench_simplex::{Options, Path, Progress, Unmonitored, solve};
use lpbench_testkit::{disguise, needs, random_lp, suite};

use crate::assert_verified;

fn options(seed: u64, presolve: bool) -> Options {
    let mut options = crate::options(seed, presolve);
    options.path = Path::Parametric;
    options
}

#[test]
fn random_lps_of_every_status_verify() {
    for seed in 0..3000 {
        let lp = if seed % 3 == 0 { disguise(&random_lp(seed), seed) } else { random_lp(seed) };
        let solution = solve(&lp, &options(seed, seed % 4 == 0), &mut Unmonitored);
        assert_verified(&format!("seed {seed}"), &lp, &solution, None);
    }
}

#[needs("netlib")]
#[test]
fn all_of_netlib_is_verified() {
    for instance in suite("netlib") {
        let lp = instance.lp();
        let solution = solve(&lp, &options(0, true), &mut Unmonitored);
        assert_verified(&instance.name, &lp, &solution, instance.optimum);
    }
}

#[needs("netlib")]
#[test]
fn mu_never_rises_and_falls_at_nearly_every_pivot() {
    // Between them they have free, fixed and boxed columns, ranges, and a second perturbation.
    let names = ["25fv47", "capri", "boeing1", "scsd6"];
    for instance in suite("netlib").iter().filter(|instance| names.contains(&&*instance.name)) {
        let mut mus = Vec::new();
        solve(&instance.lp(), &options(0, true), &mut |progress: &Progress<'_>| {
            mus.extend(progress.pivot.map(|_| progress.mu));
            Continue(())
        });
        assert!(mus.is_sorted_by(|a, b| a >= b), "{}", instance.name);
        let falls = mus.windows(2).filter(|pair| pair[1] < pair[0]).count();
        assert!(100 * falls > 95 * mus.len(), "{}: {falls} of {}", instance.name, mus.len());
    }
}
