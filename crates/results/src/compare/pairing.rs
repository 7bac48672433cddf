//! Finds each run's counterpart on the other side.

use std::collections::{BTreeMap, BTreeSet};

use lpbench_model::Status;
use serde::Serialize;

use super::tolerances::LEAST_SECONDS;
use super::{Mark, differences};
use crate::{Results, Run};

/// A solver on an instance.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Solve {
    pub solver: String,
    pub instance: String,
}

pub struct Matched<'a> {
    /// In the order of solver and instance.
    pub both: Vec<Samples<'a>>,
    pub only_base: Vec<Solve>,
    pub only_head: Vec<Solve>,
}

/// The runs of one solver on one instance.
pub struct Samples<'a> {
    pub solver: &'a str,
    pub instance: &'a str,
    pub base: Vec<&'a Run>,
    pub head: Vec<&'a Run>,
    /// Base with head, where both are verified, in the order of their seeds.
    pub pairs: Vec<Pair<'a>>,
    /// Base with base, on the same seed.
    pub controls: Vec<Pair<'a>>,
}

#[derive(Clone, Copy)]
pub struct Pair<'a> {
    pub base: &'a Run,
    pub head: &'a Run,
    /// The part of the ratio of their times that is put down to the machine.
    pub log_correction: f64,
}

type Cells<'a> = BTreeMap<(&'a str, &'a str), Vec<&'a Run>>;

impl<'a> Matched<'a> {
    pub fn new(base: &'a Results, head: &'a Results) -> Self {
        let replaced = differences::replaced_instances(base, head);
        let (mut base, mut head) = (cells(base, &replaced), cells(head, &replaced));
        // A solver or an option that the base does not know yet is new, and not fixed.
        base.retain(|_, runs| runs.iter().any(|run| run.status != Status::Unsupported));
        let solve = |(solver, instance): (&str, &str)| Solve {
            solver: solver.to_owned(),
            instance: instance.to_owned(),
        };
        let (mut both, mut only_base) = (Vec::new(), Vec::new());
        for (key, runs) in base {
            match head.remove(&key) {
                Some(others) => both.push(Samples::new(key, runs, others)),
                None => only_base.push(solve(key)),
            }
        }
        Matched { both, only_base, only_head: head.into_keys().map(solve).collect() }
    }
}

fn cells<'a>(results: &'a Results, left_out: &BTreeSet<&str>) -> Cells<'a> {
    let mut cells = Cells::new();
    for run in results.runs.iter().filter(|run| !left_out.contains(run.instance.as_str())) {
        cells.entry((&run.solver, &run.instance)).or_default().push(run);
    }
    cells.values_mut().for_each(|runs| runs.sort_by_key(|run| (run.seed, run.repeat)));
    cells
}

impl<'a> Samples<'a> {
    fn new((solver, instance): (&'a str, &'a str), base: Vec<&'a Run>, head: Vec<&'a Run>) -> Self {
        let (again, base): (Vec<_>, Vec<_>) =
            base.into_iter().partition(|run| Mark::Control.is_on(run));
        let head: Vec<_> = head.into_iter().filter(|run| !Mark::Control.is_on(run)).collect();
        let zip = |base: &[&'a Run], head: &[&'a Run]| -> Vec<Pair<'a>> {
            base.iter().zip(head).map(|(&base, &head)| Pair::new(base, head)).collect()
        };
        let seeds = || base.chunk_by(|a, b| a.seed == b.seed);
        let mut pairs: Vec<_> =
            seeds().flat_map(|runs| zip(runs, with_seed(&head, runs[0].seed))).collect();
        if pairs.is_empty() {
            pairs = zip(&base, &head);
        }
        let mut controls: Vec<_> = if again.is_empty() {
            seeds().flat_map(|runs| zip(runs, &runs[1..])).collect()
        } else {
            let twin = |&head: &&'a Run| {
                Some(Pair::new(base.iter().find(|run| run.repeat == head.repeat)?, head))
            };
            again.iter().filter_map(twin).collect()
        };
        for list in [&mut pairs, &mut controls] {
            list.retain(|pair| pair.base.is_solved() && pair.head.is_solved());
        }
        Samples { solver, instance, base, head, pairs, controls }
    }
}

/// The runs with this seed, among runs that are in the order of their seeds.
pub fn with_seed<'r, 'a>(runs: &'r [&'a Run], seed: u64) -> &'r [&'a Run] {
    &runs[runs.partition_point(|run| run.seed < seed)..runs.partition_point(|run| run.seed <= seed)]
}

pub fn log_times(pairs: &[Pair]) -> Vec<f64> {
    pairs.iter().filter_map(|pair| pair.log_time()).collect()
}

impl<'a> Pair<'a> {
    fn new(base: &'a Run, head: &'a Run) -> Self {
        Pair { base, head, log_correction: 0.0 }
    }

    /// The times of base and head, on the machine as the base had it.
    pub fn seconds(self) -> [f64; 2] {
        let [base, head] = self.measured_seconds();
        [base, head / self.log_correction.exp()]
    }

    /// Wall time, less the wait for a processor if both sides know it. Unlike CPU time, this sees
    /// a solver that sleeps or blocks.
    fn measured_seconds(self) -> [f64; 2] {
        let knows_waits = self.base.queued_seconds.is_some() && self.head.queued_seconds.is_some();
        [self.base, self.head].map(|run| {
            let wait = run.queued_seconds.filter(|_| knows_waits).unwrap_or(0.0);
            // The wait is read just outside the clock, so it can hold more than the solve's own.
            let computing = run.cpu_seconds.unwrap_or(0.0).min(run.seconds);
            (run.seconds - wait).max(computing).max(LEAST_SECONDS)
        })
    }

    pub fn log_time(self) -> Option<f64> {
        let [base, head] = self.seconds();
        Some(head.ln() - base.ln())
    }

    /// The calibration workload's ratio.
    pub fn log_drift(self) -> Option<f64> {
        Some(self.head.calibration()?.log_seconds() - self.base.calibration()?.log_seconds())
    }

    /// The share of the two times that was spent on a processor.
    pub fn computing_share(self) -> Option<f64> {
        let computing = self.base.cpu_seconds? + self.head.cpu_seconds?;
        Some((computing / self.measured_seconds().iter().sum::<f64>()).clamp(0.0, 1.0))
    }

    pub fn log_work(self) -> Option<f64> {
        log_ratio(self.base.work, self.head.work)
    }

    pub fn log_instructions(self) -> Option<f64> {
        log_ratio(self.base.instructions?, self.head.instructions?)
    }

    pub fn log_iterations(self) -> Option<f64> {
        log_ratio(self.base.iterations.max(1), self.head.iterations.max(1))
    }

    pub fn iterations_differ(self) -> bool {
        self.base.iterations != self.head.iterations
    }

    pub fn counts_differ(self) -> bool {
        self.iterations_differ() || self.base.work != self.head.work
    }
}

/// A count of 0 means that none was kept.
fn log_ratio(base: u64, head: u64) -> Option<f64> {
    (base > 0 && head > 0).then(|| (head as f64 / base as f64).ln())
}
