//! Prints the exact status of each file, and the seconds that it took. Each gets half a minute.

use std::time::{Duration, Instant};

use lpbench_exact::model::ReadOptions;
use lpbench_exact::{Budget, ExactLp, solve};

fn main() {
    let mut options = ReadOptions::default();
    options.keep_decimals = true;
    let budget = Budget { time: Duration::from_secs(30), memory: None };
    for path in std::env::args().skip(1) {
        let start = Instant::now();
        let outcome = match options.read_path(&path) {
            Ok(model) => match solve(&ExactLp::as_written(&model), &budget) {
                Ok(proof) => format!("{:?}", proof.truth()),
                Err(unproved) => format!("unproved: {unproved}"),
            },
            Err(error) => error.to_string(),
        };
        println!("{:8.3} {path}: {outcome}", start.elapsed().as_secs_f64());
    }
}
