mod budgets;
mod decimals;
mod files;
mod random;
mod small;

use lpbench_exact::model::{Model, ReadOptions};
use lpbench_exact::{Budget, ExactLp, Proof, solve};

fn keeping_decimals() -> ReadOptions {
    let mut options = ReadOptions::default();
    options.keep_decimals = true;
    options
}

/// A model's text, with `|` for line ends.
#[track_caller]
fn model(text: &str) -> Model {
    let text = text.replace('|', "\n");
    keeping_decimals().read(text.as_bytes(), "test").unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn prove(lp: &ExactLp) -> Proof {
    solve(lp, &Budget::UNLIMITED).unwrap_or_else(|unproved| panic!("{unproved}"))
}

#[track_caller]
fn proof(text: &str) -> Proof {
    prove(&ExactLp::as_written(&model(text)))
}

#[track_caller]
fn optimum(text: &str) -> String {
    proof(text).exact_objective().expect("an optimum")
}
