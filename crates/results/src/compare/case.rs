//! One solver on one instance: correctness first, then speed.

use lpbench_model::Status;
use serde::Serialize;

use super::change::Criteria;
use super::estimate::Estimate;
use super::pairing::{Pair, Samples, with_seed};
use super::tolerances::{
    ASSUMED_LUCK, ASSUMED_LUCK_FREEDOM, INTERRUPTION, LAYOUT_SECONDS, LEAST_LUCK, NEAR_LIMIT,
    PAIRS_TO_SEE_INTERRUPTIONS, SEEDS_TO_MEASURE_LUCK,
};
use super::{Cause, Change, FirstDivergence, Mark, Ratio};
use crate::{Run, stats};

/// The verdict on one solver on one instance.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Case {
    pub solver: String,
    pub instance: String,
    pub change: Change,
    /// The answer that the head lost. Unless `change` is `Broken`, chance may explain it.
    pub loss: Option<Loss>,
    /// How many times both sides were verified, and on how many seeds.
    pub pairs: usize,
    pub seeds: usize,
    /// Whether iterations or work differ in any pair.
    pub counts_differ: bool,
    /// The median time of the base.
    pub base_seconds: Option<f64>,
    pub time: Option<Ratio>,
    pub work: Option<Ratio>,
    pub instructions: Option<Ratio>,
    pub cause: Option<Cause>,
    /// None if no traces were compared.
    pub parting: Option<FirstDivergence>,
    #[serde(skip)]
    pub(super) signals: Signals,
}

/// A run of the head without a verified answer, where the base has one.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Loss {
    pub status: Status,
    pub reason: Option<String>,
    pub seed: u64,
    pub permuted: bool,
    /// Why this is no regression.
    pub excuse: Option<&'static str>,
}

/// The logarithms of head over base.
#[derive(Clone, Copy, Debug)]
pub(super) struct Signals {
    pub time: Option<Estimate>,
    pub work: Option<Estimate>,
    pub instructions: Option<Estimate>,
}

/// What a solver's other instances tell of each one.
#[derive(Clone, Copy)]
pub(super) struct Background {
    /// The spread of the logarithm of a ratio of two times, for the same code.
    pub noise: Option<f64>,
    /// The degrees of freedom that `noise` adds to an instance's own.
    pub noise_freedom: f64,
    /// Whether anything shows that the sides take different paths.
    pub has_luck: bool,
}

impl Case {
    /// `drift` is what the interval of the time allows for the machine.
    pub(super) fn new(
        samples: &Samples,
        background: Background,
        drift: f64,
        criteria: Criteria,
    ) -> Self {
        let pairs = &samples.pairs;
        let signals = Signals {
            time: estimate(pairs, Pair::log_time, Signal::Noisy, background),
            work: estimate(pairs, Pair::log_work, Signal::Exact, background),
            instructions: estimate(pairs, Pair::log_instructions, Signal::Exact, background),
        };
        let base_seconds = stats::median(&Vec::from_iter(pairs.iter().map(|p| p.seconds()[0])));
        let mishap = if pairs.len() < PAIRS_TO_SEE_INTERRUPTIONS { INTERRUPTION } else { 0.0 };
        let allowance =
            drift + mishap + base_seconds.map_or(0.0, |base| (LAYOUT_SECONDS / base).ln_1p());
        let time = signals.time.map(|time| time.ratio(criteria.case_error, allowance));
        let [work, instructions] = [signals.work, signals.instructions]
            .map(|signal| Some(signal?.ratio(criteria.case_error, 0.0)));

        let loss = find_loss(samples, criteria);
        let change = match (&loss, time) {
            (Some(Loss { excuse: None, .. }), _) => Change::Broken,
            (_, Some(time)) => speed(time, work, criteria.threshold),
            (Some(_), None) => Change::Unclear,
            _ if !losses(&samples.head, &samples.base).is_empty() => Change::Fixed,
            _ => Change::Unsolved,
        };
        Case {
            solver: samples.solver.to_owned(),
            instance: samples.instance.to_owned(),
            change,
            loss,
            pairs: pairs.len(),
            seeds: by_seed(pairs).count(),
            counts_differ: pairs.iter().any(|pair| pair.counts_differ()),
            base_seconds,
            time,
            work,
            instructions,
            cause: Cause::of_pairs(pairs),
            parting: samples.head.iter().find_map(|run| run.first_divergence()),
            signals,
        }
    }

