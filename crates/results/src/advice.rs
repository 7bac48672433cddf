//! Which of two solvers to use, and how sure that is.
//!
//! Verified answers come first. Between solvers that solve as many, a margin counts if its interval
//! over the LPs excludes a tie, or if the faster one wins on most LPs and loses on none.

use crate::interval::{self, Interval};
use crate::score::Duel;
use crate::study::{Pair, Study};

/// What to use. A solver is given by its position in the study.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Choice {
    SolvesMore(usize),
    /// On a typical LP, and not clearly the slower in total.
    Faster(usize),
    /// On the LPs together, while neither is clearly the faster on a typical one.
    FasterInTotal(usize),
    Split {
        typical: usize,
        total: usize,
    },
    Either,
}

pub struct Advice {
    pub duel: Duel,
    pub choice: Choice,
    /// The first solver's time over the second's where both solved, in geometric mean and in
    /// total. Each is `None` where there are too few LPs for it.
    pub typical: Option<Interval>,
    pub total: Option<Interval>,
}

impl Advice {
    pub fn new(study: &Study, pair: Pair) -> Self {
        let duel = Duel::new(study, pair);
        let times = duel.both_solved.by_instance();
        let ratios = Vec::from_iter(times.iter().map(|(first, second)| first / second));
        let typical = interval::of_geometric_mean(&ratios);
        // Resampling a handful of LPs gives an interval that is far too narrow.
        let is_enough = times.len() >= interval::FEWEST_RESAMPLED;
        let total = if is_enough { interval::bootstrap(&times, ratio_of_totals) } else { None };

        let faster = |ratio: Option<f64>, interval: Option<Interval>| {
            let (solver, wins, losses) = match ratio? {
                ..1.0 => (pair.first, duel.first_wins, duel.second_wins),
                _ => (pair.second, duel.second_wins, duel.first_wins),
            };
            let sweeps = losses == 0 && wins > duel.ties;
            let is_clear = sweeps || interval.is_some_and(|interval| !interval.contains(1.0));
            (wins > 0 && is_clear).then_some(solver)
        };
        let on_typical = faster(duel.both_solved.geometric_ratio(), typical);
        let in_total = faster(duel.both_solved.total_ratio(), total);
        let choice = match (on_typical, in_total) {
            _ if duel.first_solved > duel.second_solved => Choice::SolvesMore(pair.first),
            _ if duel.second_solved > duel.first_solved => Choice::SolvesMore(pair.second),
            (Some(typical), Some(total)) if typical != total => Choice::Split { typical, total },
            (Some(solver), _) => Choice::Faster(solver),
            (None, Some(solver)) => Choice::FasterInTotal(solver),
            (None, None) => Choice::Either,
        };
        Advice { duel, choice, typical, total }
    }
}

fn ratio_of_totals(times: &[(f64, f64)]) -> Option<f64> {
    let (first, second) = times.iter().fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1));
    Some(first / second)
}

impl Choice {
    /// The solver that is advised for the LPs together.
    pub fn solver(self) -> Option<usize> {
        match self {
            Choice::SolvesMore(solver) | Choice::Faster(solver) => Some(solver),
            Choice::FasterInTotal(total) | Choice::Split { total, .. } => Some(total),
            Choice::Either => None,
        }
    }
}
