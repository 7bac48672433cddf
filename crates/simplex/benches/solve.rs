//! Whole solves: a generated transport problem, and NETLIB problems where they are at hand.

use criterion::{Criterion, criterion_group, criterion_main};
use lpbench_simplex::{Lp, LpBuilder, Options, Sense, Unmonitored, solve};

fn transport(places: usize) -> Lp {
    let mut random = fastrand::Rng::with_seed(1);
    let mut builder = LpBuilder::new(Sense::Minimize);
    let routes: Vec<_> =
        (0..places * places).map(|_| builder.column(1.0 + random.f64(), 0.0..)).collect();
    for place in 0..places {
        let (outgoing, incoming) = (
            routes.iter().skip(place * places).take(places),
            routes.iter().skip(place).step_by(places),
        );
        builder.row(outgoing.map(|&route| (route, 1.0)), ..=2.0);
        builder.row(incoming.map(|&route| (route, 1.0)), 1.0 + random.f64()..);
    }
    builder.build().expect("the data are finite")
}

fn solves(criterion: &mut Criterion) {
    let netlib = lpbench_testkit::optional_suite("netlib").into_iter();
    let chosen =
        netlib.filter(|instance| ["afiro", "bandm", "25fv47"].contains(&instance.name.as_str()));
    let lps = chosen.map(|instance| (instance.lp(), instance.name));
    for (lp, name) in lps.chain([(transport(100), "transport".to_owned())]) {
        criterion.bench_function(&format!("simplex/{name}"), |bencher| {
            bencher.iter(|| solve(&lp, &Options::default(), &mut Unmonitored));
        });
    }
}

criterion_group!(benches, solves);
criterion_main!(benches);
