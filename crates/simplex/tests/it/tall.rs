//! LPs with far more rows than columns, which are solved through their duals.

use lpbench_simplex::{Lp, LpBuilder, Options, Recorder, Sense, Status};
use lpbench_testkit::disguise;

use crate::{assert_verified, options, solve};

/// Fits a plane to noisy points by least absolute deviations.
fn regression(sense: Sense) -> Lp {
    let mut random = fastrand::Rng::with_seed(5);
    let mut builder = LpBuilder::new(sense);
    let weights: Vec<_> = (0..8).map(|_| builder.column(0.0, -1.0..=1.0)).collect();
    for _ in 0..600 {
        let deviations = [1.0, -1.0].map(|sign| (builder.column(sense.sign(), 0.0..), sign));
        let terms: Vec<_> = weights.iter().map(|&weight| (weight, random.f64() - 0.5)).collect();
        let value = terms.iter().map(|term| term.1 / 2.0).sum::<f64>() + random.f64() - 0.5;
        builder.row(terms.into_iter().chain(deviations), value..=value);
    }
    builder.build().unwrap()
}

/// Random rows of every kind around the point 1, moved inwards by `squeeze`. With `has_ray`, they
/// all allow the direction 1 as well.
fn polytope(seed: u64, squeeze: f64, has_ray: bool) -> Lp {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut builder = LpBuilder::new(Sense::Maximize);
    let columns: Vec<_> =
        (0..10).map(|j| builder.column(random.f64(), [0.0, f64::NEG_INFINITY][j % 2]..)).collect();
    for _ in 0..400 {
        let terms: Vec<_> = columns.iter().map(|&column| (column, random.f64() - 0.5)).collect();
        let at_one: f64 = terms.iter().map(|term| term.1).sum();
        let (lower, upper) = (at_one - random.f64() + squeeze, at_one + random.f64() - squeeze);
        match if has_ray { u8::from(at_one < 0.0) } else { random.u8(..3) } {
            0 => builder.row(terms, lower..),
            1 => builder.row(terms, ..=upper),
            _ => builder.row(terms, lower..=lower + 2.0),
        };
    }
    builder.build().unwrap()
}

#[test]
fn a_regression_takes_a_fraction_of_the_work_through_its_dual() {
    for lp in [Sense::Minimize, Sense::Maximize].map(regression) {
        let [through_dual, direct] = [Options::default(), options(0, false)].map(|options| {
            let mut recorder = Recorder::start();
            assert_verified(
                "regression",
                &lp,
                &lpbench_simplex::solve(&lp, &options, &mut recorder),
                None,
            );
            recorder.work()
        });
        assert!(4 * through_dual < direct, "{through_dual} against {direct}");
    }
}

#[test]
fn tall_lps_of_every_status_verify() {
    let kinds = [
        (0.0, false, Status::Optimal),
        (0.5, false, Status::Infeasible),
        (0.0, true, Status::Unbounded),
    ];
    for (seed, (squeeze, has_ray, status)) in (0..30).zip(kinds.into_iter().cycle()) {
        let lp = disguise(&polytope(seed, squeeze, has_ray), seed);
        let solution = solve(&lp, seed, true);
        assert_eq!(solution.status, status, "seed {seed}");
        assert_verified(&format!("seed {seed}"), &lp, &solution, None);
    }
}
