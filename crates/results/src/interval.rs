//! How far a statistic of some LPs could be from its value on others of their kind.

use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::stats;

/// The confidence of every interval in a run's report.
pub const LEVEL: f64 = 0.95;
/// Fewer LPs than this give a bootstrap, or a rank correlation, too narrow an interval.
pub const FEWEST_RESAMPLED: usize = 10;
/// Enough that another seed moves an end by a few hundredths of the interval's width.
const RESAMPLES: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub estimate: f64,
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub fn contains(&self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }
}

/// The percentile bootstrap, seeded so that a report repeats. It needs two items or more.
pub fn bootstrap<T: Copy>(
    sample: &[T],
    statistic: impl Fn(&[T]) -> Option<f64>,
) -> Option<Interval> {
    let estimate = statistic(sample).filter(|_| sample.len() > 1)?;
    let mut random = fastrand::Rng::with_seed(0);
    let mut resample = sample.to_vec();
    let mut draw = |_| {
        resample.fill_with(|| sample[random.u64(..sample.len() as u64) as usize]);
        statistic(&resample)
    };
    let mut values: Vec<f64> = (0..RESAMPLES).filter_map(&mut draw).collect();
    values.sort_by(f64::total_cmp);
    let tail = (values.len() as f64 * (1.0 - LEVEL) / 2.0) as usize;
    let (low, high) = (*values.get(tail)?, values[values.len() - 1 - tail]);
    Some(Interval { estimate, low: low.min(estimate), high: high.max(estimate) })
}

/// The geometric mean of two ratios or more, by Student's t on their logarithms. Unlike the
/// bootstrap, that is not too narrow for a handful of LPs.
pub fn of_geometric_mean(ratios: &[f64]) -> Option<Interval> {
    let logarithms: Vec<f64> = ratios.iter().map(|ratio| ratio.ln()).collect();
    let (mean, count) = (stats::mean(&logarithms)?, ratios.len() as f64);
    let quantile = StudentsT::new(0.0, 1.0, count - 1.0).ok()?.inverse_cdf((1.0 + LEVEL) / 2.0);
    let squares: f64 = logarithms.iter().map(|value| (value - mean).powi(2)).sum();
    let reach = quantile * (squares / (count - 1.0) / count).sqrt();
    Some(Interval { estimate: mean.exp(), low: (mean - reach).exp(), high: (mean + reach).exp() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_of_a_geometric_mean_is_students() {
        // The logarithms are 0, 1 and 2, and t is 4.3027 at two degrees of freedom.
        let interval = of_geometric_mean(&[0.0, 1.0, 2.0].map(f64::exp)).unwrap();
        assert!((interval.high.ln() - (1.0 + 4.3027 / 3_f64.sqrt())).abs() < 1e-3);
        assert!((interval.low * interval.high - interval.estimate.powi(2)).abs() < 1e-9);
        assert_eq!(of_geometric_mean(&[2.0]), None);
    }

    #[test]
    fn the_bootstrap_of_a_mean_is_near_the_normal_interval() {
        // The standard error is 0.5 / √400.
        let sample = Vec::from_iter((0..400).map(|index| f64::from(index % 2)));
        let Interval { low, high, .. } = bootstrap(&sample, stats::mean).unwrap();
        assert!((low - 0.451).abs() < 0.006 && (high - 0.549).abs() < 0.006, "{low} to {high}");
        assert_eq!(bootstrap(&[1.0], stats::mean), None);
    }
}
