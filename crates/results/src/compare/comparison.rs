//! The verdict on all solvers.

use serde::Serialize;

use super::pairing::{self, Solve};
use super::solver::SolverComparison;
use super::tolerances::FALSE_ALARM_RATE;
use super::{Case, Change, change::Criteria, differences, marks};
use crate::Results;

/// The verdict on a head revision against a base.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    pub verdict: Verdict,
    pub base: String,
    pub head: String,
    /// The least change that matters, such as 0.03.
    pub threshold: f64,
    /// Whether the two sides took turns on one machine.
    pub interleaved: bool,
    /// How the sides differ other than in their code.
    pub warnings: Vec<String>,
    pub only_base: Vec<Solve>,
    pub only_head: Vec<Solve>,
    pub solvers: Vec<SolverComparison>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    Regression,
    /// No regression was found, but one of the threshold's size cannot be ruled out.
    Inconclusive,
    NoRegression,
}

impl Comparison {
    /// Compares `head` with `base`. A `threshold` of 0.03 says that changes below 3% do not matter.
    pub fn new(base: &Results, head: &Results, threshold: f64) -> Self {
        let matched = pairing::Matched::new(base, head);
        let solvers: Vec<_> = matched.both.chunk_by(|a, b| a.solver == b.solver).collect();
        let interleaved = marks::are_interleaved(base, head);
        // Bonferroni's correction: the intervals of each level hold all at once.
        let criteria = Criteria {
            threshold,
            interleaved,
            solver_error: FALSE_ALARM_RATE / solvers.len().max(1) as f64,
            case_error: FALSE_ALARM_RATE / matched.both.len().max(1) as f64,
            head_time_limit: head.settings.time_limit,
        };
        let solvers: Vec<_> =
            solvers.into_iter().map(|samples| SolverComparison::new(samples, criteria)).collect();
        Comparison {
            verdict: verdict(&solvers),
            base: marks::revision(base, "base"),
            head: marks::revision(head, "head"),
            threshold,
            interleaved,
            warnings: differences::between(base, head, interleaved),
            only_base: matched.only_base,
            only_head: matched.only_head,
            solvers,
        }
    }

    /// Each solver on each instance that both sides ran.
    pub fn cases(&self) -> impl Iterator<Item = &Case> {
        self.solvers.iter().flat_map(|solver| &solver.cases)
    }
}

fn verdict(solvers: &[SolverComparison]) -> Verdict {
    let is_in_doubt = |solver: &SolverComparison| {
        solver.change == Change::Unclear || solver.cases.iter().any(|case| case.loss.is_some())
    };
    if solvers.iter().any(SolverComparison::has_regression) {
        Verdict::Regression
    } else if solvers.iter().any(is_in_doubt) || solvers.iter().all(|solver| solver.time.is_none())
    {
        Verdict::Inconclusive
    } else {
        Verdict::NoRegression
    }
}
