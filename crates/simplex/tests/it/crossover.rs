//! From a point inside the optimal face to a basis. `lpbench-interior` tests it on its own optima.

use std::ops::ControlFlow::{Break, Continue};

use lpbench_simplex::model::Phase;
use lpbench_simplex::{
    Limit, Lp, LpBuilder, Options, Progress, Recorder, Sense, Solution, Status, Unmonitored,
    crossover,
};
use lpbench_testkit::random_lp;

use crate::{assert_verified, solve};

/// An assignment problem in which all is optimal, and the centre of its polytope.
fn assignment(size: usize) -> (Lp, Solution) {
    let mut builder = LpBuilder::new(Sense::Minimize);
    let cells: Vec<_> = (0..size * size).map(|_| builder.column(2.0, 0.0..)).collect();
    for k in 0..size {
        builder.row((0..size).map(|j| (cells[k * size + j], 1.0)), 1.0..);
        builder.row((0..size).map(|i| (cells[i * size + k], 1.0)), 1.0..);
    }
    let mut centre = Solution::new(Status::Optimal);
    (centre.x, centre.y) = (vec![1.0 / size as f64; size * size], vec![1.0; 2 * size]);
    (builder.build().unwrap(), centre)
}

#[test]
fn pushes_alone_lead_from_the_centre_to_a_permutation() {
    let (lp, centre) = assignment(12);
    let mut pivots_after_pushes = 0;
    let vertex = crossover(&lp, &centre, &Options::default(), &mut |progress: &Progress<'_>| {
        pivots_after_pushes += usize::from(progress.pivot.is_some() && progress.mu > 0.0);
        Continue(())
    });
    assert_verified("assignment", &lp, &vertex, Some(24.0));
    assert_eq!(vertex.x.iter().filter(|&&x| x > 1e-9).count(), 12);
    assert_eq!(pivots_after_pushes, 0);
}

#[test]
fn it_is_one_phase_counts_on_and_can_be_stopped() {
    let (lp, mut centre) = assignment(12);
    centre.iterations = 7;
    let mut recorder = Recorder::start();
    crossover(&lp, &centre, &Options::default(), &mut recorder);
    assert!(matches!(recorder.phases(), [(Phase::Crossover, cost)] if cost.work > 0));

    let mut iterations = Vec::new();
    let vertex = crossover(&lp, &centre, &Options::default(), &mut |progress: &Progress<'_>| {
        iterations.push(progress.iteration);
        Continue(())
    });
    assert!(iterations.into_iter().eq(8..=vertex.iterations));

    let stopped = crossover(&lp, &centre, &Options::default(), &mut |progress: &Progress<'_>| {
        if progress.iteration < 10 { Continue(()) } else { Break(Limit::Cancelled) }
    });
    assert_eq!((stopped.status, stopped.iterations, stopped.basis), (Status::Cancelled, 10, None));
}

#[test]
fn a_point_that_is_wrong_or_absent_only_costs_pivots() {
    for seed in 0..2000 {
        let (lp, mut random) = (random_lp(seed), fastrand::Rng::with_seed(seed));
        let mut point = solve(&lp, seed, true);
        point.x.iter_mut().chain(&mut point.y).for_each(|value| *value += random.f64() - 0.5);
        let vertex = crossover(&lp, &point, &Options::default(), &mut Unmonitored);
        assert_verified(&format!("seed {seed}"), &lp, &vertex, None);
    }
}
