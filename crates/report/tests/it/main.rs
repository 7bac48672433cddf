//! The crate as its callers see it: results go in, and files come out.

mod bases;
mod browser;
mod comparing;
mod drift;
mod escaping;
mod explaining;
mod papers;
mod plots;
mod printed;
mod release;
mod scaling;
mod shapes;
mod statistics;
#[path = "../../../results/tests/it/support.rs"]
mod support;

use std::collections::{BTreeMap, BTreeSet};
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
        let report = Report(folder);
        report.assert_plots_are_distinct();
        report
    }

    /// No two plots share a title, and nothing is written over another file of the page.
    fn assert_plots_are_distinct(&self) {
        let page = self.text("index.html");
        let after =
            |start, end| page.split(start).skip(1).map(move |rest| rest.split(end).next().unwrap());
        let files = after("name=\"lpbench-files\" content=\"", "\"").next().unwrap().split(' ');
        let mut seen = BTreeSet::new();
        for name in after("<h3>", "</h3>").chain(files) {
            assert!(seen.insert(name), "the page has {name:?} twice");
        }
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
