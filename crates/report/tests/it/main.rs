//! The crate as its callers see it: results go in, and files come out.

mod comparing;
mod escaping;
mod format;
mod merge;
mod papers;
mod scaling;
mod shapes;
mod statistics;

use std::collections::BTreeMap;
use std::fs;

use lpbench_model::Status;
use lpbench_report::{Environment, Instance, Results, Run, Settings, write_report};
use tempfile::TempDir;

fn sample() -> Results {
    Results::load(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/it/format-1.json")).unwrap()
}

fn solved(instance: &str, solver: &str, seconds: f64) -> Run {
    Run { verified: true, seconds, ..Run::new(instance, solver, Status::Optimal) }
}

/// Results with a time limit of 1 s, and an instance for each name in the runs.
fn results(runs: Vec<Run>) -> Results {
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

/// The summary on one line.
fn said(results: &Results) -> String {
    lpbench_report::summary(results).split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text:.3000}");
}

struct Report(TempDir);

impl Report {
    fn of(results: &Results) -> Self {
        let folder = TempDir::new().unwrap();
        write_report(results, folder.path()).unwrap();
        Report(folder)
    }

    fn bytes(&self, file: &str) -> Vec<u8> {
        fs::read(self.0.path().join(file)).unwrap()
    }

    fn text(&self, file: &str) -> String {
        String::from_utf8(self.bytes(file)).unwrap()
    }

    fn csv(&self, file: &str) -> Vec<BTreeMap<String, String>> {
        csv::Reader::from_reader(&*self.bytes(file)).deserialize().map(Result::unwrap).collect()
    }

    /// The names that end in `ending`, in order.
    fn files(&self, ending: &str) -> Vec<String> {
        let names = fs::read_dir(self.0.path()).unwrap().map(|entry| entry.unwrap().file_name());
        let mut names: Vec<String> = names.map(|name| name.into_string().unwrap()).collect();
        names.retain(|name| name.ends_with(ending));
        names.sort();
        names
    }
}
