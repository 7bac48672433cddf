//! Rays that prove infeasibility or unboundedness, checked against the LP's own data.

use crate::dictionary::Dictionary;
use crate::form::Side;
use crate::sparse::{Entry, add_multiple, dot};
use crate::tolerances::{CLEAR_MARGIN, RAY_CANCELLATION, RAY_NOISE, ROUNDING_MARGIN};

/// A ray that is a proof, in the LP's own terms.
pub struct Ray {
    pub entries: Vec<f64>,
    /// Whether it proves more than the tolerances might have forgiven.
    pub is_clear: bool,
}

/// The proof of infeasibility in the pivot row of `position`, if it is one.
pub fn farkas_ray(dictionary: &mut Dictionary<'_>, position: usize) -> Option<Ray> {
    let form = dictionary.form;
    let outward = dictionary.basics[position].violated_side().outward();
    let mut y = vec![0.0; form.rows];
    add_multiple(&mut y, outward, &dictionary.inverse_row);
    let residuals = dictionary.basic.iter().enumerate().map(|(i, &j)| {
        let wanted = if i == position { outward } else { 0.0 };
        Entry::new(i, wanted - dot(&form.columns[j as usize], &y))
    });
    dictionary.rhs.refill(residuals.map(|entry| (entry, entry.value != 0.0)));
    dictionary.factors.btran(&dictionary.rhs, &mut dictionary.solved);
    add_multiple(&mut y, 1.0, &dictionary.solved);

    // The largest value of yᵀ[A I]x within the bounds, which is below the zero that it should be.
    let bound_towards = |j: usize, rate: f64| form.bound(j, Side::towards(rate));
    let noise = drop_noise(&mut y, |row, y| bound_towards(form.structurals + row, y).is_finite());
    let (mut reach, mut size) = (0.0, 0.0);
    for j in 0..form.variables() {
        let terms = form.columns[j].iter().map(|entry| entry.value * y[entry.index()]);
        let (rate, magnitude) =
            terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
        let bound = bound_towards(j, rate);
        if bound.is_finite() {
            reach += rate * bound;
            size += (rate * bound).abs();
        } else if rate.abs() > noise.max(RAY_CANCELLATION * magnitude) {
            return None;
        }
    }
    dictionary.work += 3 * form.columns.size() as u64;
    let is_clear = -reach > CLEAR_MARGIN * size.max(1.0);
    (-reach > ROUNDING_MARGIN * size).then(|| Ray { entries: form.unscale_rows(&y, 1.0), is_clear })
}

/// The direction of endless improvement in the pivot column of variable `j`, if it is one.
pub fn improving_ray(dictionary: &mut Dictionary<'_>, j: usize) -> Option<Vec<f64>> {
    let form = dictionary.form;
    let direction = dictionary.direction[j];
    let mut ray = vec![0.0; form.variables()];
    ray[j] = direction;
    for entry in dictionary.column.iter() {
        ray[dictionary.basic[entry.index()] as usize] = -direction * entry.value;
    }
    let is_unlimited = |j: usize, rate: f64| form.bound(j, Side::towards(rate)).is_infinite();
    let noise = drop_noise(&mut ray[..form.structurals], is_unlimited);
    let largest_terms = form.recompute_logicals(&mut ray);
    dictionary.work += 2 * form.columns.size() as u64;

    let rows_hold = (form.structurals..).zip(largest_terms).all(|(j, term)| {
        is_unlimited(j, ray[j]) || ray[j].abs() <= noise.max(RAY_CANCELLATION * term)
    });
    let terms = form.cost.iter().zip(&ray).map(|(cost, rate)| cost * rate);
    let improves = -terms.clone().sum::<f64>() > ROUNDING_MARGIN * terms.map(f64::abs).sum::<f64>();
    (rows_hold && improves).then(|| form.unscale_columns(&ray))
}

/// Zeroes the entries of `ray` that are rounding error or have a sign that is not allowed, and
/// returns the size of rounding error.
fn drop_noise(ray: &mut [f64], is_allowed: impl Fn(usize, f64) -> bool) -> f64 {
    let noise = RAY_NOISE * ray.iter().fold(0.0, |largest, entry| entry.abs().max(largest));
    for (index, entry) in ray.iter_mut().enumerate() {
        if entry.abs() <= noise || !is_allowed(index, *entry) {
            *entry = 0.0;
        }
    }
    noise
}
