//! The sketch and the dormant rows, on an LP that is large enough to get them.

use lpbench_model::{Lp, LpBuilder, Recorder, Sense, Status, Unmonitored, verify, verify_basis};
use lpbench_numerics::Scaling;

use crate::Options;
use crate::crash::crash;
use crate::form::Form;
use crate::method::SelfDual;

const SITES: usize = 3000;

/// Each demand is met from four nearby sites, and each district of five has a `capacity`.
fn sites(seed: u64, capacity: f64) -> Lp {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut builder = LpBuilder::new(Sense::Minimize);
    let sites: Vec<_> = (0..SITES).map(|_| builder.column(1.0 + random.f64(), 0.0..)).collect();
    for first in (0..2 * SITES).map(|demand| demand / 2) {
        let near =
            [0; 4].map(|_| (sites[(first + random.usize(..12)) % SITES], 1.0 + random.f64()));
        builder.row(near, 1.0 + random.f64()..);
    }
    for district in sites.windows(5) {
        builder.row(district.iter().map(|&site| (site, 1.0)), ..=capacity);
    }
    builder.build().unwrap()
}

#[test]
fn sketched_weights_stay_near_the_true_ones() {
    let lp = sites(0, 3.0);
    let form = Form::new(&lp, Scaling::new(&lp));
    let mut recorder = Recorder::start().with_iteration_limit(2500);
    let method =
        SelfDual::new(&lp, &form, crash(&form), Options::default().settings(), &mut recorder);
    let (solution, mut dictionary) = method.solve_to_dictionary();
    assert!(solution.status == Status::IterationLimit && dictionary.has_dormant_rows);

    let mut errors = Vec::new();
    for position in 0..form.rows {
        if (dictionary.basic[position] as usize) < form.structurals {
            dictionary.compute_inverse_row(position);
            errors.push((dictionary.basics[position].weight / dictionary.row_weight).log2().abs());
        }
    }
    let within = |factor: f64| errors.iter().filter(|&&error| error < factor.log2()).count();
    assert!(2 * within(1.4) > errors.len() && 100 * within(4.0) > 98 * errors.len());
}

#[test]
fn dormant_rows_spoil_neither_an_optimum_nor_a_ray() {
    let options = Options { presolve: false, ..Options::default() };
    for seed in 0..3 {
        for (capacity, status) in [(3.0, Status::Optimal), (1.6, Status::Infeasible)] {
            let lp = sites(seed, capacity);
            let solution = crate::solve(&lp, &options, &mut Unmonitored);
            assert_eq!((solution.status, verify(&lp, &solution, None).reason), (status, None));
            assert!(
                solution.basis.iter().all(|basis| verify_basis(&lp, &solution, basis).verified)
            );
        }
    }
}
