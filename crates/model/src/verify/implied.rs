//! The bounds that the rows and the columns imply for each other.

use super::line::entries;
use super::sum::Sum;
use crate::tolerances::{FAR_BOUND, IMPLICATION_PASSES};
use crate::{Bounds, Lp, Matrix};

/// Bounds that every feasible point meets. Those that stand for infinity imply nothing.
pub(super) struct Implied {
    pub rows: Bounds,
    pub columns: Bounds,
}

impl Implied {
    /// `by_row` is the LP's matrix, compressed by row.
    pub fn new(lp: &Lp, by_row: &Matrix) -> Self {
        let (rows, columns) = (without_far(lp.row_bounds()), without_far(lp.column_bounds()));
        let mut implied = Implied { rows, columns };
        // Passes in both directions follow a chain of rows in whichever order it is written.
        for pass in 0..IMPLICATION_PASSES {
            for i in (0..lp.rows()).map(|i| if pass % 2 == 0 { i } else { lp.rows() - 1 - i }) {
                implied.tighten_by(by_row, i);
            }
        }
        implied
    }

    fn tighten_by(&mut self, by_row: &Matrix, i: usize) {
        let (lower, upper) = (self.rows.lower[i], self.rows.upper[i]);
        let (mut least, mut most) = (Extreme::default(), Extreme::default());
        for (j, a) in entries(by_row, i) {
            let (low, high) = self.ends(j, a);
            least.add(a, low);
            most.add(a, high);
        }
        let range = (least.value(f64::NEG_INFINITY), most.value(f64::INFINITY));
        tighten(&mut self.rows, i, range);

        for (j, a) in entries(by_row, i) {
            let (low, high) = self.ends(j, a);
            let first = most.room(lower, a, high).unwrap_or(f64::NEG_INFINITY) / a;
            let second = least.room(upper, a, low).unwrap_or(f64::INFINITY) / a;
            tighten(&mut self.columns, j, if a > 0.0 { (first, second) } else { (second, first) });
        }
    }

    /// The bounds of column `j` at which its term with the coefficient `a` is least and most.
    fn ends(&self, j: usize, a: f64) -> (f64, f64) {
        let (lower, upper) = (self.columns.lower[j], self.columns.upper[j]);
        if a > 0.0 { (lower, upper) } else { (upper, lower) }
    }
}

fn without_far(bounds: &Bounds) -> Bounds {
    let upper = |bound: f64| if bound >= FAR_BOUND { f64::INFINITY } else { bound };
    bounds.iter().map(|(low, high)| (-upper(-low), upper(high))).collect()
}

/// Bounds never cross, so those of an infeasible LP stay of the size of its data.
fn tighten(bounds: &mut Bounds, k: usize, (lower, upper): (f64, f64)) {
    if lower > bounds.lower[k] && lower.is_finite() {
        bounds.lower[k] = lower.min(bounds.upper[k]);
    }
    if upper < bounds.upper[k] && upper.is_finite() {
        bounds.upper[k] = upper.max(bounds.lower[k]);
    }
}

/// The least or the most that a row's terms can sum to.
#[derive(Clone, Copy, Default)]
struct Extreme {
    finite: Sum,
    infinite_terms: usize,
}

impl Extreme {
    fn add(&mut self, a: f64, bound: f64) {
        if bound.is_finite() {
            self.finite.add(a, bound);
        } else {
            self.infinite_terms += 1;
        }
    }

    fn value(&self, infinity: f64) -> f64 {
        if self.infinite_terms == 0 { self.finite.value() } else { infinity }
    }

    /// What the other terms leave of `limit` for the term `a × bound`, if that is finite.
    fn room(mut self, limit: f64, a: f64, bound: f64) -> Option<f64> {
        if limit.is_infinite() || self.infinite_terms > usize::from(bound.is_infinite()) {
            return None;
        }
        self.add(-a, bound);
        self.finite.add(-1.0, limit);
        Some(-self.finite.value())
    }
}
