//! Whole solves, and the KKT factorisation alone, on generated LPs and on NETLIB if it is there.

#[path = "../tests/it/families.rs"]
mod families;

use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use lpbench_interior::{Options, solve};
use lpbench_model::{Lp, Phase, Recorder, Unmonitored};

fn problems() -> Vec<(String, Lp)> {
    let generated = families::FAMILIES.map(|(name, family)| (name.to_owned(), family(50)));
    let netlib = lpbench_testkit::optional_suite("netlib").into_iter();
    let chosen =
        netlib.filter(|i| ["afiro", "25fv47", "fit2p", "pilot"].contains(&i.name.as_str()));
    generated.into_iter().chain(chosen.map(|i| (i.name.clone(), i.lp()))).collect()
}

fn whole_solves(criterion: &mut Criterion) {
    for (name, lp) in problems() {
        criterion.bench_function(&format!("ipm/solve/{name}"), |bencher| {
            bencher.iter(|| solve(&lp, &Options::default(), &mut Unmonitored));
        });
    }
}

/// The time of four factorisations, assembly included: the start's and three iterations'.
fn factorisations(criterion: &mut Criterion) {
    let mut options = Options::default();
    options.presolve = false;
    for (name, lp) in problems() {
        let factoring_time = |_| {
            let mut recorder = Recorder::start().with_iteration_limit(3);
            solve(&lp, &options, &mut recorder);
            let factor = recorder.phases().iter().find(|(phase, _)| *phase == Phase::Factor);
            Duration::from_secs_f64(factor.expect("the solve factors").1.seconds)
        };
        criterion.bench_function(&format!("ipm/factor/{name}"), |bencher| {
            bencher.iter_custom(|repeats| (0..repeats).map(factoring_time).sum());
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2));
    targets = whole_solves, factorisations
}
criterion_main!(benches);
