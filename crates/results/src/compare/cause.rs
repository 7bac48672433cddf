//! Splits a change into more iterations or dearer ones, and among the phases.

use std::collections::{BTreeMap, BTreeSet};

use lpbench_model::PhaseCost;
use serde::Serialize;

use super::estimate::Estimate;
use super::pairing::Pair;
use crate::{Run, stats};

/// The name of whatever time a solver charged to no phase.
const UNCHARGED: &str = "other";

/// Where a change comes from. These are estimates without intervals: they explain a verdict, and
/// never make one.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Cause {
    /// The ratio of iterations, head over base.
    pub iterations: f64,
    /// The time that each phase gained, as a share of the base's whole time.
    pub time_by_phase: BTreeMap<String, f64>,
    /// The same for work.
    pub work_by_phase: BTreeMap<String, f64>,
}

impl Cause {
    pub(super) fn of_pairs(pairs: &[Pair]) -> Option<Self> {
        let iterations: Vec<f64> = pairs.iter().filter_map(|pair| pair.log_iterations()).collect();
        let runs = pairs.iter().flat_map(|pair| [pair.base, pair.head]);
        let mut phases: BTreeSet<&str> =
            runs.flat_map(|run| run.phases.keys().map(String::as_str)).collect();
        let counts_none = |pair: &Pair| pair.base.iterations == 0 && pair.head.iterations == 0;
        if phases.is_empty() && pairs.iter().all(counts_none) {
            return None;
        }
        if !phases.is_empty() {
            phases.insert(UNCHARGED);
        }
        let by_phase = |gain: fn(Pair, &str) -> Option<f64>| {
            let typical = |&phase: &&str| {
                let gains: Vec<f64> = pairs.iter().filter_map(|&pair| gain(pair, phase)).collect();
                Some((phase.to_owned(), Estimate::trimmed(&gains)?.centre))
            };
            phases.iter().filter_map(typical).collect()
        };
        Some(Cause {
            iterations: stats::mean(&iterations)?.exp(),
            time_by_phase: by_phase(time_gained),
            work_by_phase: by_phase(work_gained),
        })
    }

    /// The cause over several instances, which all count alike.
    pub(super) fn average(causes: &[&Cause]) -> Option<Self> {
        let by_phase = |of: fn(&Cause) -> &BTreeMap<String, f64>| {
            let mut means = BTreeMap::new();
            for (phase, gain) in causes.iter().flat_map(|cause| of(cause)) {
                *means.entry(phase.clone()).or_default() += gain / causes.len() as f64;
            }
            means
        };
        let iterations: Vec<f64> = causes.iter().map(|cause| cause.iterations).collect();
        Some(Cause {
            iterations: stats::geometric_mean(&iterations)?,
            time_by_phase: by_phase(|cause| &cause.time_by_phase),
            work_by_phase: by_phase(|cause| &cause.work_by_phase),
        })
    }
}

fn cost(run: &Run, phase: &str) -> PhaseCost {
    run.phases.get(phase).copied().unwrap_or_default()
}

fn time_gained(pair: Pair, phase: &str) -> Option<f64> {
    let seconds = |run: &Run| match phase {
        UNCHARGED => run.seconds - run.phases.values().map(|cost| cost.seconds).sum::<f64>(),
        _ => cost(run, phase).seconds,
    };
    // Phases are timed by the wall clock, so each sheds its share of the wait for a processor.
    let [base, head] = pair.seconds();
    let gain = seconds(pair.head) * head / pair.head.seconds
        - seconds(pair.base) * base / pair.base.seconds;
    Some(gain / base).filter(|share| share.is_finite())
}

fn work_gained(pair: Pair, phase: &str) -> Option<f64> {
    let gain = cost(pair.head, phase).work as f64 - cost(pair.base, phase).work as f64;
    (pair.base.work > 0 && phase != UNCHARGED).then(|| gain / pair.base.work as f64)
}
