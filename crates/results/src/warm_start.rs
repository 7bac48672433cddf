//! What a start from the original's basis saves on a changed LP.

use lpbench_model::Status;

use crate::score::Paired;
use crate::study::{Pair, Row, Study};
use crate::{Modification, label, stats};

/// The changed LPs of one kind, or of all kinds.
pub struct Group<'a> {
    /// `None` for all kinds together.
    pub kind: Option<Modification>,
    rows: Vec<&'a Row<'a>>,
}

impl<'a> Group<'a> {
    /// A group for each kind of change that was made, and last one for them all.
    pub fn all(study: &'a Study<'a>) -> Vec<Self> {
        let kind_of = |row: &Row| Some(row.instance?.changed()?.kind);
        let group = |kind: Option<Modification>| {
            let is_member =
                |row: &&Row| kind_of(row).is_some_and(|own| kind.is_none_or(|k| k == own));
            Group { kind, rows: study.readable_rows().filter(is_member).collect() }
        };
        let kinds = Modification::ALL.map(Some).into_iter().chain([None]);
        kinds.map(group).filter(|group| !group.rows.is_empty()).collect()
    }

    pub fn count(&self) -> usize {
        self.rows.len()
    }

    /// How many of the LPs have a verified answer with this status.
    pub fn count_of(&self, status: Status) -> usize {
        let has_status = |row: &&&Row| {
            let mut runs = row.outcomes.iter().flatten().map(|outcome| outcome.run);
            runs.find(|run| run.is_solved()).is_some_and(|run| run.status == status)
        };
        self.rows.iter().filter(has_status).count()
    }

    /// On the LPs that both solved.
    pub fn times(&self, pair: Pair) -> Paired {
        Paired::both_solved(self.rows.iter().copied(), pair)
    }

    /// On the LPs that both solved. `pair` is a [`WarmStart::against_cold`].
    pub fn pivots(&self, pair: Pair) -> Pivots {
        let of = |row: &Row, solver: usize| {
            let run = row.outcomes[solver]?.run;
            run.is_solved().then_some(run.iterations as f64)
        };
        let both = self.rows.iter().filter_map(|row| of(row, pair.first).zip(of(row, pair.second)));
        let (warm, cold) = both.unzip();
        Pivots { warm, cold }
    }
}

/// The pivots of warm and of cold solves of the same LPs.
pub struct Pivots {
    warm: Vec<f64>,
    cold: Vec<f64>,
}

impl Pivots {
    pub fn count(&self) -> usize {
        self.warm.len()
    }

    pub fn warm_total(&self) -> Option<f64> {
        stats::total(&self.warm)
    }

    pub fn cold_total(&self) -> Option<f64> {
        stats::total(&self.cold)
    }

    /// The LPs on which the starting basis needed no pivot.
    pub fn without_pivot(&self) -> usize {
        self.warm.iter().filter(|&&pivots| pivots == 0.0).count()
    }

    /// Warm over cold, as a ratio of sums.
    pub fn total_share(&self) -> Option<f64> {
        self.share(stats::total)
    }

    /// Warm over cold, as a ratio of geometric means that are shifted by one pivot.
    pub fn geometric_share(&self) -> Option<f64> {
        self.share(stats::geometric_mean_of_counts)
    }

    fn share(&self, statistic: fn(&[f64]) -> Option<f64>) -> Option<f64> {
        Some(statistic(&self.warm)? / statistic(&self.cold).filter(|cold| *cold > 0.0)?)
    }
}

/// A solver with `start=warm`, first in each of its pairs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WarmStart {
    /// With the same solver from a cold start, if that ran.
    pub against_cold: Option<Pair>,
    /// That pair first. The first warm solver is then set against every other solver too.
    pub pairs: Vec<Pair>,
}

impl WarmStart {
    /// Those that have a solver to be set against.
    pub fn all(study: &Study) -> Vec<WarmStart> {
        let solvers = 0..study.solvers.len();
        let warm = solvers.clone().filter(|&solver| label::is_warm(study.solvers[solver]));
        let start = |(rank, first): (usize, usize)| {
            let own = study.solvers[first];
            let cold =
                label::twin(&study.solvers, own, label::START, |other| !label::is_warm(other));
            let others = solvers.clone().filter(|&s| rank == 0 && s != first && Some(s) != cold);
            let pair = |second| Pair { first, second };
            let pairs = cold.into_iter().chain(others).map(pair).collect();
            WarmStart { against_cold: cold.map(pair), pairs }
        };
        warm.enumerate().map(start).filter(|start| !start.pairs.is_empty()).collect()
    }
}
