//! One solver over all its instances.

use serde::Serialize;

use super::case::{self, Background, Signals};
use super::change::Criteria;
use super::drift::Allowances;
use super::estimate::Estimate;
use super::pairing::{Samples, log_times};
use super::tolerances::{FLOOR_WEIGHT, INSTANCES_TO_MEASURE_SPREAD};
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
    pub(super) fn new(samples: &[Samples], allowances: &Allowances, criteria: Criteria) -> Self {
        let noise = Noise::measure(samples);
        let controls: usize = samples.iter().map(|samples| samples.controls.len()).sum();
        let background = Background {
            noise: noise.map(|noise| noise.spread).or_else(|| spread_among(samples)),
            noise_freedom: noise.map_or(FLOOR_WEIGHT, |_| FLOOR_WEIGHT.min(controls as f64)),
            has_luck: (samples.iter().flat_map(|samples| &samples.pairs))
                .any(|pair| pair.iterations_differ() || pair.base.seed != pair.head.seed),
        };
        let cases: Vec<Case> = (samples.iter().zip(&allowances.cases))
            .map(|(samples, &drift)| Case::new(samples, background, drift, criteria))
            .collect();

        let mean = |signal: fn(Signals) -> Option<Estimate>| {
            Estimate::average(&Vec::from_iter(cases.iter().filter_map(|case| signal(case.signals))))
        };
        let time = mean(|signals| signals.time)
            .map(|time| allowances.solver_ratio(time, criteria.solver_error));
        let [work, instructions] =
            [mean(|signals| signals.work), mean(|signals| signals.instructions)]
                .map(|signal| Some(signal?.ratio(criteria.solver_error, 0.0)));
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
            instructions,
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
    let ratios: Vec<f64> =
        samples.iter().filter_map(|samples| stats::mean(&log_times(&samples.pairs))).collect();
    let mean = Estimate::mean(&ratios).filter(|_| ratios.len() >= INSTANCES_TO_MEASURE_SPREAD)?;
    Some((mean.variance * ratios.len() as f64).sqrt())
}
