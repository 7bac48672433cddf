//! Statistics of plain samples. Each is `None` where the sample is too small to define it.

/// The shift of geometric means, in seconds. The customary 10 s would hide most of NETLIB.
pub const SHIFT: f64 = 1e-3;

pub fn total(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum())
}

pub fn mean(values: &[f64]) -> Option<f64> {
    Some(total(values)? / values.len() as f64)
}

pub fn median(values: &[f64]) -> Option<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let middle = sorted.len().checked_sub(1)?;
    Some((sorted[middle / 2] + sorted[middle.div_ceil(2)]) / 2.0)
}

pub fn geometric_mean(values: &[f64]) -> Option<f64> {
    let logarithms: Vec<f64> = values.iter().map(|value| value.ln()).collect();
    Some(mean(&logarithms)?.exp())
}

/// `(∏(tᵢ + SHIFT))^(1/n) − SHIFT`, in a form that does not cancel for times far below the shift.
pub fn shifted_geometric_mean(seconds: &[f64]) -> Option<f64> {
    let logarithms: Vec<f64> = seconds.iter().map(|time| (time / SHIFT).ln_1p()).collect();
    Some(SHIFT * mean(&logarithms)?.exp_m1())
}

/// `(∏(nᵢ + 1))^(1/n) − 1`, for counts that may be zero.
pub fn geometric_mean_of_counts(counts: &[f64]) -> Option<f64> {
    Some(geometric_mean(&Vec::from_iter(counts.iter().map(|count| count + 1.0)))? - 1.0)
}

/// `y = factor · x^exponent`.
#[derive(Clone, Copy, Debug)]
pub struct PowerLaw {
    pub factor: f64,
    pub exponent: f64,
}

impl PowerLaw {
    /// Least squares on the logarithms of points with positive coordinates.
    pub fn fit(points: &[(f64, f64)]) -> Option<PowerLaw> {
        let (x, y): (Vec<f64>, Vec<f64>) = points.iter().map(|(x, y)| (x.ln(), y.ln())).unzip();
        let exponent = covariance(&x, &y)? / variance(&x)?;
        Some(PowerLaw { factor: (mean(&y)? - exponent * mean(&x)?).exp(), exponent })
    }

    pub fn at(self, x: f64) -> f64 {
        self.factor * x.powf(self.exponent)
    }
}

/// Spearman's correlation, with tied values sharing their mean rank.
pub fn rank_correlation(points: &[(f64, f64)]) -> Option<f64> {
    let (x, y): (Vec<f64>, Vec<f64>) = points.iter().copied().unzip();
    let (x, y) = (ranks(&x), ranks(&y));
    Some(covariance(&x, &y)? / (variance(&x)? * variance(&y)?).sqrt())
}

fn covariance(x: &[f64], y: &[f64]) -> Option<f64> {
    let (x_mean, y_mean) = (mean(x)?, mean(y)?);
    mean(&x.iter().zip(y).map(|(x, y)| (x - x_mean) * (y - y_mean)).collect::<Vec<_>>())
}

/// `None` for a constant sample, whose computed variance would be rounding error.
fn variance(values: &[f64]) -> Option<f64> {
    covariance(values, values).filter(|_| values.iter().any(|value| *value != values[0]))
}

fn ranks(values: &[f64]) -> Vec<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let rank = |value: &f64| {
        let below = sorted.partition_point(|other| other < value);
        let up_to = sorted.partition_point(|other| other <= value);
        (below + 1 + up_to) as f64 / 2.0
    };
    values.iter().map(rank).collect()
}

/// The corners of a performance profile (Dolan and Moré, 2002): each distinct ratio to the best
/// time, with the share of all `instances` solved within it. `ratios` leaves out the failures.
pub fn profile(ratios: &[f64], instances: usize) -> Vec<(f64, f64)> {
    let mut sorted = ratios.to_vec();
    sorted.sort_by(f64::total_cmp);
    let mut solved = 0;
    let corner = |ties: &[f64]| {
        solved += ties.len();
        (ties[0], solved as f64 / instances as f64)
    };
    sorted.chunk_by(|a, b| a == b).map(corner).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_close(actual: Option<f64>, expected: f64) {
        let actual = actual.unwrap();
        assert!((actual - expected).abs() <= 1e-9 * expected.abs(), "{actual} is not {expected}");
    }

    #[test]
    fn means() {
        assert_close(geometric_mean(&[2.0, 4.0, 27.0]), 6.0);
        // (1 + 1)(3 + 1)(26 + 1) = 6³, in milliseconds.
        assert_close(shifted_geometric_mean(&[0.001, 0.003, 0.026]), 0.005);
        assert_close(shifted_geometric_mean(&[1e-15]), 1e-15);
        assert_close(geometric_mean(&[1e300; 1000]), 1e300);
        assert_close(median(&[9.0, 1.0, 4.0]), 4.0);
        assert_close(median(&[9.0, 1.0, 4.0, 2.0]), 3.0);
    }

    #[test]
    fn empty_and_constant_samples_define_nothing() {
        for statistic in [total, mean, median, geometric_mean, shifted_geometric_mean] {
            assert_eq!(statistic(&[]), None);
        }
        let same_x = [(0.1, 1.0), (0.1, 2.0), (0.1, 3.0)];
        assert!(PowerLaw::fit(&same_x).is_none());
        assert_eq!(rank_correlation(&same_x), None);
    }

    #[test]
    fn power_law() {
        // In decades the points are (0, 0), (1, 2) and (2, 3), and the line is 1/6 + 3x/2.
        let law = PowerLaw::fit(&[(1.0, 1.0), (10.0, 100.0), (100.0, 1000.0)]).unwrap();
        assert_close(Some(law.exponent), 1.5);
        assert_close(Some(law.at(1.0).log10()), 1.0 / 6.0);
    }

    #[test]
    fn rank_correlation_with_ties() {
        // The centred ranks are (−1.5, 0, 0, 1.5) and (−1.5, 0.5, −0.5, 1.5).
        let points = [(1.0, 10.0), (5.0, 300.0), (5.0, 20.0), (70.0, 4000.0)];
        assert_close(rank_correlation(&points), 4.5 / (4.5_f64 * 5.0).sqrt());
    }

    #[test]
    fn a_failure_keeps_a_profile_below_one() {
        assert_eq!(profile(&[3.0, 1.0, 1.0], 4), [(1.0, 0.5), (3.0, 0.75)]);
    }
}
