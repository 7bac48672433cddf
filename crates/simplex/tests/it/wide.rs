//! LPs with far more columns than rows, whose pivot rows are sifted.

use lpbench_simplex::{Lp, LpBuilder, Recorder, Sense, Status};

use crate::{assert_verified, options, solve};

const JOBS: usize = 600;
const WAYS: usize = 40;
const RESOURCES: usize = 6;

/// Each job is done in a mix of its ways, and every way draws on all the shared resources.
fn jobs(seed: u64, supply: f64) -> Lp {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut builder = LpBuilder::new(Sense::Minimize);
    let ways: Vec<_> =
        (0..JOBS * WAYS).map(|_| builder.column(1.0 + random.f64(), 0.0..)).collect();
    for job in ways.chunks(WAYS) {
        builder.row(job.iter().map(|&way| (way, 1.0)), 1.0..);
    }
    for _ in 0..RESOURCES {
        builder.row(ways.iter().map(|&way| (way, 1.0 + random.f64())), ..=supply * JOBS as f64);
    }
    builder.build().unwrap()
}

#[test]
fn a_pivot_takes_less_work_than_pricing_every_column() {
    let lp = jobs(0, 1.35);
    let mut recorder = Recorder::start();
    let solution = lpbench_simplex::solve(&lp, &options(0, false), &mut recorder);
    assert_verified("jobs", &lp, &solution, None);
    let each = recorder.work() / solution.iterations;
    assert!(2 * each < lp.nonzeros() as u64, "{each} for {} nonzeros", lp.nonzeros());
}

#[test]
fn dormant_variables_spoil_neither_an_optimum_nor_a_ray() {
    for seed in 1..4 {
        for (supply, status) in [(1.3, Status::Optimal), (1.2, Status::Infeasible)] {
            let lp = jobs(seed, supply);
            let solution = solve(&lp, seed, false);
            assert_verified("jobs", &lp, &solution, None);
            assert_eq!(solution.status, status);
        }
    }
}