    /// The variance of the logarithm of `time`, which more samples would lessen.
    pub fn time_variance(&self) -> Option<f64> {
        self.signals.time.map(|time| time.variance)
    }
}

/// More work is a slowdown by itself, unless the clock shows that it paid.
pub(super) fn speed(time: Ratio, work: Option<Ratio>, threshold: f64) -> Change {
    match (time.change(threshold), work.map(|work| work.change(threshold))) {
        (Change::Faster, _) => Change::Faster,
        (_, Some(Change::Slower)) => Change::Slower,
        (by_time, _) => by_time,
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Signal {
    Noisy,
    Exact,
}

fn by_seed<'p, 'a>(pairs: &'p [Pair<'a>]) -> impl Iterator<Item = &'p [Pair<'a>]> {
    pairs.chunk_by(|a, b| a.base.seed == b.base.seed)
}

/// Where the paths are the same, each pair is a sample. Where they differ, only each seed is: to
/// repeat one is to repeat its luck.
fn estimate<'a>(
    pairs: &[Pair<'a>],
    log_ratio: fn(Pair<'a>) -> Option<f64>,
    signal: Signal,
    background: Background,
) -> Option<Estimate> {
    let values = |pairs: &[Pair<'a>]| Vec::from_iter(pairs.iter().copied().filter_map(log_ratio));
    let of_one_path = |values: &[f64]| match (signal, background.noise) {
        (Signal::Exact, _) => stats::mean(values).map(Estimate::exact),
        (Signal::Noisy, None) => Estimate::trimmed(values),
        (Signal::Noisy, Some(noise)) => {
            let floored = Estimate::trimmed(values)?.at_least(noise * noise / values.len() as f64);
            Some(Estimate { freedom: floored.freedom + background.noise_freedom, ..floored })
        }
    };
    if !pairs.iter().any(|pair| pair.counts_differ()) {
        return of_one_path(&values(pairs));
    }

    let seeds: Vec<f64> = by_seed(pairs).filter_map(|seed| stats::mean(&values(seed))).collect();
    let count = seeds.len() as f64;
    if seeds.len() < SEEDS_TO_MEASURE_LUCK {
        let variance = if background.has_luck { ASSUMED_LUCK.powi(2) / count } else { 0.0 };
        let luck = Estimate { centre: 0.0, variance, freedom: ASSUMED_LUCK_FREEDOM };
        return Some(Estimate::sum(&[of_one_path(&values(pairs))?, luck]));
    }
    let luck = if pairs.iter().any(|pair| pair.iterations_differ()) { LEAST_LUCK } else { 0.0 };
    let (estimate, noise) = match signal {
        Signal::Noisy => (Estimate::trimmed(&seeds)?, background.noise.unwrap_or(0.0)),
        Signal::Exact => (Estimate::mean(&seeds)?, 0.0),
    };
    Some(estimate.at_least((luck * luck + noise * noise) / count))
}

/// A failed run of `after` for each seed on which `before` is verified throughout. A seed that
/// `before` did not run is held against all of its runs.
fn losses<'a>(before: &[&'a Run], after: &[&'a Run]) -> Vec<&'a Run> {
    let was_solved = |seed| {
        let same = with_seed(before, seed);
        let runs = if same.is_empty() { before } else { same };
        runs.iter().all(|run| run.is_solved())
    };
    let mut lost: Vec<_> =
        after.iter().copied().filter(|run| !run.is_solved() && was_solved(run.seed)).collect();
    lost.dedup_by_key(|run| run.seed);
    lost
}

fn find_loss(samples: &Samples, criteria: Criteria) -> Option<Loss> {
    let lost = losses(&samples.base, &samples.head);
    let fails_as_often = losses(&samples.head, &samples.base).len() >= lost.len();
    let longest = samples.base.iter().map(|run| run.seconds).fold(0.0, f64::max);
    let is_near_limit = criteria.head_time_limit.is_some_and(|limit| longest > NEAR_LIMIT * limit);
    let loss = |run: &Run| {
        let permuted = Mark::Permuted.is_on(run);
        let excuse = if run.status == Status::TimeLimit && is_near_limit {
            Some("the base needed over half of that time limit too")
        } else {
            (permuted && fails_as_often).then_some("the base fails on as many other seeds")
        };
        Loss { status: run.status, reason: run.reason.clone(), seed: run.seed, permuted, excuse }
    };
    lost.into_iter().map(loss).min_by_key(|loss| (loss.excuse.is_some(), loss.permuted))
}
