//! Farkas rays and improving rays. [`verify`](super::verify) states the rules.

use super::implied::Implied;
use super::line::{entries, nearest_zero, weighed_bound};
use super::rejection::{Place, Rejection, Worst};
use super::sum::Sum;
use crate::tolerances::{RAY_MARGIN, RAY_NOISE, RAY_REACH, RAY_ROUNDING, RAY_VIOLATION, TOLERANCE};
use crate::{Lp, Matrix};

pub(super) fn shows_infeasible(lp: &Lp, by_row: &Matrix, y: &[f64]) -> Result<(), Rejection> {
    let allowed = y.iter().zip(lp.row_bounds().iter());
    let allowed = allowed.map(|(&y, bounds)| weighed_bound(y, bounds).is_finite());
    // Implied bounds can grow without limit on an infeasible LP, so the LP's own cap them.
    let own = lp.row_bounds().iter().chain(lp.column_bounds().iter());
    let offset = own.map(|bounds| nearest_zero(bounds).abs()).fold(0.0, f64::max);
    let implied = Implied::new(lp, by_row).columns;
    let forced: Vec<f64> =
        implied.iter().map(|bounds| nearest_zero(bounds).abs().min(offset)).collect();
    check_without_noise(signed(y, allowed, Place::Row)?, |y| farkas_certificate(lp, &forced, y))
}

pub(super) fn improves(lp: &Lp, r: &[f64]) -> Result<(), Rejection> {
    let allowed = r.iter().zip(lp.column_bounds().iter());
    let allowed = allowed.map(|(&r, bounds)| weighed_bound(-r, bounds).is_infinite());
    check_without_noise(signed(r, allowed, Place::Column)?, |r| improvement_certificate(lp, r))
}

/// The ray at about unit length, without the noise whose sign is not allowed.
fn signed(
    ray: &[f64],
    allowed: impl Iterator<Item = bool>,
    place: fn(usize) -> Place,
) -> Result<Vec<f64>, Rejection> {
    let length = largest(ray);
    if length == 0.0 {
        return Err(Rejection::new("the ray is zero".to_owned()));
    }
    // A power of two divides without rounding, so sums that cancelled exactly still do.
    let unit = f64::from_bits(length.to_bits() & f64::INFINITY.to_bits()).max(f64::MIN_POSITIVE);
    let mut signed = vec![0.0; ray.len()];
    let mut forbidden = Worst::default();
    for (k, is_allowed) in allowed.enumerate() {
        if is_allowed {
            signed[k] = ray[k] / unit;
        } else {
            forbidden.note(ray[k].abs() / length, place(k));
        }
    }
    if forbidden.size > RAY_NOISE[RAY_NOISE.len() - 1] {
        let reason = "an entry of the ray has a sign that the bounds forbid";
        return Err(Rejection::at(forbidden.place, reason.to_owned()));
    }
    Ok(signed)
}

/// Accepts a ray that is a certificate at some level of noise. Otherwise the reason comes from the level
/// with the least violation, so that it does not blame mere noise.
fn check_without_noise(
    mut ray: Vec<f64>,
    certificate: impl Fn(&[f64]) -> Certificate,
) -> Result<(), Rejection> {
    let length = largest(&ray);
    let mut drop_noise = |share: f64| {
        let noise = ray.iter_mut().filter(|entry| **entry != 0.0 && entry.abs() < share * length);
        let changed = noise.map(|entry| *entry = 0.0).count() > 0;
        (changed || share == RAY_NOISE[0]).then(|| certificate(&ray))
    };
    let mut failures = Vec::new();
    for certificate in RAY_NOISE.into_iter().filter_map(&mut drop_noise) {
        let Err(rejection) = certificate.check() else { return Ok(()) };
        let has_margin = certificate.margin.value() > 0.0;
        failures
            .push((if has_margin { certificate.violation.size } else { f64::INFINITY }, rejection));
    }
    let nearest = failures.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
    Err(nearest.expect("the first level is always tried").1)
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}

/// What a ray shows, and what it leaves open.
#[derive(Default)]
struct Certificate {
    margin: Sum,
    /// The size of terms that cancelled before they reached the margin.
    cancelled: f64,
    /// The worst violation, over the terms that make it.
    violation: Worst,
    /// How much of the margin the violations could undo, and the largest part of that.
    at_risk: f64,
    largest_risk: Worst,
}

/// The sizes in a row or column, over the entries that the ray uses.
#[derive(Clone, Copy, Default)]
struct Line {
    /// The largest coefficient.
    coefficient: f64,
    /// The size that the data suggest for the line's variable, which could exploit a violation.
    reach: f64,
}

impl Line {
    /// Takes in a coefficient that its variable may have to bring up to `target`.
    fn include(&mut self, coefficient: f64, target: f64) {
        self.coefficient = self.coefficient.max(coefficient.abs());
        self.reach = self.reach.max((target / coefficient).abs());
    }
}

