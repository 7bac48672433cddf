//! The verdict on all solvers.

use serde::Serialize;

use super::drift::{Allowances, Drift, Sensitivity};
use super::pairing::{self, Samples, Solve};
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
    /// How the machine's speed moved, if the sides did not take turns and that was measured. The
    /// ratios of times are then corrected for it.
    pub drift: Option<Drift>,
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
        let mut matched = pairing::Matched::new(base, head);
        let interleaved = marks::are_interleaved(base, head);
        let drift = if interleaved { None } else { Drift::measure(base, head, &matched.both) };
        let case_count = matched.both.len();
        let solvers: Vec<_> = matched.both.chunk_by_mut(|a, b| a.solver == b.solver).collect();
        // Bonferroni's correction: the intervals of each level hold all at once.
        let criteria = Criteria {
            threshold,
            solver_error: FALSE_ALARM_RATE / solvers.len().max(1) as f64,
            case_error: FALSE_ALARM_RATE / case_count.max(1) as f64,
            head_time_limit: head.settings.time_limit,
        };
        let judge = |samples: &mut [Samples]| {
            let allowances = match drift {
                Some(_) => {
                    let sensitivity = Sensitivity::of(samples);
                    sensitivity.correct(samples);
                    Allowances::measured(samples, sensitivity, criteria.case_error)
                }
                None if interleaved => Allowances::interleaved(samples),
                None => Allowances::assumed(samples),
            };
            SolverComparison::new(samples, &allowances, criteria)
        };
        let solvers: Vec<_> = solvers.into_iter().map(judge).collect();
        let names = Vec::from_iter(solvers.iter().map(|solver| solver.solver.as_str()));
        Comparison {
            verdict: verdict(&solvers),
            base: marks::revision(base, "base"),
            head: marks::revision(head, "head"),
            threshold,
            interleaved,
            drift,
            warnings: differences::between(base, head, &names, !interleaved && drift.is_none()),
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
