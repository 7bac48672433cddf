//! When the method is called, and what becomes of its answers.

use std::ops::ControlFlow;

use lpbench_model::{
    Limit, Lp, Monitor, Phase, Progress, Recorder, Solution, Status, Unmonitored, verify,
};
use lpbench_presolve::solve;

use crate::support::{INFINITY, dense_lp, simplex};

/// Presolve removes the last row and the last column. The optimum is -2.8 + 6, at (1.6, 1.2, 2).
fn example() -> Lp {
    let rows: [(f64, &[f64], f64); 3] = [
        (-INFINITY, &[1.0, 2.0, 1.0], 6.0),
        (-INFINITY, &[3.0, 1.0, 0.0], 6.0),
        (4.0, &[0.0, 0.0, 2.0], 4.0),
    ];
    dense_lp(&[-1.0, -1.0, 3.0], &rows, &[(0.0, INFINITY); 3])
}

/// Solves the example, spoiling the first and the second answer. Returns the calls made as well.
fn solve_spoilt(spoil: [fn(&mut Solution); 2]) -> (Solution, usize) {
    let mut calls = 0;
    let answer = solve(&example(), true, &mut Unmonitored, |lp, start, monitor| {
        assert_eq!(start.map(|start| start.x.len()), [None, Some(3)][calls]);
        assert_eq!(lp.columns(), [2, 3][calls]);
        let mut answer = simplex(lp, monitor);
        answer.iterations = [10, 5][calls];
        spoil[calls](&mut answer);
        calls += 1;
        answer
    });
    (answer, calls)
}

#[test]
fn a_good_answer_takes_one_call() {
    let (answer, calls) = solve_spoilt([|_| {}, |_| {}]);
    assert!(verify(&example(), &answer, Some(3.2)).verified);
    assert_eq!((calls, answer.iterations), (1, 10));
}

#[test]
fn a_wrong_or_failed_answer_is_finished_on_the_original() {
    let faults: [fn(&mut Solution); 6] = [
        |answer| answer.x[0] += 1e-3,
        |answer| answer.y[0] += 1e-3,
        |answer| answer.x[0] = f64::NAN,
        |answer| answer.status = Status::NumericalError,
        |answer| (answer.status, answer.ray) = (Status::Infeasible, vec![-1.0, 0.0]),
        |answer| (answer.status, answer.ray) = (Status::Unbounded, vec![1.0, 0.0]),
    ];
    for fault in faults {
        let (answer, calls) = solve_spoilt([fault, |_| {}]);
        assert!(verify(&example(), &answer, Some(3.2)).verified);
        assert_eq!((calls, answer.iterations), (2, 15));
    }
}

#[test]
fn a_passable_answer_survives_a_worse_second_one() {
    let faults: [fn(&mut Solution); 2] =
        [|answer| answer.x[0] += 1.0, |answer| answer.status = Status::TimeLimit];
    for fault in faults {
        let (answer, calls) = solve_spoilt([|answer| answer.x[0] += 8e-7, fault]);
        assert!(verify(&example(), &answer, Some(3.2)).verified);
        assert_eq!((calls, answer.iterations), (2, 15));
    }
}

#[test]
fn a_wrong_claim_gives_way_to_a_limit() {
    let (answer, _) =
        solve_spoilt([|answer| answer.x[0] += 1.0, |answer| answer.status = Status::TimeLimit]);
    assert_eq!(answer.status, Status::TimeLimit);
}

#[test]
fn the_last_iterate_at_a_limit_is_restored() {
    let stop = |answer: &mut Solution| {
        (answer.status, answer.x, answer.y) = (Status::IterationLimit, vec![1.0, 0.5], Vec::new());
    };
    let (answer, calls) = solve_spoilt([stop, |_| {}]);
    assert_eq!((calls, answer.status), (1, Status::IterationLimit));
    assert_eq!((answer.x, answer.y, answer.objective), (vec![1.0, 0.5, 2.0], vec![], Some(4.5)));
}

#[test]
fn iterations_are_numbered_on_through_a_second_call() {
    struct Seen(Vec<u64>);
    impl Monitor for Seen {
        fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<Limit> {
            self.0.push(progress.iteration);
            ControlFlow::Continue(())
        }
    }
    let mut seen = Seen(Vec::new());
    solve(&example(), true, &mut seen, |_, _, monitor| {
        let mut answer = Solution::new(Status::NumericalError);
        while answer.iterations < 2 {
            answer.iterations += 1;
            assert!(monitor.observe(&Progress::new(answer.iterations, 1.0)).is_continue());
        }
        answer
    });
    assert_eq!(seen.0, [1, 2, 3, 4]);
}

#[test]
fn presolve_and_postsolve_are_charged_only_when_on() {
    for presolve in [true, false] {
        let mut recorder = Recorder::start();
        solve(&example(), presolve, &mut recorder, |lp, _, _| {
            assert_eq!(*lp == example(), !presolve);
            simplex(lp, &mut Unmonitored)
        });
        let charged = recorder.phases().iter().filter(|(_, cost)| cost.work > 0);
        let expected: &[Phase] = if presolve { &[Phase::Presolve, Phase::Postsolve] } else { &[] };
        assert_eq!(charged.map(|(phase, _)| *phase).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn infeasibility_that_presolve_finds_needs_no_method() {
    let free = (-INFINITY, INFINITY);
    let contradictory_bounds = dense_lp(&[1.0], &[(0.0, &[1.0], 1.0)], &[(2.0, 1.0)]);
    let chain: [(f64, &[f64], f64); 3] =
        [(3.0, &[1.0, 0.0], INFINITY), (0.0, &[1.0, -2.0], 0.0), (-INFINITY, &[0.0, 1.0], 1.0)];
    let duplicates: [(f64, &[f64], f64); 3] = [
        (1.0, &[1.0, 1.0, 1.0], 2.0),
        (-9.0, &[-3.0, -3.0, -3.0], -8.0),
        (0.0, &[1.0, 2.0, 3.0], 9.0),
    ];
    let lps = [
        contradictory_bounds,
        dense_lp(&[1.0; 2], &chain, &[free; 2]),
        dense_lp(&[1.0; 3], &duplicates, &[(-5.0, 5.0); 3]),
    ];
    for lp in lps {
        let answer = solve(&lp, true, &mut Unmonitored, |_, _, _| panic!("the method was called"));
        assert_eq!(answer.status, Status::Infeasible);
        assert!(verify(&lp, &answer, None).verified);
    }
}
