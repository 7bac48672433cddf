//! The papers' theorems and tables, and every method's answers.

mod answers;
mod darvay;
mod fourer;
mod series;
mod vanderbei;

use lpbench_model::{Lp, LpBuilder, Monitor, Sense, StandardForm};
use lpbench_testkit::suite;

use super::problem::Problem;
use super::run::Run;
use super::{Method, Options, Start};

/// Fourer's two starts.
const STARTS: [Start; 2] = [
    Start { x: &[10.0, 10.0], y: &[1.0, 1.0, 1.0, -60.0, -60.0] },
    Start { x: &[14.0, 1.0], y: &[0.01, 0.01, 0.01, -1.0, -1.0] },
];

/// The example of Fourer's section 10.3.
fn example() -> Lp {
    let mut builder = LpBuilder::new(Sense::Minimize);
    let (x1, x2) = (builder.column(2.0, 0.0..), builder.column(1.5, 0.0..));
    for (a1, a2) in [(12.0, 24.0), (16.0, 16.0), (30.0, 12.0)] {
        builder.row([(x1, a1), (x2, a2)], 120.0..);
    }
    builder.row([(x1, 1.0)], ..=15.0);
    builder.row([(x2, 1.0)], ..=15.0);
    builder.build().unwrap()
}

/// The named NETLIB problems with their optima.
fn netlib(names: &[&str]) -> Vec<(String, Lp, f64)> {
    let named = suite("netlib").into_iter().filter(|i| names.contains(&i.name.as_str()));
    named
        .map(|instance| (instance.name.clone(), instance.lp(), instance.optimum.unwrap()))
        .collect()
}

/// The example, and afiro.
fn small_lps() -> impl Iterator<Item = Lp> {
    netlib(&["afiro"]).into_iter().map(|(_, lp, _)| lp).chain([example()])
}

fn standard_problem(lp: &Lp) -> Problem {
    Problem::new(StandardForm::new(lp).unwrap().lp()).unwrap()
}

/// A run for a test that takes the steps itself.
fn bare_run<'a>(lp: &'a Lp, monitor: &'a mut dyn Monitor) -> Run<'a> {
    Run::new(lp, None, Method::Barrier, 1, 0, monitor)
}

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}
