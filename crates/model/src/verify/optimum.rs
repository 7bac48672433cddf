//! The primal error, the dual error and the gap.

use super::sum::Sum;
use super::{Place, Worst, entries, weighed_bound};
use crate::Lp;
use crate::tolerances::POINT_REACH;

/// A point, measured.
pub(super) struct Primal<'a> {
    x: &'a [f64],
    activities: Vec<Sum>,
    pub objective: f64,
    pub error: Worst,
}

/// Multipliers, measured at a point.
pub(super) struct Dual {
    pub error: Worst,
    /// The whole gap, placed at its largest term.
    pub gap: Worst,
}

impl<'a> Primal<'a> {
    pub fn measure(lp: &Lp, x: &'a [f64]) -> Self {
        let mut activities = vec![Sum::default(); lp.rows()];
        let mut objective = Sum::default();
        let mut error = Worst::default();
        objective.add(lp.constant(), 1.0);
        for (j, bounds) in lp.column_bounds().iter().enumerate() {
            objective.add(lp.cost()[j], x[j]);
            entries(lp, j).for_each(|(i, a)| activities[i].add(a, x[j]));
            error.note(violation(x[j], bounds) / x[j].abs().max(1.0), Place::Column(j));
        }
        for (i, (row, bounds)) in activities.iter().zip(lp.row_bounds().iter()).enumerate() {
            error.note(violation(row.value(), bounds) / row.largest.max(1.0), Place::Row(i));
        }
        Primal { x, activities, objective: objective.value(), error }
    }

    /// The rows' error when their terms count for only so much more than the LP's bounds.
    pub fn capped_error(&self, lp: &Lp) -> Worst {
        let bounds = lp.row_bounds().iter().chain(lp.column_bounds().iter());
        let sizes = bounds.flat_map(|(lower, upper)| [lower.abs(), upper.abs()]);
        let cap = POINT_REACH * sizes.filter(|size| size.is_finite()).fold(1.0, f64::max);
        let mut error = Worst::default();
        for (i, (row, bounds)) in self.activities.iter().zip(lp.row_bounds().iter()).enumerate() {
            error.note(violation(row.value(), bounds) / cap, Place::Row(i));
        }
        error
    }

    pub fn dual(&self, lp: &Lp, y: &[f64]) -> Dual {
        let (mut error, mut largest_term) = (Worst::default(), Worst::default());
        let mut gap = Sum::default();
        let mut weigh = |place, multiplier: f64, scale: f64, value: f64, bounds| {
            let bound = weighed_bound(lp.sense().sign() * multiplier, bounds);
            if bound.is_finite() {
                gap.add(multiplier, value - bound);
                largest_term.note((multiplier * (value - bound)).abs(), place);
            } else {
                error.note(multiplier.abs() / scale.max(1.0), place);
            }
        };
        for (i, bounds) in lp.row_bounds().iter().enumerate() {
            weigh(Place::Row(i), y[i], y[i].abs(), self.activities[i].value(), bounds);
        }
        for (j, bounds) in lp.column_bounds().iter().enumerate() {
            let mut d = Sum::default();
            d.add(lp.cost()[j], 1.0);
            entries(lp, j).for_each(|(i, a)| d.add(-a, y[i]));
            weigh(Place::Column(j), d.value(), d.largest, self.x[j], bounds);
        }
        let size = gap.value().abs() / self.objective.abs().max(1.0);
        let size = if size.is_nan() { f64::INFINITY } else { size };
        Dual { error, gap: Worst { size, ..largest_term } }
    }
}

fn violation(value: f64, (lower, upper): (f64, f64)) -> f64 {
    if value.is_finite() { (lower - value).max(value - upper).max(0.0) } else { f64::INFINITY }
}
