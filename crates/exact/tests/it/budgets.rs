use std::time::{Duration, Instant};

use lpbench_exact::model::{LpBuilder, Sense};
use lpbench_exact::{Budget, ExactLp, Unproved, solve};

/// Dense equations in full doubles, so that the optimum has about `53 × size` bits.
fn dense(size: usize) -> ExactLp {
    let mut random = fastrand::Rng::with_seed(1);
    let mut builder = LpBuilder::new(Sense::Minimize);
    let columns: Vec<_> = (0..size).map(|_| builder.column(random.f64(), ..)).collect();
    for _ in 0..size {
        builder.row(columns.iter().map(|&column| (column, random.f64())), 1.0..=1.0);
    }
    ExactLp::from_doubles(&builder.build().unwrap())
}

#[test]
fn the_time_runs_out_promptly_at_any_stage() {
    let lp = dense(500);
    for time in [0, 10, 100, 400].map(Duration::from_millis) {
        let start = Instant::now();
        assert_eq!(solve(&lp, &Budget { time, memory: None }).unwrap_err(), Unproved::OutOfTime);
        assert!(start.elapsed() < time + Duration::from_secs(3), "{time:?}");
    }
}

#[test]
fn memory_runs_out_on_the_data_and_on_the_length_of_the_answer() {
    let within =
        |lp: &ExactLp, bytes| solve(lp, &Budget { memory: Some(bytes), ..Budget::UNLIMITED });
    assert_eq!(within(&dense(30), 10_000).unwrap_err(), Unproved::OutOfMemory);
    assert!(within(&dense(30), 1 << 20).is_ok());

    // Each column is the last one over `ratio`, so only the lengths of the answers differ.
    let chain = |ratio: f64| {
        let mut builder = LpBuilder::new(Sense::Minimize);
        let mut last = builder.column(1.0, 1.0..=1.0);
        for _ in 0..500 {
            let next = builder.column(0.0, 0.0..);
            builder.row([(last, 1.0), (next, -ratio)], 0.0..=0.0);
            last = next;
        }
        ExactLp::from_doubles(&builder.build().unwrap())
    };
    assert!(within(&chain(1.0), 2 << 20).is_ok());
    assert_eq!(within(&chain(1.001), 2 << 20).unwrap_err(), Unproved::OutOfMemory);
    assert!(within(&chain(1.001), 64 << 20).is_ok());
}
