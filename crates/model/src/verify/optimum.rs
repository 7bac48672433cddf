//! The primal error, the dual error, the gap, and what the residuals could do to the objective.

use super::implied::Implied;
use super::line::{entries, nearest_zero, weighed_bound};
use super::rejection::{Place, Worst};
use super::scale::{Scale, Scales, System};
use super::sum::Sum;
use crate::tolerances::FAR_BOUND;
use crate::{Bounds, Lp, Matrix};

/// A point, measured.
pub(super) struct Primal<'a> {
    x: &'a [f64],
    activities: Vec<Sum>,
    scales: Scales,
    pub objective: f64,
    pub error: Worst,
}

/// Multipliers, measured at a point. A sum is placed at its largest term.
pub(super) struct Dual {
    pub error: Worst,
    pub gap: Worst,
    /// How far the residuals could move the objective, if none cancelled another.
    pub effect: Worst,
}

impl<'a> Primal<'a> {
    /// An optimum's objective explains values that are large enough to make it up. The objective
    /// of a point on a ray explains nothing.
    pub fn measure(lp: &Lp, by_row: &Matrix, x: &'a [f64], is_on_ray: bool) -> Self {
        let row = |i| Sum::of(entries(by_row, i).map(|(j, a)| (a, x[j])));
        let activities: Vec<Sum> = (0..lp.rows()).map(row).collect();
        let terms = lp.cost().iter().copied().zip(x.iter().copied());
        let objective = Sum::of(terms.chain([(lp.constant(), 1.0)])).value();

        let system = System {
            lines: by_row,
            variables: lp.matrix(),
            values: x,
            line_sizes: sizes(lp.row_bounds()),
            variable_sizes: sizes(lp.column_bounds()),
        };
        let scales = system.scales(&activities, |j| match lp.cost()[j] {
            cost if cost == 0.0 || is_on_ray => 0.0,
            cost => ((objective - lp.constant()) / cost).abs(),
        });
        let mut primal = Primal { x, activities, scales, objective, error: Worst::default() };
        for place in places(lp) {
            let (value, scale) = primal.at(place);
            let bounds = bounds_at(place, lp.row_bounds(), lp.column_bounds());
            primal.error.note(scale.error(violation(value, bounds)), place);
        }
        primal
    }

    pub fn at(&self, place: Place) -> (Sum, Scale) {
        match place {
            Place::Row(i) => (self.activities[i], self.scales.lines[i]),
            Place::Column(j) => (Sum::of([(self.x[j], 1.0)]), self.scales.variables[j]),
        }
    }

    pub fn dual(&self, lp: &Lp, by_row: &Matrix, y: &[f64]) -> Dual {
        let multipliers = Multipliers::measure(lp, by_row, y);
        let implied = Implied::new(lp, by_row);

        let (mut error, mut gap, mut effect) =
            (Worst::default(), Total::default(), Total::default());
        for place in places(lp) {
            let (multiplier, dual_scale) = multipliers.at(place);
            let (value, scale) = self.at(place);
            let bounds = bounds_at(place, lp.row_bounds(), lp.column_bounds());
            let bound = weighed_bound(multiplier, bounds);
            let weight = dual_scale.beyond_rounding(multiplier);
            let term = |bound: f64| weight * scale.beyond_rounding(value.less(bound));

            // No feasible point goes beyond an implied bound, however far the LP's own one is.
            let reach =
                match weighed_bound(weight, bounds_at(place, &implied.rows, &implied.columns)) {
                    _ if bound.abs() < FAR_BOUND => bound,
                    nearer if nearer.abs() < FAR_BOUND => nearer,
                    _ if bound.is_finite() => bound,
                    _ => nearest_zero(bounds),
                };
            if bound.is_finite() {
                gap.add(term(reach), place);
            } else {
                error.note(dual_scale.error(multiplier.abs()), place);
            }
            let by_violation = weight * scale.beyond_rounding(violation(value, bounds));
            effect.add(term(reach).abs().max(by_violation.abs()), place);
        }
        let size = self.objective.abs().max(1.0);
        Dual { error, gap: gap.over(size), effect: effect.over(size) }
    }
}

/// The row duals and the reduced costs, with their scales.
pub(super) struct Multipliers<'a> {
    y: &'a [f64],
    reduced_costs: Vec<Sum>,
    scales: Scales,
    sign: f64,
}

impl<'a> Multipliers<'a> {
    pub fn measure(lp: &Lp, by_row: &Matrix, y: &'a [f64]) -> Self {
        let reduced_cost = |j: usize| {
            let terms = entries(lp.matrix(), j).map(|(i, a)| (-a, y[i]));
            Sum::of(terms.chain([(lp.cost()[j], 1.0)]))
        };
        let reduced_costs: Vec<Sum> = (0..lp.columns()).map(reduced_cost).collect();
        let system = System {
            lines: lp.matrix(),
            variables: by_row,
            values: y,
            line_sizes: lp.cost().iter().map(|cost| cost.abs()).collect(),
            variable_sizes: vec![0.0; lp.rows()],
        };
        let scales = system.scales(&reduced_costs, |_| 0.0);
        Multipliers { y, reduced_costs, scales, sign: lp.sense().sign() }
    }

    /// The sum of the sizes of the terms that make the multiplier.
    pub fn terms(&self, place: Place) -> f64 {
        match place {
            Place::Row(i) => self.y[i].abs(),
            Place::Column(j) => self.reduced_costs[j].size,
        }
    }

    /// The multiplier is that of the minimised LP.
    pub fn at(&self, place: Place) -> (f64, Scale) {
        match place {
            Place::Row(i) => (self.sign * self.y[i], self.scales.variables[i]),
            Place::Column(j) => (self.sign * self.reduced_costs[j].value(), self.scales.lines[j]),
        }
    }
}

/// A sum over places.
#[derive(Default)]
struct Total {
    sum: Sum,
    largest: Worst,
}

impl Total {
    fn add(&mut self, term: f64, place: Place) {
        self.sum.add(term, 1.0);
        self.largest.note(term.abs(), place);
    }

    fn over(&self, size: f64) -> Worst {
        let size = self.sum.value().abs() / size;
        Worst { size: if size.is_nan() { f64::INFINITY } else { size }, ..self.largest }
    }
}

pub(super) fn places(lp: &Lp) -> impl Iterator<Item = Place> + use<> {
    (0..lp.rows()).map(Place::Row).chain((0..lp.columns()).map(Place::Column))
}

pub(super) fn bounds_at(place: Place, rows: &Bounds, columns: &Bounds) -> (f64, f64) {
    match place {
        Place::Row(i) => (rows.lower[i], rows.upper[i]),
        Place::Column(j) => (columns.lower[j], columns.upper[j]),
    }
}

/// The size of each pair of bounds. A far bound counts only if it keeps the value from zero.
fn sizes(bounds: &Bounds) -> Vec<f64> {
    let size = |(lower, upper): (f64, f64)| {
        let forced = nearest_zero((lower, upper)).abs();
        let near = [lower.abs(), upper.abs()].into_iter().filter(|&size| size < FAR_BOUND);
        near.fold(if forced.is_finite() { forced } else { 0.0 }, f64::max)
    };
    bounds.iter().map(size).collect()
}

fn violation(value: Sum, (lower, upper): (f64, f64)) -> f64 {
    if value.size.is_finite() {
        value.less(upper).max(-value.less(lower)).max(0.0)
    } else {
        f64::INFINITY
    }
}
