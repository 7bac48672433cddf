//! Whether one revision of the solvers is wrong or slower than another, and why.
//!
//! A [`Comparison`] is a function of two [`Results`] and a threshold, so a verdict can be made
//! again from the saved samples. docs/comparing.md explains the method.

mod case;
mod cause;
mod differences;
mod estimate;
mod history;
mod marks;
mod pairing;
mod show;
mod solver;
mod tolerances;

use serde::Serialize;

pub use case::{Case, Loss};
pub use cause::Cause;
pub use estimate::Ratio;
pub use history::History;
pub use marks::{Mark, Parting, mark_interleaved, mark_revision};
pub use solver::{Noise, SolverComparison};

use crate::Results;
use tolerances::FALSE_ALARM_RATE;

/// The version of `comparison.json` and `history.json`.
const FORMAT: u32 = 1;

/// The verdict on a head revision against a base.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    format: u32,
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

/// What became of a solver, or of a solver on one instance. The worst comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Change {
    /// An answer that was verified no longer is.
    Broken,
    Slower,
    /// There is too little evidence.
    Unclear,
    /// A slowdown of the threshold's size is ruled out.
    NoSlower,
    Faster,
    /// Only the head has a verified answer.
    Fixed,
    /// Neither side has a verified answer.
    Unsolved,
}

impl Change {
    pub fn is_regression(self) -> bool {
        matches!(self, Change::Broken | Change::Slower)
    }
}

/// A solver on an instance.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Solve {
    pub solver: String,
    pub instance: String,
}

/// The standard of evidence.
#[derive(Clone, Copy)]
struct Criteria {
    threshold: f64,
    interleaved: bool,
    /// The chance that the interval of one solver misses the truth.
    solver_error: f64,
    /// The same for one solver on one instance.
    case_error: f64,
    head_time_limit: Option<f64>,
}

impl Comparison {
    /// Judges `head` against `base`. A `threshold` of 0.03 says that changes below 3% do not matter.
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
            format: FORMAT,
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
