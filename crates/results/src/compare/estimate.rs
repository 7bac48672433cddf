//! Means of logarithms of ratios, and their confidence intervals.

use serde::Serialize;
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::Change;
use super::tolerances::{FLOOR_WEIGHT, MOST_FREEDOM, TRIMMED_SHARE};
use crate::stats;

/// Head over base, with a confidence interval. Without evidence, that runs from 0 to infinity.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Ratio {
    pub ratio: f64,
    pub low: f64,
    pub high: f64,
}

impl Ratio {
    /// A change must be estimated beyond the threshold, and be sure to exceed half of it. The half
    /// keeps out the small but real differences between any two builds.
    pub fn change(self, threshold: f64) -> Change {
        let (whole, half) = (1.0 + threshold, 1.0 + threshold / 2.0);
        if self.ratio > whole && self.low > half {
            Change::Slower
        } else if self.ratio < 1.0 / whole && self.high < 1.0 / half {
            Change::Faster
        } else if self.high <= whole {
            Change::NoSlower
        } else {
            Change::Unclear
        }
    }
}

/// The centre of a sample, with the variance of that centre and its degrees of freedom.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub centre: f64,
    pub variance: f64,
    pub freedom: f64,
}

impl Estimate {
    pub fn exact(centre: f64) -> Self {
        Estimate { centre, variance: 0.0, freedom: f64::INFINITY }
    }

    /// An error about zero that passes `reach` with the chance `error`.
    pub fn error_within(reach: f64, error: f64) -> Self {
        let spread = reach / student_quantile(error, MOST_FREEDOM);
        Estimate { variance: spread * spread, ..Estimate::exact(0.0) }
    }

    pub fn mean(values: &[f64]) -> Option<Self> {
        Estimate::without_ends(values, 0)
    }

    /// The trimmed mean, with its variance from the winsorised sample, as in Yuen's test.
    pub fn trimmed(values: &[f64]) -> Option<Self> {
        Estimate::without_ends(values, (TRIMMED_SHARE * values.len() as f64) as usize)
    }

    fn without_ends(values: &[f64], cut: usize) -> Option<Self> {
        let mut sorted = values.to_vec();
        sorted.sort_by(f64::total_cmp);
        let kept = &sorted[cut..sorted.len() - cut];
        let centre = stats::mean(kept)?;
        let (least, most, count) = (kept[0], kept[kept.len() - 1], kept.len() as f64);
        let winsorised: Vec<f64> = sorted.iter().map(|value| value.max(least).min(most)).collect();
        let middle = stats::mean(&winsorised)?;
        let squares: f64 = winsorised.iter().map(|value| (value - middle).powi(2)).sum();
        let variance = if count > 1.0 { squares / (count * (count - 1.0)) } else { 0.0 };
        Some(Estimate { centre, variance, freedom: count - 1.0 })
    }

    /// Draws a smaller variance up towards `floor`, the more so the fewer samples it rests on.
    pub fn at_least(self, floor: f64) -> Self {
        let pooled =
            (self.freedom * self.variance + FLOOR_WEIGHT * floor) / (self.freedom + FLOOR_WEIGHT);
        Estimate { variance: self.variance.max(pooled), ..self }
    }

    /// The sum of independent estimates, with Satterthwaite's degrees of freedom.
    pub fn sum(parts: &[Estimate]) -> Self {
        let variance: f64 = parts.iter().map(|part| part.variance).sum();
        let doubt: f64 = parts.iter().map(|part| part.variance.powi(2) / part.freedom).sum();
        // A part without freedom makes the doubt NaN or infinite.
        let freedom = match doubt {
            0.0 => f64::INFINITY,
            _ if doubt.is_finite() => variance * variance / doubt,
            _ => 0.0,
        };
        Estimate { centre: parts.iter().map(|part| part.centre).sum(), variance, freedom }
    }

    /// The mean of independent estimates; for logarithms, that of the geometric mean.
    pub fn average(parts: &[Estimate]) -> Option<Self> {
        let (sum, count) = (Estimate::sum(parts), parts.len() as f64);
        let (centre, variance) = (sum.centre / count, sum.variance / (count * count));
        (!parts.is_empty()).then_some(Estimate { centre, variance, ..sum })
    }

    /// The ratio whose logarithm this is. Its interval misses with the chance `error`, and is then
    /// widened by an `allowance` for what the samples cannot show.
    pub fn ratio(self, error: f64, allowance: f64) -> Ratio {
        let reach = match self.freedom.round() as usize {
            0 => f64::INFINITY,
            _ if self.variance == 0.0 => allowance,
            freedom => allowance + student_quantile(error, freedom) * self.variance.sqrt(),
        };
        let [low, ratio, high] = [-reach, 0.0, reach].map(|offset| (self.centre + offset).exp());
        Ratio { ratio, low, high }
    }
}

/// The t that Student's distribution exceeds in magnitude with the chance `error`.
fn student_quantile(error: f64, freedom: usize) -> f64 {
    let student = StudentsT::new(0.0, 1.0, freedom.min(MOST_FREEDOM) as f64);
    -student.expect("the freedom is positive").inverse_cdf(error / 2.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_match_the_tables() {
        // The far tails are those of Bonferroni's correction. They are cot(πe/2) for one degree of
        // freedom, and (1 − e)·√(2 / (e(2 − e))) for two.
        let far = [(1e-5, 1, 63661.977), (1e-6, 2, 999.999)];
        let table = [(0.05, 1, 12.706), (0.05, 2, 4.303), (0.01, 5, 4.032), (0.001, 30, 3.646)];
        for (error, freedom, t) in table.into_iter().chain(far) {
            assert!((student_quantile(error, freedom) - t).abs() < 1e-3, "{freedom}");
        }
    }

    #[test]
    fn trimming_ignores_an_outlier() {
        // Winsorised, the sample is 2, 2, 3, 4, 4, whose squares about 3 sum to 4.
        let estimate = Estimate::trimmed(&[4.0, 1000.0, 2.0, 3.0, 1.0]).unwrap();
        assert_eq!((estimate.centre, estimate.variance, estimate.freedom), (3.0, 4.0 / 6.0, 2.0));
    }

    #[test]
    fn one_sample_bounds_nothing_even_in_a_sum() {
        let lone = Estimate::mean(&[0.5]).unwrap();
        let ratio = Estimate::sum(&[lone, Estimate::exact(0.0)]).ratio(0.05, 0.0);
        assert_eq!((ratio.low, ratio.high), (0.0, f64::INFINITY));
    }
}
