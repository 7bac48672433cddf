//! Sample results. The tests of `lpbench-report` use them too.

use lpbench_model::Status;
use lpbench_results::{Environment, Instance, Results, Run, Settings};

pub fn sample() -> Results {
    Results::load(concat!(env!("CARGO_MANIFEST_DIR"), "/../results/tests/it/format-1.json"))
        .unwrap()
}

pub fn solved(instance: &str, solver: &str, seconds: f64) -> Run {
    Run { verified: true, seconds, ..Run::new(instance, solver, Status::Optimal) }
}

/// Results with a time limit of 1 s, and an instance for each name in the runs.
pub fn results(runs: Vec<Run>) -> Results {
    let mut instances: Vec<Instance> = Vec::new();
    for run in &runs {
        if instances.last().is_none_or(|last| last.name != run.instance) {
            let nonzeros = 10 * (instances.len() + 1).pow(2);
            instances.push(Instance {
                name: run.instance.clone(),
                nonzeros,
                ..Instance::default()
            });
        }
    }
    let settings = Settings { time_limit: Some(1.0), ..Settings::default() };
    Results::new(Environment::default(), settings, instances, runs)
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text:.3000}");
}
