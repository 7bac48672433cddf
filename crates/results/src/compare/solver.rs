//! One solver over all its instances.

use serde::Serialize;

use super::case::{self, Background, Signals};
use super::change::Criteria;
use super::estimate::Estimate;
use super::pairing::{Pair, Samples};
use super::tolerances::{FLOOR_WEIGHT, SOLVER_DRIFT};
use super::{Case, Cause, Change, Ratio};
use crate::stats;

/// The verdict on one solver. Its ratios are geometric means over the instances.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SolverComparison {
    pub solver: String,
    /// `Broken` if any instance is, and otherwise the verdict on the means.
    pub change: Change,
    pub time: Option<Ratio>,
    pub work: Option<Ratio>,
    pub instructions: Option<Ratio>,
    pub noise: Option<Noise>,
    pub cause: Option<Cause>,
    pub cases: Vec<Case>,
}

/// The noise floor: what the same method finds when it compares the base with itself.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Noise {
    /// How far two times of one solve are apart, such as 0.02: the median over the instances of
    /// the root mean square of the logarithms.
    pub spread: f64,
    /// The geometric mean, which would be 1 without noise.
    pub ratio: f64,
}

impl SolverComparison {
    pub(super) fn new(samples: &[Samples], criteria: Criteria) -> Self {
        let noise = Noise::measure(samples);
        let controls: usize = samples.iter().map(|samples| samples.controls.len()).sum();
        let background = Background {
            noise: noise.map(|noise| noise.spread).or_else(|| spread_among(samples)),
            noise_freedom: noise.map_or(FLOOR_WEIGHT, |_| FLOOR_WEIGHT.min(controls as f64)),
            has_luck: (samples.iter().flat_map(|samples| &samples.pairs))
                .any(|pair| pair.iterations_differ() || pair.base.seed != pair.head.seed),
        };
        let cases: Vec<Case> =
            samples.iter().map(|samples| Case::new(samples, background, criteria)).collect();

        let mean = |signal: fn(Signals) -> Option<Estimate>, allowance| {
            let parts: Vec<_> = cases.iter().filter_map(|case| signal(case.signals)).collect();
            Some(Estimate::average(&parts)?.ratio(criteria.solver_error, allowance))
        };
        let drift = if criteria.interleaved { 0.0 } else { SOLVER_DRIFT };
        let (time, work) = (mean(|signals| signals.time, drift), mean(|signals| signals.work, 0.0));
        let worst = cases.iter().map(|case| case.change).min().unwrap_or(Change::Unsolved);
        let change = match time {
            Some(time) if worst != Change::Broken => case::speed(time, work, criteria.threshold),
            _ => worst,
        };
        let causes: Vec<_> = cases.iter().filter_map(|case| case.cause.as_ref()).collect();
        SolverComparison {
            solver: samples[0].solver.to_owned(),
            change,
            time,
            work,
            instructions: mean(|signals| signals.instructions, 0.0),
            noise,
            cause: Cause::average(&causes),
            cases,
        }
    }

    /// Whether it is broken or slower, as a whole or on any instance.
    pub fn has_regression(&self) -> bool {
        self.change.is_regression() || self.cases.iter().any(|case| case.change.is_regression())
    }
}

fn log_times(pairs: &[Pair]) -> Vec<f64> {
    pairs.iter().filter_map(|pair| pair.log_time()).collect()
}

impl Noise {
    fn measure(samples: &[Samples]) -> Option<Self> {
        let (mut spreads, mut centres) = (Vec::new(), Vec::new());
        for logarithms in samples.iter().map(|samples| log_times(&samples.controls)) {
            let squares: Vec<f64> = logarithms.iter().map(|value| value * value).collect();
            spreads.extend(stats::mean(&squares).map(f64::sqrt));
            centres.extend(Estimate::trimmed(&logarithms).map(|estimate| estimate.centre));
        }
        Some(Noise { spread: stats::median(&spreads)?, ratio: stats::mean(&centres)?.exp() })
    }
}

/// Without repeats, the noise is at most the spread of the ratios among the instances.
fn spread_among(samples: &[Samples]) -> Option<f64> {
    const FEWEST_INSTANCES: usize = 5;
    let ratios: Vec<f64> =
        samples.iter().filter_map(|samples| stats::mean(&log_times(&samples.pairs))).collect();
    let mean = Estimate::mean(&ratios).filter(|_| ratios.len() >= FEWEST_INSTANCES)?;
    Some((mean.variance * ratios.len() as f64).sqrt())
}
