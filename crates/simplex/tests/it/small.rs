//! Small LPs of every shape and status.

use lpbench_simplex::{Lp, LpBuilder, Sense, Solution, Status, Unmonitored, textbook};
use lpbench_testkit::{cases, disguise, random_lp};

use crate::{assert_claim_holds, assert_verified, solve};

/// The first two have had their bases checked. The textbook method gives none.
fn every_method(lp: &Lp, seed: u64) -> [Solution; 3] {
    let tuned = [true, false].map(|presolve| solve(lp, seed, presolve));
    tuned.iter().for_each(|solution| assert_verified(&format!("seed {seed}"), lp, solution, None));
    let [with_presolve, without] = tuned;
    [with_presolve, without, textbook::solve(lp, seed, &mut Unmonitored)]
}

#[test]
fn the_methods_agree_on_random_lps_and_every_claim_verifies() {
    let mut statuses = Vec::new();
    for seed in 0..3000 {
        let lp = if seed % 2 == 0 { random_lp(seed) } else { disguise(&random_lp(seed), seed) };
        let solutions = every_method(&lp, seed);
        let optimum = solutions[0].objective.filter(|_| solutions[0].status == Status::Optimal);
        for solution in &solutions {
            assert_claim_holds(&format!("seed {seed}"), &lp, solution, optimum);
            assert_eq!(solution.status, solutions[0].status, "seed {seed}");
        }
        statuses.push(solutions[0].status);
    }
    for status in [Status::Optimal, Status::Infeasible, Status::Unbounded] {
        assert!(statuses.iter().filter(|&&found| found == status).count() > 300);
    }
}

#[test]
fn the_cases_have_their_expected_outcomes() {
    for case in cases() {
        let Some((status, optimum)) = case.outcome() else { continue };
        let lp = case.lp();
        for solution in every_method(&lp, 0) {
            assert_eq!(solution.status, status, "{}", case.name);
            assert_claim_holds(&case.name, &lp, &solution, optimum);
        }
    }
}

/// Modellers write 1e10 or 1e18 for "no bound". If the objective is flat along a ray, no duals in
/// floating point prove the optimum, and the method must then say so.
#[test]
fn far_bounds_in_place_of_infinite_ones_seldom_matter_and_never_mislead() {
    let (mut solves, mut failures, mut without_basis) = (0, 0, 0);
    for seed in 0..1000 {
        let lp = disguise(&random_lp(seed), seed);
        let reference = solve(&lp, seed, false);
        if reference.status != Status::Optimal {
            continue;
        }
        let far = [1e10, 1e14, 1e18][seed as usize % 3];
        let limit = |(lower, upper): (f64, f64)| {
            (lower, if lower.is_finite() { upper.min(far) } else { upper })
        };
        let columns = lp.column_bounds().iter().map(limit).collect();
        let (cost, matrix, rows) =
            (lp.cost().to_vec(), lp.matrix().clone(), lp.row_bounds().clone());
        let boxed = Lp::new(lp.sense(), lp.constant(), cost, matrix, rows, columns).unwrap();
        for solution in [false, true].map(|presolve| solve(&boxed, seed, presolve)) {
            solves += 1;
            if solution.status == Status::NumericalError {
                failures += 1;
            } else if solution.basis.is_none() {
                // Every optimal vertex may lie at a far bound, where too few digits are left.
                without_basis += 1;
                assert_claim_holds(&format!("seed {seed}"), &boxed, &solution, reference.objective);
            } else {
                assert_verified(&format!("seed {seed}"), &boxed, &solution, reference.objective);
            }
        }
    }
    assert!(solves > 1000 && failures * 20 < solves, "{failures} of {solves} failed");
    assert!(without_basis * 100 < solves, "{without_basis} of {solves} have no basis");
}

#[test]
fn a_far_bound_that_binds_is_reached() {
    let mut builder = LpBuilder::new(Sense::Maximize);
    let (x, y) = (builder.column(1.0, 0.0..=1e12), builder.column(-0.5, 0.0..));
    builder.row([(x, 1.0), (y, -1.0)], ..=2.0);
    let lp = builder.build().unwrap();
    for solution in every_method(&lp, 0) {
        assert_claim_holds("far bound", &lp, &solution, Some(0.5e12 + 1.0));
    }
}

#[test]
fn a_permuted_lp_is_another_with_the_same_outcome() {
    let solved = |lp: &lpbench_model::Lp| {
        lpbench_simplex::solve(lp, &Default::default(), &mut lpbench_model::Unmonitored)
    };
    let mut changed = 0;
    for lp in (0..50).map(lpbench_testkit::random_lp) {
        let (permuted, first) = (lp.permuted(1), solved(&lp));
        assert_eq!(permuted, lp.permuted(1));
        let second = solved(&permuted);
        assert_eq!(first.status, second.status);
        let optimum = first.objective.filter(|_| first.status == lpbench_model::Status::Optimal);
        assert!(lpbench_model::verify(&permuted, &second, optimum).verified);
        changed += usize::from(permuted != lp && permuted != lp.permuted(2));
    }
    assert!(changed > 25, "{changed}");
}
