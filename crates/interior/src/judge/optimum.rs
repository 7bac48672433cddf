//! How far a point is from feasible, and from optimal.

use lpbench_model::Lp;

use super::{Sum, entries, objective, weighed_bound};
use crate::dense::larger;
use crate::tolerances::{ACTIVITY_ROUNDING, CANCELLATION, POINT_REACH};

/// Measures points of one LP.
pub struct Gauge<'a> {
    lp: &'a Lp,
    /// Each row's activity, and its largest term or 1.
    rows: Vec<(f64, f64)>,
}

/// Relative errors, which are infinite for a point that is not finite.
#[derive(Clone, Copy, Debug)]
pub struct Errors {
    pub primal: f64,
    pub dual: f64,
    /// Complementarity, with no term allowed to cancel another. It bounds the verifier's gap,
    /// and as it also prices each violation, it estimates the error of the objective.
    pub gap: f64,
    /// Complementarity, as the verifier sums it.
    pub net_gap: f64,
}

impl<'a> Gauge<'a> {
    pub fn new(lp: &'a Lp) -> Self {
        Gauge { lp, rows: Vec::new() }
    }

    /// The errors of `x` with the multipliers `y` of the minimised LP.
    pub fn errors(&mut self, x: &[f64], y: &[f64]) -> Errors {
        let lp = self.lp;
        let primal = self.primal_error(x, f64::INFINITY);
        let size = objective(lp, x).abs().max(1.0);
        let (mut dual, mut gap, mut net_gap) = (0.0, 0.0, 0.0);
        let mut weigh = |multiplier: f64, scale: f64, value: f64, bounds: (f64, f64)| {
            let bound = weighed_bound(multiplier, bounds);
            if bound.is_finite() {
                net_gap += multiplier * (value - bound);
                gap += (multiplier * (value - bound)).abs();
            } else {
                dual = larger(dual, multiplier.abs() / scale);
                gap += (multiplier * (value - 0f64.clamp(bounds.0, bounds.1))).abs();
            }
        };
        for ((&y, &(activity, _)), bounds) in y.iter().zip(&self.rows).zip(lp.row_bounds().iter()) {
            weigh(y, larger(1.0, y.abs()), activity, bounds);
        }
        for (j, bounds) in lp.column_bounds().iter().enumerate() {
            let cost = lp.sense().sign() * lp.cost()[j];
            let terms = entries(lp, j).map(|(i, a)| a * y[i]);
            let start = (cost, larger(1.0, cost.abs()));
            let (mut d, scale) = terms.fold(start, |(d, scale), t| (d - t, larger(scale, t.abs())));
            let distances = [x[j] - bounds.0, bounds.1 - x[j]];
            if distances.iter().any(|far| far.is_finite() && far * scale > CANCELLATION * size) {
                d = Sum::of(entries(lp, j).map(|(i, a)| (-a, y[i])).chain([(cost, 1.0)])).value();
            }
            weigh(d, scale, x[j], bounds);
        }
        // What rounding in the rows' activities may have hidden.
        let hidden =
            f64::EPSILON * y.iter().zip(&self.rows).map(|(y, row)| y.abs() * row.1).sum::<f64>();
        let relative =
            |gap: f64| if (gap + size + hidden).is_finite() { gap / size } else { f64::INFINITY };
        Errors { primal, dual, gap: relative(gap), net_gap: relative(net_gap.abs() + hidden) }
    }

    /// The primal error of a point that is to prove the LP feasible, which it cannot lower by
    /// moving far along a ray.
    pub fn infeasibility(&mut self, x: &[f64]) -> f64 {
        let bounds = self.lp.row_bounds().iter().chain(self.lp.column_bounds().iter());
        let sizes = bounds.flat_map(|(lower, upper)| [lower.abs(), upper.abs()]);
        self.primal_error(x, POINT_REACH * sizes.filter(|size| size.is_finite()).fold(1.0, larger))
    }

    fn primal_error(&mut self, x: &[f64], largest_excuse: f64) -> f64 {
        let violation = |value: f64, (lower, upper): (f64, f64)| {
            if value.is_finite() { larger(lower - value, value - upper) } else { f64::MAX }
        };
        self.rows.clear();
        self.rows.resize(self.lp.rows(), (0.0, 1.0));
        let mut error = 0.0;
        for (j, (&x, bounds)) in x.iter().zip(self.lp.column_bounds().iter()).enumerate() {
            if !x.is_finite() {
                return f64::INFINITY;
            }
            error = larger(error, violation(x, bounds) / larger(1.0, x.abs()));
            for (i, a) in entries(self.lp, j) {
                let (activity, scale) = self.rows[i];
                self.rows[i] = (activity + a * x, larger(scale, (a * x).abs()));
            }
        }
        for (&(activity, scale), bounds) in self.rows.iter().zip(self.lp.row_bounds().iter()) {
            let most = violation(activity, bounds) + ACTIVITY_ROUNDING * scale;
            error = larger(error, most / scale.min(largest_excuse));
        }
        error
    }
}
