//! Measures a restored answer on the original LP, to decide whether the solver must go on.
//!
//! The measures are those of the verifier, but the code is not: the verifier stays independent.

mod ray;

use lpbench_model::{Lp, Solution, Status, accurate_dot};

use crate::interval::{Interval, Side};
use crate::tolerances::{FAR_BOUND, RAY_REACH};

/// The largest relative error of a claim. It is infinite for anything else.
pub fn error(lp: &Lp, solution: &Solution, work: &mut u64) -> f64 {
    let fits =
        |vector: &[f64], length| vector.len() == length && vector.iter().all(|v| v.is_finite());
    let Solution { x, y, ray, .. } = solution;
    *work += pass(lp);
    let error = match solution.status {
        Status::Optimal if fits(x, lp.columns()) && fits(y, lp.rows()) => {
            *work += pass(lp);
            optimality_error(lp, x, y)
        }
        Status::Infeasible if fits(ray, lp.rows()) => ray::farkas_error(lp, ray, work),
        Status::Unbounded if fits(x, lp.columns()) && fits(ray, lp.columns()) => {
            // Far enough along the ray any point has large terms, so they excuse only so much.
            let bounds = lp.row_bounds().iter().chain(lp.column_bounds().iter());
            let ends = bounds.flat_map(|(lower, upper)| [lower.abs(), upper.abs()]);
            let cap = RAY_REACH * ends.filter(|end| end.is_finite()).fold(1.0, f64::max);
            primal_error(lp, x, &row_sums(lp, x), cap).max(ray::improvement_error(lp, ray, work))
        }
        _ => f64::INFINITY,
    };
    if error.is_nan() { f64::INFINITY } else { error }
}

/// The work of one pass over the LP.
fn pass(lp: &Lp) -> u64 {
    (lp.nonzeros() + lp.rows() + lp.columns()) as u64
}

/// A sum, and the largest of its terms.
#[derive(Clone, Copy, Default)]
struct Sum {
    value: f64,
    largest: f64,
}

impl Sum {
    fn add(&mut self, term: f64) {
        self.value += term;
        self.largest = larger(self.largest, term.abs());
    }
}

/// `f64::max` without its care for NaN, which makes it several instructions long.
fn larger(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

fn entries(lp: &Lp, j: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
    let (rows, values) = lp.column(j);
    rows.iter().map(|&i| i as usize).zip(values.iter().copied())
}

fn row_sums(lp: &Lp, x: &[f64]) -> Vec<Sum> {
    let mut sums = vec![Sum::default(); lp.rows()];
    for (j, &value) in x.iter().enumerate().filter(|&(_, &value)| value != 0.0) {
        entries(lp, j).for_each(|(i, entry)| sums[i].add(entry * value));
    }
    sums
}

/// The largest violation of a bound, relative to its terms, which count up to `cap` in a row.
fn primal_error(lp: &Lp, x: &[f64], rows: &[Sum], cap: f64) -> f64 {
    let relative = |value: f64, size: f64, (lower, upper): (f64, f64)| {
        larger(lower - value, value - upper) / larger(1.0, size)
    };
    let rows = rows.iter().zip(lp.row_bounds().iter());
    let rows = rows.map(|(row, bounds)| relative(row.value, row.largest.min(cap), bounds));
    let columns = x.iter().zip(lp.column_bounds().iter());
    rows.chain(columns.map(|(&value, bounds)| relative(value, value.abs(), bounds)))
        .fold(0.0, larger)
}

/// The largest of the primal error, the dual error and the gap.
fn optimality_error(lp: &Lp, x: &[f64], y: &[f64]) -> f64 {
    let rows = row_sums(lp, x);
    let (mut dual_error, mut gap) = (0.0, 0.0);
    let mut weigh = |multiplier: f64, size: f64, value: f64, bounds: (f64, f64)| {
        let bound = Interval::from(bounds).end(Side::of_multiplier(lp.sense().sign() * multiplier));
        if bound.is_finite() {
            gap += multiplier * (value - bound);
        } else {
            dual_error = larger(dual_error, multiplier.abs() / larger(1.0, size));
        }
    };
    for (i, bounds) in lp.row_bounds().iter().enumerate() {
        weigh(y[i], y[i].abs(), rows[i].value, bounds);
    }
    for (j, bounds) in lp.column_bounds().iter().enumerate() {
        let mut reduced_cost = Sum::default();
        reduced_cost.add(lp.cost()[j]);
        entries(lp, j).for_each(|(i, entry)| reduced_cost.add(-entry * y[i]));
        // The distance to a far bound magnifies rounding error.
        if [bounds.0, bounds.1, x[j]].iter().any(|end| end.is_finite() && end.abs() > FAR_BOUND) {
            let terms = entries(lp, j).map(|(i, entry)| (-entry, y[i]));
            reduced_cost.value = accurate_dot(lp.cost()[j], terms);
        }
        weigh(reduced_cost.value, reduced_cost.largest, x[j], bounds);
    }
    // Huge terms that cancel in a row could hide a gap of this size.
    let hidden: f64 = rows.iter().zip(y).map(|(row, y)| f64::EPSILON * row.largest * y.abs()).sum();
    let gap = (f64::abs(gap) + hidden) / lp.objective(x).abs().max(1.0);
    larger(gap, larger(dual_error, primal_error(lp, x, &rows, f64::INFINITY)))
}
