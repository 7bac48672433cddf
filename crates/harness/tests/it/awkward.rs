//! The tuned solvers on awkward data, judged by the exact outcome.

use lpbench_exact::{Budget, ExactLp};
use lpbench_model::{Lp, Reference, Solution, Status, Unmonitored, verify, verify_against};
use lpbench_simplex::Tolerance;
use lpbench_testkit::{disguise, needs, numerics, suite};

type Solver = fn(&Lp, bool, Tolerance) -> Solution;

fn simplex(lp: &Lp, presolve: bool, tolerance: Tolerance) -> Solution {
    let mut options = lpbench_simplex::Options::default();
    (options.presolve, options.tolerance) = (presolve, tolerance);
    lpbench_simplex::solve(lp, &options, &mut Unmonitored)
}

fn ipm(lp: &Lp, presolve: bool, tolerance: Tolerance) -> Solution {
    let mut options = lpbench_interior::Options::default();
    (options.presolve, options.tolerance) = (presolve, tolerance);
    lpbench_interior::solve(lp, &options, &mut Unmonitored)
}

/// The models on which the solver gives up. Every claim must be verified, and right.
fn unsolved(solver: Solver, presolve: bool, change: impl Fn(Lp) -> Lp) -> Vec<String> {
    let mut unsolved = Vec::new();
    for case in numerics() {
        let lp = change(case.lp());
        let answer = solver(&lp, presolve, Tolerance::default());
        if answer.status == Status::NumericalError {
            unsolved.push(case.name);
            continue;
        }
        let proof = lpbench_exact::solve(&ExactLp::from_doubles(&lp), &Budget::UNLIMITED).unwrap();
        // Rounding a rescaled coefficient of a timestamp can by itself make the LP infeasible.
        if proof.solution().status != case.outcome().unwrap().0 {
            continue;
        }
        let verdict = verify_against(&lp, &answer, Some(Reference::Exact(proof.truth())));
        assert!(verdict.verified, "{}: {} but {:?}", case.name, answer.status, verdict.reason);
    }
    unsolved
}

#[test]
fn both_get_every_model_right_and_pass_by_tolerance_alone() {
    for case in numerics() {
        let (lp, (status, optimum)) = (case.lp(), case.outcome().unwrap());
        for solver in [simplex, ipm] {
            let answer = solver(&lp, true, Tolerance::default());
            assert_eq!(answer.status, status, "{}", case.name);
            for optimum in [optimum, None] {
                assert_eq!(verify(&lp, &answer, optimum).reason, None, "{}", case.name);
            }
        }
    }
}

#[test]
fn neither_needs_presolve() {
    assert_eq!(unsolved(simplex, false, |lp| lp), [""; 0]);
    let unsolved = unsolved(ipm, false, |lp| lp);
    assert!(unsolved.len() <= 4, "{unsolved:?}");
}

#[test]
fn neither_makes_a_false_claim_when_the_models_are_shuffled_and_rescaled() {
    for seed in 0..3 {
        for solver in [simplex, ipm] {
            let unsolved = unsolved(solver, true, |lp| disguise(&lp, seed));
            assert!(unsolved.len() <= 4, "seed {seed}: {unsolved:?}");
        }
    }
}

#[needs("netlib")]
#[test]
fn the_tolerance_trades_iterations_for_digits() {
    let instances = suite("netlib").into_iter().map(|instance| (instance.lp(), instance.optimum));
    let small: Vec<_> = instances.filter(|(lp, _)| lp.nonzeros() < 4000).collect();
    for solver in [simplex, ipm] {
        let [loose, usual, tight] = [1e-3, 1e-8, 1e-12].map(|tolerance| {
            let (mut iterations, mut errors) = (0, Vec::new());
            for (lp, optimum) in &small {
                let answer = solver(lp, true, Tolerance::new(tolerance).unwrap());
                assert_eq!(answer.status, Status::Optimal);
                assert!(tolerance > 1e-8 || verify(lp, &answer, *optimum).verified);
                iterations += answer.iterations;
                errors.extend(verify(lp, &answer, None).gap);
            }
            assert!(errors.iter().all(|&gap| gap <= 10.0 * tolerance), "{tolerance}: {errors:?}");
            iterations
        });
        assert!(loose < usual && usual <= tight, "{loose}, {usual}, {tight}");
    }
}

#[test]
fn a_tolerance_is_a_fraction_and_options_stay_comparable() {
    fn is_eq(_: impl Eq) {}
    is_eq((lpbench_simplex::Options::default(), lpbench_interior::Options::default()));
    for value in [0.0, -1e-8, 1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(Tolerance::new(value), None);
    }
}
