//! What a caller sees of a solve.

use std::ops::ControlFlow;

use lpbench_simplex::model::Phase;
use lpbench_simplex::{Limit, Lp, LpBuilder, Monitor, Progress, Recorder, Sense, Status, solve};

use crate::{assert_verified, options};

/// A feasible, bounded LP whose first basis is neither primal nor dual feasible.
fn mixed_lp() -> Lp {
    let mut random = fastrand::Rng::with_seed(3);
    let mut builder = LpBuilder::new(Sense::Minimize);
    let columns: Vec<_> = (0..90).map(|_| builder.column(random.f64() - 0.5, 0.0..)).collect();
    for _ in 0..60 {
        let chosen = random.choose_multiple(columns.iter().copied(), 8);
        let terms: Vec<_> = chosen.into_iter().map(|column| (column, random.f64() - 0.3)).collect();
        let at_ones: f64 = terms.iter().map(|term| term.1).sum();
        builder.row(terms, at_ones - 0.1..=at_ones + 0.1);
    }
    builder.row(columns.iter().map(|&column| (column, 1.0)), ..=200.0);
    builder.build().unwrap()
}

#[derive(Default)]
struct Path {
    is_detailed: bool,
    pivots: Vec<(usize, usize)>,
    mus: Vec<f64>,
    objectives: Vec<f64>,
    work: u64,
}

impl Monitor for Path {
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<Limit> {
        self.pivots.extend(progress.pivot);
        self.mus.push(progress.mu);
        self.objectives.extend(progress.measures.map(|measures| measures.objective));
        ControlFlow::Continue(())
    }

    fn charge(&mut self, _: Phase, work: u64) {
        self.work += work;
    }

    fn wants_detail(&self) -> bool {
        self.is_detailed
    }
}

fn follow(seed: u64, is_detailed: bool) -> (Path, f64) {
    let (lp, mut path) = (mixed_lp(), Path { is_detailed, ..Path::default() });
    let solution = solve(&lp, &options(seed, false), &mut path);
    assert_verified("mixed", &lp, &solution, None);
    assert_eq!(solution.iterations, path.pivots.len() as u64);
    (path, solution.objective.unwrap())
}

#[test]
fn mu_falls_and_never_rises() {
    let mus = follow(0, false).0.mus;
    assert!(mus.is_sorted_by(|a, b| a >= b));
    assert!(mus[mus.len() - 1] < mus[0] / 5.0);
}

#[test]
fn the_seed_alone_decides_the_path_and_tracing_does_not_disturb_it() {
    let ((plain, _), (traced, optimum)) = (follow(1, false), follow(1, true));
    assert_eq!((&plain.pivots, plain.work), (&traced.pivots, traced.work));
    assert_ne!(plain.pivots, follow(2, false).0.pivots);
    assert_eq!(traced.objectives.len(), traced.mus.len());
    assert!((traced.objectives.last().unwrap() - optimum).abs() < 1e-9);
}

#[test]
fn a_limit_leaves_the_last_iterate() {
    let lp = mixed_lp();
    let solution = solve(&lp, &options(0, true), &mut Recorder::start().with_iteration_limit(5));
    assert_eq!((solution.status, solution.iterations), (Status::IterationLimit, 5));
    assert_eq!(solution.objective, Some(lp.objective(&solution.x)));
}
