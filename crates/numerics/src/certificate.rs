//! Whether a direction shows an LP infeasible, or its dual.

use lpbench_model::{Lp, Solution, Status};

use crate::DoubleDouble;
use crate::dense::{larger, largest_magnitude};
use crate::line::{entries, nearest_zero, pass, weighed_bound};
use crate::tolerances::{RAY_MARGIN, RAY_NOISE, RAY_REACH, RAY_VIOLATION, SUM_DOUBT};

/// Cleans the multipliers `y`. If they are then a Farkas ray, returns its margin as a share of the
/// terms that make it. The operations are added to `work`.
pub fn farkas_ray(lp: &Lp, y: &mut [f64], work: &mut u64) -> Option<f64> {
    if y.len() != lp.rows() {
        return None;
    }
    for (y, bounds) in y.iter_mut().zip(lp.row_bounds().iter()) {
        if weighed_bound(*y, bounds).is_infinite() {
            *y = 0.0;
        }
    }
    // A timestamp in one bound can force every column to its size.
    let bounds = lp.column_bounds().iter().chain(lp.row_bounds().iter());
    let offset = bounds.map(|bounds| nearest_zero(bounds).abs()).fold(0.0, larger);
    margin_without_noise(y, |y| {
        *work += 2 * pass(lp);
        farkas_margin(lp, y, offset)
    })
}

/// Cleans the direction `r`, and says whether the objective then improves along it for ever.
/// The operations are added to `work`.
pub fn improving_ray(lp: &Lp, r: &mut [f64], work: &mut u64) -> bool {
    for (r, bounds) in r.iter_mut().zip(lp.column_bounds().iter()) {
        if weighed_bound(-*r, bounds).is_finite() {
            *r = 0.0;
        }
    }
    let margin = |r: &[f64]| {
        *work += pass(lp);
        improvement_margin(lp, r)
    };
    r.len() == lp.columns() && margin_without_noise(r, margin).is_some()
}

/// An answer whose only vector is a ray.
pub fn claim(status: Status, ray: Vec<f64>) -> Solution {
    let mut solution = Solution::new(status);
    solution.ray = ray;
    solution
}

/// Solvers leave noise for zeros, so ever larger entries are dropped until a certificate is left.
fn margin_without_noise(
    ray: &mut [f64],
    mut margin: impl FnMut(&[f64]) -> Option<f64>,
) -> Option<f64> {
    let length = largest_magnitude(ray);
    if !length.is_normal() || ray.iter().any(|entry| entry.is_nan()) {
        return None;
    }
    // A power of two divides without rounding, so sums that cancelled exactly still do.
    let unit = f64::from_bits(length.to_bits() & f64::INFINITY.to_bits());
    ray.iter_mut().for_each(|entry| *entry /= unit);
    RAY_NOISE.iter().enumerate().find_map(|(level, &noise)| {
        let noisy = ray.iter_mut().filter(|entry| **entry != 0.0 && entry.abs() < noise);
        let dropped = noisy.map(|entry| *entry = 0.0).count();
        if level == 0 || dropped > 0 { margin(ray) } else { None }
    })
}

fn farkas_margin(lp: &Lp, y: &[f64], offset: f64) -> Option<f64> {
    let mut margin = Sum::default();
    let mut row_sizes = Vec::with_capacity(y.len());
    for (&y, bounds) in y.iter().zip(lp.row_bounds().iter()) {
        margin.add(y, weighed_bound(y, bounds));
        row_sizes.push(weighed_bound(y, bounds).abs());
    }
    for (a, (i, _)) in lp.matrix() {
        row_sizes[i as usize] = larger(row_sizes[i as usize], a.abs() * offset);
    }
    let (mut violations, mut doubt) = (Vec::new(), 0.0);
    for (j, (lower, upper)) in lp.column_bounds().iter().enumerate() {
        let used = entries(lp, j).filter(|&(i, _)| y[i] != 0.0);
        let mut d = Sum::default();
        used.clone().for_each(|(i, a)| d.add(-a, y[i]));
        let violation = d.violation(upper.is_infinite(), lower.is_infinite())?;
        if violation > 0.0 {
            violations.push((used.clone(), violation));
        }
        let finite = [lower, upper].into_iter().filter(|bound| bound.is_finite());
        doubt += d.doubt() * finite.map(f64::abs).sum::<f64>();
        margin.size += d.size * nearest_zero((lower, upper)).abs();
        let bound = weighed_bound(d.value(), (lower, upper));
        if bound.is_finite() {
            margin.add(d.value(), bound);
            if d.value().abs() > RAY_VIOLATION * d.size {
                used.for_each(|(i, a)| row_sizes[i] = row_sizes[i].max((a * bound).abs()));
            }
        }
    }
    let risks = violations.into_iter().map(|(used, violation)| {
        violation * used.map(|(i, a)| row_sizes[i] / a.abs()).fold(1.0, larger)
    });
    margin.share_beyond(doubt + RAY_REACH * risks.sum::<f64>())
}

fn improvement_margin(lp: &Lp, r: &[f64]) -> Option<f64> {
    let mut margin = Sum::default();
    let mut rows = vec![(Sum::default(), 1.0); lp.rows()];
    for (j, (&r, &cost)) in r.iter().zip(lp.cost()).enumerate().filter(|(_, (r, _))| **r != 0.0) {
        margin.add(-lp.sense().sign() * cost, r);
        for (i, a) in entries(lp, j) {
            let (change, reach) = &mut rows[i];
            change.add(a, r);
            *reach = larger(*reach, (cost / a).abs());
        }
    }
    let risks = rows.into_iter().zip(lp.row_bounds().iter()).map(|((change, reach), bounds)| {
        Some(reach * change.violation(bounds.0.is_finite(), bounds.1.is_finite())?)
    });
    margin.share_beyond(RAY_REACH * risks.sum::<Option<f64>>()?)
}

/// A sum of products in twice the working precision, and the sum of their sizes.
#[derive(Clone, Copy, Default)]
struct Sum {
    total: DoubleDouble,
    size: f64,
}

impl Sum {
    fn add(&mut self, a: f64, b: f64) {
        self.total += DoubleDouble::from(a) * b;
        self.size += (a * b).abs();
    }

    fn value(self) -> f64 {
        self.total.value()
    }

    /// How far from its value the true sum may still be.
    fn doubt(self) -> f64 {
        SUM_DOUBT * self.size
    }

    /// How far it may lie on a side of zero where it must not, if that is little beside its terms.
    fn violation(self, no_less: bool, no_more: bool) -> Option<f64> {
        let below = if no_less { self.doubt() - self.value() } else { 0.0 };
        let above = if no_more { self.doubt() + self.value() } else { 0.0 };
        let violation = below.max(above).max(0.0);
        (self.size.is_finite() && violation <= RAY_VIOLATION * self.size).then_some(violation)
    }

    /// A margin's share of its terms, if it is more than rounding and outweighs `risk`.
    fn share_beyond(self, risk: f64) -> Option<f64> {
        (self.value() > risk.max(RAY_MARGIN * self.size)).then(|| self.value() / self.size)
    }
}