impl Certificate {
    /// Notes how far `sum` may be negative, if `no_less`, or positive, if `no_more`.
    fn require(&mut self, place: Place, sum: &Sum, [no_less, no_more]: [bool; 2], line: Line) {
        let Line { coefficient, reach } = line;
        let below = if no_less { sum.uncertainty() - sum.value() } else { 0.0 };
        let above = if no_more { sum.uncertainty() + sum.value() } else { 0.0 };
        let violation = if sum.size.is_finite() { below.max(above) } else { f64::INFINITY };
        if violation > 0.0 {
            let risk = violation * RAY_REACH * reach.max(1.0);
            let share = violation / sum.size;
            if share > TOLERANCE || violation > RAY_ROUNDING * coefficient {
                self.violation.note(share, place);
            }
            self.largest_risk.note(risk, place);
            self.at_risk += risk;
        }
    }

    fn check(&self) -> Result<(), Rejection> {
        let margin = self.margin.value() - self.margin.uncertainty();
        let size = self.margin.size + self.cancelled;
        if self.violation.size > RAY_VIOLATION {
            let share = self.violation.size;
            let reason =
                format!("the ray has a violation of {share:.2e} of the terms that make it");
            return Err(Rejection::at(self.violation.place, reason));
        }
        if margin.is_nan() || margin <= 0.0 {
            return Err(Rejection::new("the ray shows nothing: it has no margin".to_owned()));
        }
        if margin <= RAY_MARGIN * size {
            let share = margin / size;
            let reason = format!("the ray's margin is {share:.2e} of its terms: mere rounding");
            return Err(Rejection::new(reason));
        }
        if margin <= self.at_risk {
            let ratio = self.at_risk / margin;
            let reason = format!("the ray's violations could undo {ratio:.2e} times its margin");
            return Err(Rejection::at(self.largest_risk.place, reason));
        }
        Ok(())
    }
}

/// `forced` is the least size of each column's value at a feasible point.
fn farkas_certificate(lp: &Lp, forced: &[f64], y: &[f64]) -> Certificate {
    let mut certificate = Certificate::default();
    let mut row_sizes = Vec::with_capacity(lp.rows());
    for (&y, bounds) in y.iter().zip(lp.row_bounds().iter()) {
        let bound = weighed_bound(y, bounds);
        certificate.margin.add(y, bound);
        row_sizes.push(bound.abs());
    }

    let mut d = vec![Sum::default(); lp.columns()];
    for (j, (lower, upper)) in lp.column_bounds().iter().enumerate() {
        entries(lp.matrix(), j).for_each(|(i, a)| d[j].add(-a, y[i]));
        let bound = weighed_bound(d[j].value(), (lower, upper));
        if bound.is_finite() {
            certificate.margin.add(d[j].value(), bound);
        }
        if bound.is_finite() && d[j].value().abs() > RAY_VIOLATION * d[j].size {
            entries(lp.matrix(), j)
                .for_each(|(i, a)| row_sizes[i] = row_sizes[i].max((a * bound).abs()));
        }
        entries(lp.matrix(), j)
            .for_each(|(i, a)| row_sizes[i] = row_sizes[i].max((a * forced[j]).abs()));
        certificate.cancelled += d[j].size * nearest_zero((lower, upper)).abs();
        let farthest = [lower, upper].map(|bound| if bound.is_finite() { bound } else { 0.0 });
        certificate.at_risk += d[j].uncertainty() * largest(&farthest);
    }

    for (j, (lower, upper)) in lp.column_bounds().iter().enumerate() {
        let mut line = Line { coefficient: 0.0, reach: forced[j] };
        let used = entries(lp.matrix(), j).filter(|&(i, _)| y[i] != 0.0);
        used.for_each(|(i, a)| line.include(a, row_sizes[i]));
        certificate.require(
            Place::Column(j),
            &d[j],
            [upper.is_infinite(), lower.is_infinite()],
            line,
        );
    }
    certificate
}

fn improvement_certificate(lp: &Lp, r: &[f64]) -> Certificate {
    let mut certificate = Certificate::default();
    let mut rows = vec![(Sum::default(), Line::default()); lp.rows()];
    for (j, &cost) in lp.cost().iter().enumerate().filter(|&(j, _)| r[j] != 0.0) {
        certificate.margin.add(-lp.sense().sign() * cost, r[j]);
        for (i, a) in entries(lp.matrix(), j) {
            let (change, line) = &mut rows[i];
            change.add(a, r[j]);
            line.include(a, cost);
        }
    }
    for (i, (lower, upper)) in lp.row_bounds().iter().enumerate() {
        let (change, line) = &rows[i];
        certificate.require(Place::Row(i), change, [lower.is_finite(), upper.is_finite()], *line);
    }
    certificate
}
