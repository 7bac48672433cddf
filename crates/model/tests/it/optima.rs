//! The verifier on claims of an optimum.

use lpbench_model::{Lp, Place, Solution, Status, verify};

use crate::{INF, lp};

fn pottery() -> (Lp, Solution) {
    let mut solution = Solution::new(Status::Optimal);
    (solution.x, solution.y) = (vec![4.0, 5.0], vec![2.4, 0.2, 0.0]);
    solution.objective = Some(45.0);
    (lp("max 3x + 5y + 8|st|x + 2y <= 14|3x + y <= 17|x + y <= 20"), solution)
}

#[test]
fn an_optimum_is_verified_in_either_sense() {
    let (maximum, mut solution) = pottery();
    let verdict = verify(&maximum, &solution, Some(45.0));
    assert_eq!((verdict.verified, verdict.objective, verdict.reason), (true, Some(45.0), None));

    let minimum = lp("min -3x - 5y - 8|st|x + 2y <= 14|3x + y <= 17|x + y <= 20");
    solution.objective = None;
    assert!(!verify(&minimum, &solution, None).verified);
    solution.y.iter_mut().for_each(|y| *y = -*y);
    assert!(verify(&minimum, &solution, Some(-45.0)).verified);
}

#[test]
fn each_fault_is_rejected_and_placed() {
    type Fault = fn(&mut Solution);
    let faults: [(Fault, &str, Option<Place>); 12] = [
        (|s| s.x[1] += 1e-4, "primal error", Some(Place::Row(0))),
        (|s| s.x[0] = -1e-5, "primal error", Some(Place::Column(0))),
        (|s| s.x[1] -= 1e-4, "gap", Some(Place::Row(0))),
        (|s| s.y[1] -= 1e-4, "dual error", Some(Place::Column(0))),
        (|s| s.y[2] += 1e-4, "gap", Some(Place::Row(2))),
        (|s| s.y = vec![9.0, 9.0, -1e-5], "dual error", Some(Place::Row(2))),
        (|s| s.objective = Some(45.001), "claimed objective", None),
        (|s| s.objective = Some(f64::NAN), "claimed objective", None),
        (|s| s.x[1] = f64::NAN, "x holds NaN", Some(Place::Column(1))),
        (|s| s.y[2] = INF, "y holds inf", Some(Place::Row(2))),
        (|s| s.y.clear(), "y has 0 entries, not 3", None),
        (|s| s.x = vec![1e308; 2], "primal error", Some(Place::Row(0))),
    ];
    for (fault, reason, worst) in faults {
        let (lp, mut solution) = pottery();
        fault(&mut solution);
        let verdict = verify(&lp, &solution, None);
        assert!(!verdict.verified && verdict.worst == worst, "{reason}: {verdict:?}");
        assert!(verdict.reason.as_ref().unwrap().contains(reason), "{reason}: {verdict:?}");
    }
}

#[test]
fn the_known_optimum_must_be_met() {
    let (lp, solution) = pottery();
    assert!(verify(&lp, &solution, Some(45.0 + 4e-5)).verified);
    assert!(!verify(&lp, &solution, Some(45.0 + 5e-5)).verified);
}

#[test]
fn a_last_iterate_is_measured_but_never_verified() {
    let (lp, mut solution) = pottery();
    solution.status = Status::TimeLimit;
    assert!(!verify(&lp, &solution, None).verified);

    (solution.x, solution.y) = (vec![4.0, 8.0], vec![2.0, 0.0, 1.0]);
    assert_eq!(verify(&lp, &solution, None).primal_error, Some(6.0 / 16.0));
    assert_eq!(verify(&lp, &solution, None).gap, Some(4.0 / 60.0));
    solution.y[2] = 0.0;
    assert_eq!(verify(&lp, &solution, None).dual_error, Some(1.0 / 3.0));
}
