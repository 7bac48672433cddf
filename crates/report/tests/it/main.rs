//! The crate as its callers see it: results go in, and files come out.

mod bases;
mod comparing;
mod escaping;
mod explaining;
mod papers;
mod plots;
mod release;
mod scaling;
mod shapes;
mod statistics;
#[path = "../../../results/tests/it/support.rs"]
mod support;

use std::collections::BTreeMap;
use std::fs;

use lpbench_report::{Results, write_report};
use support::{assert_has, results, sample, solved};
use tempfile::TempDir;

/// The summary on one line.
fn said(results: &Results) -> String {
    lpbench_report::summary(results).split_whitespace().collect::<Vec<_>>().join(" ")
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
