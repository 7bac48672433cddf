//! The contents of `comparison.json`.

use lpbench_results::Results;
use lpbench_results::compare::{self, Case, Drift, Solve, SolverComparison, Verdict};
use serde::Serialize;

/// The version of `comparison.json` and `history.json`.
pub(super) const FORMAT: u32 = 1;

/// A [`compare::Comparison`] that can be shown and saved.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    format: u32,
    pub verdict: Verdict,
    pub base: String,
    pub head: String,
    pub threshold: f64,
    pub interleaved: bool,
    pub drift: Option<Drift>,
    pub warnings: Vec<String>,
    pub only_base: Vec<Solve>,
    pub only_head: Vec<Solve>,
    pub solvers: Vec<SolverComparison>,
}

impl From<compare::Comparison> for Comparison {
    fn from(found: compare::Comparison) -> Self {
        Comparison {
            format: FORMAT,
            verdict: found.verdict,
            base: found.base,
            head: found.head,
            threshold: found.threshold,
            interleaved: found.interleaved,
            drift: found.drift,
            warnings: found.warnings,
            only_base: found.only_base,
            only_head: found.only_head,
            solvers: found.solvers,
        }
    }
}

impl Comparison {
    /// See [`compare::Comparison::new`].
    pub fn new(base: &Results, head: &Results, threshold: f64) -> Self {
        compare::Comparison::new(base, head, threshold).into()
    }

    /// Each solver on each instance that both sides ran.
    pub fn cases(&self) -> impl Iterator<Item = &Case> {
        self.solvers.iter().flat_map(|solver| &solver.cases)
    }
}
