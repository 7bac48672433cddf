//! A comparison of two revisions, or a history of many, as words, tables and pages.
//!
//! The statistics are those of [`lpbench_results::compare`].

mod comparison;
mod history;
mod output;
mod plot;
mod show;
mod tables;
mod words;

pub use comparison::Comparison;
pub use history::History;
pub use lpbench_results::compare::{
    Case, Cause, Change, Drift, FirstDivergence, FirstDivergence as Parting, Loss, Mark, Noise,
    Ratio, Solve, SolverComparison, Verdict, mark_interleaved, mark_revision,
};
