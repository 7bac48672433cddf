//! How far a ray is from a proof, on the same scale as the errors of an optimum.

use lpbench_model::Lp;

use super::{entries, pass};
use crate::interval::{Interval, Side};
use crate::tolerances::{
    GOOD_ANSWER, GOOD_RAY, PASSABLE_ANSWER, RAY_MARGIN, RAY_NOISE, RAY_REACH, RAY_VIOLATION,
};

/// A sum, and the sum of its terms' magnitudes.
#[derive(Clone, Copy, Default)]
struct Total {
    value: f64,
    size: f64,
}

impl Total {
    fn add(&mut self, term: f64) {
        *self = Total { value: self.value + term, size: self.size + term.abs() };
    }
}

/// What a ray gains, and what it breaks on the way.
#[derive(Default)]
struct Proof {
    margin: Total,
    violation: f64,
    /// How much of the margin the violations could undo.
    risk: f64,
}

impl Proof {
    /// Notes a sum that should have been zero, and the size of the value that it multiplies.
    fn violate(&mut self, total: Total, reach: f64) {
        self.violation = self.violation.max(total.value.abs() / total.size);
        self.risk += total.value.abs() * RAY_REACH * reach.max(1.0);
    }

    fn error(&self) -> f64 {
        if self.margin.value <= 0.0 {
            return f64::INFINITY;
        }
        let doubt = self.risk.max(RAY_MARGIN * self.margin.size);
        let share_of_allowance = (self.violation / RAY_VIOLATION).max(doubt / self.margin.value);
        share_of_allowance
            * if share_of_allowance <= GOOD_RAY { GOOD_ANSWER } else { PASSABLE_ANSWER }
    }
}

pub(super) fn farkas_error(lp: &Lp, y: &[f64], work: &mut u64) -> f64 {
    let signs = lp.row_bounds().iter().map(|bounds| Interval::from(bounds).multiplier_signs());
    least_error(y, signs, |y| {
        *work += 2 * pass(lp);
        farkas_proof(lp, y)
    })
}

pub(super) fn improvement_error(lp: &Lp, ray: &[f64], work: &mut u64) -> f64 {
    let signs = lp.column_bounds().iter().map(|bounds| Interval::from(bounds).recession_cone());
    least_error(ray, signs, |ray| {
        *work += pass(lp);
        improvement_proof(lp, ray)
    })
}

/// The error of the ray with as much of its noise removed as does it good.
fn least_error(
    ray: &[f64],
    signs: impl Iterator<Item = Interval>,
    mut prove: impl FnMut(&[f64]) -> Proof,
) -> f64 {
    let length = ray.iter().fold(0.0, |length, value| value.abs().max(length));
    let mut clean: Vec<f64> =
        ray.iter().zip(signs).map(|(&value, sign)| sign.clamp(value)).collect();
    if ray.iter().zip(&clean).any(|(value, clean)| (value - clean).abs() > PASSABLE_ANSWER * length)
    {
        return f64::INFINITY;
    }
    let mut least = f64::INFINITY;
    for noise in RAY_NOISE {
        clean
            .iter_mut()
            .filter(|value| value.abs() < noise * length)
            .for_each(|value| *value = 0.0);
        least = least.min(prove(&clean).error());
        if least <= GOOD_ANSWER {
            break;
        }
    }
    least
}

fn farkas_proof(lp: &Lp, y: &[f64]) -> Proof {
    let mut proof = Proof::default();
    let mut row_sizes = vec![0.0; lp.rows()];
    for (i, bounds) in lp.row_bounds().iter().enumerate().filter(|&(i, _)| y[i] != 0.0) {
        let bound = Interval::from(bounds).end(Side::of_multiplier(y[i]));
        proof.margin.add(y[i] * bound);
        row_sizes[i] = bound.abs();
    }
    let mut violated = Vec::new();
    for (j, bounds) in lp.column_bounds().iter().map(Interval::from).enumerate() {
        let mut d = Total::default();
        entries(lp, j).for_each(|(i, entry)| d.add(-entry * y[i]));
        let (bound, least_size) =
            (bounds.end(Side::of_multiplier(d.value)), bounds.clamp(0.0).abs());
        proof.margin.size += d.size * least_size;
        if bound.is_finite() {
            proof.margin.add(d.value * bound);
            if d.value.abs() > RAY_VIOLATION * d.size {
                entries(lp, j)
                    .for_each(|(i, entry)| row_sizes[i] = row_sizes[i].max((entry * bound).abs()));
            }
        } else if d.value != 0.0 {
            violated.push((j, d, least_size));
        }
    }
    for (j, d, least_size) in violated {
        let reaches = entries(lp, j)
            .filter(|&(i, _)| y[i] != 0.0)
            .map(|(i, entry)| row_sizes[i] / entry.abs());
        proof.violate(d, reaches.fold(least_size, f64::max));
    }
    proof
}

fn improvement_proof(lp: &Lp, ray: &[f64]) -> Proof {
    let mut proof = Proof::default();
    let mut rows = vec![(Total::default(), 0.0_f64); lp.rows()];
    for (j, &cost) in lp.cost().iter().enumerate().filter(|&(j, _)| ray[j] != 0.0) {
        proof.margin.add(-lp.sense().sign() * cost * ray[j]);
        for (i, entry) in entries(lp, j) {
            rows[i].0.add(entry * ray[j]);
            rows[i].1 = rows[i].1.max((cost / entry).abs());
        }
    }
    for ((change, reach), bounds) in rows.into_iter().zip(lp.row_bounds().iter()) {
        if Interval::from(bounds).recession_cone().clamp(change.value) != change.value {
            proof.violate(change, reach);
        }
    }
    proof
}
