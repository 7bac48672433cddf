//! The public suites, where they are at hand.

use lpbench_simplex::{Status, verify};
use lpbench_testkit::{disguise, needs, suite};

use crate::{assert_verified, solve};

#[needs("netlib")]
#[test]
fn netlib_is_verified_and_nearly_all_of_it_to_eight_digits() {
    let mut inexact = Vec::new();
    for instance in suite("netlib") {
        let (lp, optimum) = (instance.lp(), instance.optimum.unwrap());
        let solution = solve(&lp, 0, true);
        assert_verified(&instance.name, &lp, &solution, Some(optimum));
        if (solution.objective.unwrap() - optimum).abs() > 1e-8 * optimum.abs().max(1.0) {
            inexact.push(instance.name);
        }
    }
    assert!(inexact.len() <= 4, "{inexact:?}");
}

#[needs("netlib")]
#[test]
fn netlib_is_verified_when_shuffled_negated_and_rescaled() {
    for (seed, instance) in (1..).zip(suite("netlib")) {
        let lp = disguise(&instance.lp(), seed);
        assert_verified(&instance.name, &lp, &solve(&lp, seed, true), instance.optimum);
    }
}

#[needs("netlib-infeasible")]
#[test]
fn all_infeasible_lps_but_one_are_shown_so() {
    for presolve in [true, false] {
        let mut unproved = Vec::new();
        for instance in suite("netlib-infeasible") {
            let lp = instance.lp();
            let solution = solve(&lp, 0, presolve);
            if solution.status != Status::Infeasible || !verify(&lp, &solution, None).verified {
                unproved.push(instance.name);
            }
        }
        assert!(unproved.len() <= 1, "{unproved:?}");
    }
}
