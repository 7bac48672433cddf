//! Where more samples would tell the most.

use lpbench_results::compare::{Case, Change, Comparison, SolverComparison};
use lpbench_runner::Staged;
use lpbench_runner::solvers::Solver;

use crate::Question;

/// An instance that alone makes a regression, or a gain, gets this many rounds to show it again.
const ROUNDS_TO_CONFIRM: u32 = 10;
/// No case gets more: what is unclear by then lies at the threshold itself.
const MOST_ROUNDS: u32 = 300;
/// How much more a sample is worth on an unclear instance that looks slower.
const SUSPICION: f64 = 10.0;

/// A solver on an instance.
pub struct Cell<'a> {
    pub model: &'a Staged,
    /// What the comparison calls the solver.
    pub name: &'a str,
    /// The solver of the base, and that of the head.
    pub solvers: [&'a Solver; 2],
    pub rounds: u32,
    /// The wall time of all its rounds.
    pub seconds: f64,
    /// Whether further rounds take new seeds, as the sides' counts differ.
    pub needs_seeds: bool,
    /// Whether a side fails on the LP as it is given, so that there is nothing to time.
    pub has_failed: bool,
}

impl Cell<'_> {
    pub fn is(&self, case: &Case) -> bool {
        self.model.instance.name == case.instance && self.name == case.solver
    }
}

/// A case that is still open.
struct Candidate {
    cell: usize,
    rounds: u32,
    /// The variance of one sample, weighted by how much the case matters.
    doubt: f64,
    seconds_per_round: f64,
}

impl Candidate {
    /// The variance that one more round removes, for each second that it takes.
    fn worth(&self) -> f64 {
        self.doubt / f64::from(self.rounds * (self.rounds + 1)) / self.seconds_per_round
    }
}

/// The cells that get the next rounds: all that await confirmation, and open ones for about
/// `seconds`. A cell is listed once for each round.
pub fn next_rounds(
    cells: &[Cell],
    comparison: &Comparison,
    question: &Question,
    mut seconds: f64,
) -> Vec<usize> {
    let (mut chosen, mut open) = (Vec::new(), Vec::new());
    for solver in &comparison.solvers {
        for case in &solver.cases {
            let Some(index) = cells.iter().position(|cell| cell.is(case)) else { continue };
            let Cell { rounds, has_failed, .. } = cells[index];
            if has_failed {
                continue;
            }
            let stands_alone = matches!(case.change, Change::Slower | Change::Faster)
                && case.change != solver.change;
            if question.is_by_instance && stands_alone && rounds < ROUNDS_TO_CONFIRM {
                chosen.push(index);
            } else if let Some(weight) = weight(solver, case, question) {
                // A case that has no spread yet must not starve.
                let variance = case.time_variance().unwrap_or(0.0).max(1e-8);
                let doubt = weight * variance * f64::from(rounds);
                let seconds_per_round = cells[index].seconds / f64::from(rounds);
                open.push(Candidate { cell: index, rounds, doubt, seconds_per_round });
            }
        }
    }
    while seconds > 0.0 {
        // Within a pass, a case may at most double its rounds: it could be clear by then.
        open.retain(|case| case.rounds < MOST_ROUNDS.min(2 * cells[case.cell].rounds));
        let Some(best) = open.iter_mut().max_by(|a, b| a.worth().total_cmp(&b.worth())) else {
            break;
        };
        chosen.push(best.cell);
        best.rounds += 1;
        seconds -= best.seconds_per_round;
    }
    chosen
}

/// How much a case's doubt matters; none if it is settled.
fn weight(solver: &SolverComparison, case: &Case, question: &Question) -> Option<f64> {
    let is_open = question.is_by_instance && case.change == Change::Unclear;
    let looks_slower =
        (case.time.iter().chain(&case.work)).any(|r| r.ratio > 1.0 + question.threshold);
    match (solver.change == Change::Unclear, is_open) {
        // The solver's own verdict comes first, and needs all of its instances alike.
        (true, _) => Some(SUSPICION),
        (false, true) => Some(if looks_slower { SUSPICION } else { 1.0 }),
        (false, false) => None,
    }
}
