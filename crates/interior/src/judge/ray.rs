//! Whether a direction proves an LP infeasible, or its dual.

use lpbench_model::Lp;

use super::{Sum, entries, weighed_bound};
use crate::dense::{larger, largest_magnitude};
use crate::tolerances::{RAY_MARGIN, RAY_NOISE, RAY_REACH, RAY_VIOLATION};

/// Cleans the multipliers `y`, and says whether they are then a Farkas ray.
pub fn farkas_ray(lp: &Lp, y: &mut [f64]) -> bool {
    for (y, bounds) in y.iter_mut().zip(lp.row_bounds().iter()) {
        if weighed_bound(*y, bounds).is_infinite() {
            *y = 0.0;
        }
    }
    holds_without_noise(y, |y| is_farkas_ray(lp, y))
}

/// Cleans the direction `r`, and says whether the objective then improves along it for ever.
pub fn improving_ray(lp: &Lp, r: &mut [f64]) -> bool {
    for (r, bounds) in r.iter_mut().zip(lp.column_bounds().iter()) {
        if weighed_bound(-*r, bounds).is_finite() {
            *r = 0.0;
        }
    }
    holds_without_noise(r, |r| is_improving_ray(lp, r))
}

/// An interior point has no zeros, so ever larger entries are dropped until a proof is left.
fn holds_without_noise(ray: &mut [f64], is_proof: impl Fn(&[f64]) -> bool) -> bool {
    let length = largest_magnitude(ray);
    if !length.is_normal() || ray.iter().any(|entry| entry.is_nan()) {
        return false;
    }
    ray.iter_mut().for_each(|entry| *entry /= length);
    RAY_NOISE.iter().enumerate().any(|(level, &noise)| {
        let noisy = ray.iter_mut().filter(|entry| **entry != 0.0 && entry.abs() < noise);
        let dropped = noisy.map(|entry| *entry = 0.0).count();
        (level == 0 || dropped > 0) && is_proof(ray)
    })
}

fn is_farkas_ray(lp: &Lp, y: &[f64]) -> bool {
    let mut margin = Sum::default();
    let mut row_sizes = Vec::with_capacity(y.len());
    for (&y, bounds) in y.iter().zip(lp.row_bounds().iter()) {
        margin.add(y, weighed_bound(y, bounds));
        row_sizes.push(weighed_bound(y, bounds).abs());
    }
    let (mut violations, mut doubt) = (Vec::new(), 0.0);
    for (j, (lower, upper)) in lp.column_bounds().iter().enumerate() {
        let used = entries(lp, j).filter(|&(i, _)| y[i] != 0.0);
        let d = Sum::of(used.clone().map(|(i, a)| (-a, y[i])));
        let Some(violation) = violation(d, upper.is_infinite(), lower.is_infinite()) else {
            return false;
        };
        let nearest_zero = 0f64.clamp(lower, upper).abs();
        if violation > 0.0 {
            violations.push((used.clone(), violation, nearest_zero.max(1.0)));
        }
        let finite = [lower, upper].into_iter().filter(|bound| bound.is_finite());
        doubt += d.doubt() * finite.map(f64::abs).sum::<f64>();
        margin.size += d.size * nearest_zero;
        let bound = weighed_bound(d.value(), (lower, upper));
        if bound.is_finite() {
            margin.add(d.value(), bound);
            if d.value().abs() > RAY_VIOLATION * d.size {
                used.for_each(|(i, a)| row_sizes[i] = row_sizes[i].max((a * bound).abs()));
            }
        }
    }
    let risks = violations.into_iter().map(|(used, violation, least_reach)| {
        violation * used.map(|(i, a)| row_sizes[i] / a.abs()).fold(least_reach, larger)
    });
    outweighs(margin, doubt + risks.sum::<f64>())
}

fn is_improving_ray(lp: &Lp, r: &[f64]) -> bool {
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
        Some(reach * violation(change, bounds.0.is_finite(), bounds.1.is_finite())?)
    });
    risks.sum::<Option<f64>>().is_some_and(|risk| outweighs(margin, risk))
}

/// How far `sum` may lie on a side of zero where it must not, if that is little beside its terms.
fn violation(sum: Sum, no_less: bool, no_more: bool) -> Option<f64> {
    let below = if no_less { sum.doubt() - sum.value() } else { 0.0 };
    let above = if no_more { sum.doubt() + sum.value() } else { 0.0 };
    let violation = below.max(above).max(0.0);
    (sum.size.is_finite() && violation <= RAY_VIOLATION * sum.size).then_some(violation)
}

fn outweighs(margin: Sum, risk: f64) -> bool {
    margin.value() > RAY_MARGIN * margin.size && margin.value() > RAY_REACH * risk
}
