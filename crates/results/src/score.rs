//! How each solver did, alone and against another.
//!
//! Where there are failures, each total, mean and ratio is given twice: on all instances, and on
//! those that the solvers concerned all solved. The margins in the finding on a pair use the second
//! kind, so a generous limit cannot inflate them.
//!
//! A solve that was not run is no failure. The ranking and the profile take the instances that
//! every solver ran, a pair takes those that both ran, and a notice names the gaps. An unreadable
//! file is listed and is in no statistic.

use crate::stats;
use crate::study::{Pair, Row, Study};

/// The times of one solver on a set of instances.
#[derive(Clone, Debug, Default)]
pub struct Times(Vec<f64>);

impl Times {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn total(&self) -> Option<f64> {
        stats::total(&self.0)
    }

    pub fn shifted_mean(&self) -> Option<f64> {
        stats::shifted_geometric_mean(&self.0)
    }
}

/// A solver's line in the ranking.
#[derive(Clone, Debug)]
pub struct Score<'a> {
    pub name: &'a str,
    /// `None` for the virtual best.
    pub solver: Option<usize>,
    pub ran: usize,
    pub solved: usize,
    /// Instances that every solver ran, and on which it beats all the others.
    pub wins: usize,
    /// Those on which it shares the lead.
    pub ties: usize,
    /// On the instances that every solver ran, with a failure at the penalty.
    pub all: Times,
    /// On the instances that every solver solved.
    pub solved_by_all: Times,
}

impl<'a> Score<'a> {
    pub fn of(study: &Study<'a>, solver: usize) -> Self {
        let ran = study.outcomes_of(solver).count();
        Score::new(study, study.solvers[solver], Some(solver), ran, |row| row.seconds(solver))
    }

    /// An oracle that picks the fastest solver for each instance.
    pub fn virtual_best(study: &Study<'a>) -> Self {
        let ran = study.rows.iter().filter(|row| row.outcomes.iter().any(Option::is_some)).count();
        Score::new(study, "virtual best", None, ran, |row| row.best_seconds())
    }

    /// All solvers, by shifted geometric mean.
    pub fn ranking(study: &Study<'a>) -> Vec<Self> {
        let mut scores: Vec<_> =
            (0..study.solvers.len()).map(|solver| Score::of(study, solver)).collect();
        let mean = |score: &Score| score.all.shifted_mean().unwrap_or(0.0);
        scores.sort_by(|a, b| mean(a).total_cmp(&mean(b)).then(b.solved.cmp(&a.solved)));
        scores
    }

    /// The two that it matters most to tell apart: those that solve most, and then the fastest.
    pub fn best_pair(ranking: &[Self]) -> Option<Pair> {
        let mut ranking = Vec::from_iter(ranking);
        ranking.sort_by_key(|score| score.ran - score.solved);
        Some(Pair { first: ranking.first()?.solver?, second: ranking.get(1)?.solver? })
    }

    fn new(
        study: &Study<'a>,
        name: &'a str,
        solver: Option<usize>,
        ran: usize,
        seconds: impl Fn(&Row) -> Option<f64>,
    ) -> Self {
        let complete = || study.complete_rows();
        let leads = complete().map(Row::unbeaten);
        let leads = leads.filter(|leaders| solver.is_some_and(|own| leaders.contains(&own)));
        let (wins, ties): (Vec<_>, Vec<_>) = leads.partition(|leaders| leaders.len() == 1);
        let solved_by_all = complete().filter(|row| row.is_solved_by_all());
        Score {
            name,
            solver,
            ran,
            solved: study.rows.iter().filter_map(&seconds).count(),
            wins: wins.len(),
            ties: ties.len(),
            all: Times(complete().map(|row| seconds(row).unwrap_or(study.penalty)).collect()),
            solved_by_all: Times(solved_by_all.filter_map(&seconds).collect()),
        }
    }
}

/// The times of two solvers on the same instances.
#[derive(Clone, Debug, Default)]
pub struct Paired {
    pub first: Times,
    pub second: Times,
}

impl Paired {
    /// On those of `rows` that both solvers solved.
    pub fn both_solved<'a>(rows: impl IntoIterator<Item = &'a Row<'a>>, pair: Pair) -> Self {
        let times = rows
            .into_iter()
            .filter_map(|row| row.seconds(pair.first).zip(row.seconds(pair.second)));
        let (first, second) = times.unzip();
        Paired { first: Times(first), second: Times(second) }
    }

    pub fn count(&self) -> usize {
        self.first.count()
    }

    pub fn by_instance(&self) -> Vec<(f64, f64)> {
        self.first.0.iter().copied().zip(self.second.0.iter().copied()).collect()
    }

    /// The plain geometric mean of the per-instance ratios.
    pub fn geometric_ratio(&self) -> Option<f64> {
        Some(stats::geometric_mean(&self.first.0)? / stats::geometric_mean(&self.second.0)?)
    }

    pub fn shifted_ratio(&self) -> Option<f64> {
        Some(self.first.shifted_mean()? / self.second.shifted_mean()?)
    }

    pub fn total_ratio(&self) -> Option<f64> {
        Some(self.first.total()? / self.second.total()?)
    }
}

/// One solver against another, whatever the rest did.
#[derive(Clone, Debug)]
pub struct Duel {
    pub pair: Pair,
    /// On the instances that both ran, with a failure at the penalty.
    pub all: Paired,
    pub both_solved: Paired,
    /// Of the instances that both ran.
    pub first_solved: usize,
    pub second_solved: usize,
    /// Instances that the first solved, and the second failed or solved clearly more slowly.
    pub first_wins: usize,
    pub second_wins: usize,
    pub ties: usize,
    /// The ratio of their highest peaks of memory, on the instances that both solved.
    pub memory_ratio: Option<f64>,
}

impl Duel {
    pub fn new(study: &Study, pair: Pair) -> Self {
        let ran = |row: &&Row| row.outcomes[pair.first].and(row.outcomes[pair.second]).is_some();
        let rows = || study.rows.iter().filter(ran);
        let times = |solver| {
            Times(rows().map(|row| row.seconds(solver).unwrap_or(study.penalty)).collect())
        };
        let solved = |solver| rows().filter_map(|row| row.seconds(solver)).count();
        let wins = |solver| rows().filter(|row| row.winner(pair) == Some(solver)).count();
        let peaks = |row: &Row| {
            let bytes = |solver: usize| row.outcomes[solver]?.solved_peak_memory();
            bytes(pair.first).zip(bytes(pair.second))
        };
        let highest =
            study.rows.iter().filter_map(peaks).reduce(|a, b| (a.0.max(b.0), a.1.max(b.1)));
        let memory_ratio = highest.filter(|peaks| peaks.1 > 0.0).map(|peaks| peaks.0 / peaks.1);
        Duel {
            pair,
            all: Paired { first: times(pair.first), second: times(pair.second) },
            both_solved: Paired::both_solved(&study.rows, pair),
            first_solved: solved(pair.first),
            second_solved: solved(pair.second),
            first_wins: wins(pair.first),
            second_wins: wins(pair.second),
            ties: rows().filter(|row| row.is_tie(pair)).count(),
            memory_ratio,
        }
    }

    /// The same duel, with the solver that wins more often first.
    pub fn winner_first(self, study: &Study) -> Self {
        if self.first_wins >= self.second_wins {
            return self;
        }
        Duel::new(study, self.pair.swapped())
    }
}
