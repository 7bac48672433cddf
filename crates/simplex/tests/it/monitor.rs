//! What a caller sees of a solve.

use std::ops::ControlFlow;

use lpbench_simplex::model::{Phase, Statistic};
use lpbench_simplex::{Limit, Lp, LpBuilder, Monitor, Progress, Recorder, Sense, Status, solve};
use lpbench_testkit::random_lp;

use crate::{assert_verified, options};

/// A feasible, bounded LP whose first basis is neither primal nor dual feasible.
///
/// No row implies a bound, or flips would make that basis dual feasible: each has terms of both
/// signs, and the sum is capped through a free variable.
fn mixed_lp() -> Lp {
    let mut random = fastrand::Rng::with_seed(3);
    let mut builder = LpBuilder::new(Sense::Minimize);
    let columns: Vec<_> = (0..90).map(|_| builder.column(random.f64() - 0.5, 0.0..)).collect();
    for _ in 0..60 {
        let chosen = random.choose_multiple(columns.iter().copied(), 8);
        let signed = chosen.into_iter().zip([1.0, -1.0, 1.0].into_iter().cycle());
        let terms: Vec<_> = signed.map(|(column, sign)| (column, sign * random.f64())).collect();
        let at_ones: f64 = terms.iter().map(|term| term.1).sum();
        builder.row(terms, at_ones - 0.1..=at_ones + 0.1);
    }
    let sum = builder.column(0.0, ..);
    builder.row(columns.iter().map(|&column| (column, 1.0)).chain([(sum, -1.0)]), 0.0..=0.0);
    builder.row([(sum, 1.0)], ..=200.0);
    builder.build().unwrap()
}

#[derive(Default)]
struct Path {
    is_detailed: bool,
    pivots: Vec<(usize, usize)>,
    mus: Vec<f64>,
    objectives: Vec<f64>,
    work: u64,
    statistics: Vec<(Statistic, f64)>,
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

    fn report(&mut self, statistic: Statistic, value: f64) {
        self.statistics.push((statistic, value));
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
fn detail_may_be_wanted_now_and_then() {
    struct Sometimes(Path);
    impl Monitor for Sometimes {
        fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<Limit> {
            self.0.observe(progress)
        }

        fn charge(&mut self, phase: Phase, work: u64) {
            self.0.charge(phase, work);
        }

        fn wants_detail(&self) -> bool {
            self.0.mus.len() % 3 == 2
        }
    }
    let (mut sampled, (traced, _)) = (Sometimes(Path::default()), follow(1, true));
    solve(&mixed_lp(), &options(1, false), &mut sampled);
    assert_eq!((&sampled.0.pivots, sampled.0.work), (&traced.pivots, traced.work));
    assert!(sampled.0.objectives.iter().eq(traced.objectives.iter().skip(2).step_by(3)));
}

#[test]
fn a_limit_leaves_the_last_iterate() {
    let lp = mixed_lp();
    let solution = solve(&lp, &options(0, true), &mut Recorder::start().with_iteration_limit(5));
    assert_eq!((solution.status, solution.iterations), (Status::IterationLimit, 5));
    assert_eq!(solution.objective, Some(lp.objective(&solution.x)));
}

/// The trace computes each objective afresh, and these solves are short enough to be sampled whole.
#[test]
fn the_degenerate_pivots_are_those_that_leave_the_objective_as_it_is() {
    let (mut degenerate, mut all) = (0, 0);
    for seed in 0..3000 {
        let (lp, mut path) = (random_lp(seed), Path { is_detailed: true, ..Path::default() });
        // Without an optimum, the method may drop the objective that the trace still shows.
        if solve(&lp, &options(seed, false), &mut path).status != Status::Optimal {
            continue;
        }
        let shares = path.statistics.iter().filter(|(of, _)| *of == Statistic::DegenerateShare);
        // A bound flip moves the objective too, so LPs with room for one are left out.
        let mut bounds = lp.column_bounds().iter().chain(lp.row_bounds().iter());
        let may_flip = bounds.any(|(lower, upper)| lower < upper && (upper - lower).is_finite());
        if let (false, [(_, share)]) = (may_flip, &Vec::from_iter(shares)[..]) {
            let stalls = path.objectives.windows(2).filter(|pair| (pair[0] - pair[1]).abs() < 1e-9);
            let (stalls, pivots) = (stalls.count(), path.pivots.len());
            assert_eq!((share * pivots as f64).round() as usize, stalls, "seed {seed}");
            (degenerate, all) = (degenerate + stalls, all + pivots);
        }
    }
    assert!(degenerate >= 10 && all >= 2 * degenerate, "{degenerate} of {all}");
}
