//! The test of when to stop, on the LP as the solver was given it.

mod errors;
mod tolerance;
mod units;

use std::ops::Sub;

use lpbench_model::{Basis, BasisStatus, Lp, Solution, Status};

pub use errors::{Errors, Grade};
pub use tolerance::Tolerance;

use crate::DoubleDouble;
use crate::certificate::{farkas_ray, improving_ray};
use crate::dense::{larger, largest_magnitude};
use crate::line::{entries, nearest_zero, pass, weighed_bound};
use crate::tolerances::{BASIC_RESIDUAL, DATA_GROWTH, LARGEST_SCALE, ORDINARY_SIZE, ROUNDING};
use units::{Unit, Units};

/// What a solver is looking for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Optimum,
    /// Any feasible point. With an improving ray, it shows that the LP is unbounded.
    FeasiblePoint,
}

/// Measures the points of one LP.
pub struct TerminationTest<'a> {
    lp: &'a Lp,
    units: Units,
    rows: Vec<Sum>,
    work: u64,
}

/// A row's activity or a reduced cost, with the size of its largest term.
#[derive(Clone, Copy, Default)]
struct Sum {
    value: f64,
    largest: f64,
}

impl Sum {
    /// `value` counts for the size only up to `most`, so that no drift to infinity excuses itself.
    #[inline]
    fn add(&mut self, coefficient: f64, value: f64, most: f64) {
        self.value += coefficient * value;
        self.largest = larger(self.largest, (coefficient * -larger(-most, -value.abs())).abs());
    }

    #[inline]
    fn of(value: f64, most: f64) -> Self {
        let mut sum = Sum::default();
        sum.add(1.0, value, most);
        sum
    }

    #[inline]
    fn beyond_rounding(self, residual: f64) -> f64 {
        larger(0.0, residual - ROUNDING * self.largest)
    }

    #[inline]
    fn scale(self, unit: f64) -> f64 {
        larger(unit, -larger(-LARGEST_SCALE, -self.largest))
    }

    #[inline]
    fn error(self, residual: f64, unit: f64) -> f64 {
        self.beyond_rounding(residual) / self.scale(unit)
    }

    #[inline]
    fn violation(self, (lower, upper): (f64, f64)) -> f64 {
        self.beyond_rounding(larger(lower - self.value, self.value - upper))
    }
}

impl<'a> TerminationTest<'a> {
    pub fn new(lp: &'a Lp) -> Self {
        TerminationTest { lp, units: Units::new(lp), rows: Vec::new(), work: 2 * pass(lp) }
    }

    /// The errors of an answer's claim. A ray's are zero if it holds, and infinite otherwise.
    pub fn errors_of(&mut self, answer: &Solution) -> Errors {
        let (lp, work) = (self.lp, &mut self.work);
        match answer.status {
            Status::Optimal => {
                self.measure(&answer.x, &answer.y, lp.sense().sign(), answer.basis.as_ref())
            }
            Status::Infeasible if farkas_ray(lp, &mut answer.ray.clone(), work).is_some() => {
                Errors::default()
            }
            Status::Unbounded if improving_ray(lp, &mut answer.ray.clone(), work) => {
                self.infeasibility(&answer.x)
            }
            _ => Errors::INFINITE,
        }
    }

    /// The errors that more iterations towards `goal` could lower. The multipliers `y` are those
    /// of the minimised LP.
    pub fn errors_towards(&mut self, goal: Goal, x: &[f64], y: &[f64]) -> Errors {
        match goal {
            Goal::Optimum => self.errors(x, y, 1.0).without_hidden_gap(),
            Goal::FeasiblePoint => self.infeasibility(x),
        }
    }

    /// The errors of a point that is only to be feasible.
    pub fn infeasibility(&mut self, x: &[f64]) -> Errors {
        self.primal_errors(x, excusable(self.units.largest_bound))
    }

    /// The errors of `x`, where `sign × y` are the multipliers of the minimised LP.
    pub fn errors(&mut self, x: &[f64], y: &[f64], sign: f64) -> Errors {
        self.measure(x, y, sign, None)
    }

    fn measure(&mut self, x: &[f64], y: &[f64], sign: f64, basis: Option<&Basis>) -> Errors {
        let lp = self.lp;
        if !fits(x, lp.columns()) || !fits(y, lp.rows()) {
            return Errors::INFINITE;
        }
        let cost = if largest_magnitude(x) > ORDINARY_SIZE {
            lp.objective(x) - lp.constant()
        } else {
            lp.cost().iter().zip(x).map(|(cost, x)| cost * x).sum()
        };
        let most_x = excusable(self.units.largest_bound.max(cost.abs()));
        let most_y = excusable(self.units.largest_cost.max(cost.abs()));
        let mut errors = self.primal_errors(x, most_x);
        self.work += pass(lp);

        let largest_y = largest_magnitude(y);
        let noise = ROUNDING * largest_y;
        let mut weigh = |value: Sum, multiplier: Sum, bounds, unit: Unit, status: Option<&_>| {
            if let Some(&status) = status {
                let misfit = misfit(status, value, multiplier, bounds, unit);
                errors.basis = larger(errors.basis, misfit);
            }
            let weight = multiplier.beyond_rounding(multiplier.value.abs());
            if weight == 0.0 {
                return;
            }
            let mut bound = weighed_bound(multiplier.value, bounds);
            if bound.is_infinite() {
                let error = weight / multiplier.scale(unit.dual);
                errors.dual = larger(errors.dual, error);
                errors.residual = larger(errors.residual, if weight > noise { error } else { 0.0 });
                bound = nearest_zero(bounds);
            }
            let distance = value.beyond_rounding((value.value - bound).abs());
            errors.gap += weight * larger(distance, value.violation(bounds));
        };
        let mut hidden = 0.0;
        for (i, bounds) in lp.row_bounds().iter().enumerate() {
            let status = basis.and_then(|basis| basis.rows.get(i));
            weigh(self.rows[i], Sum::of(sign * y[i], most_y), bounds, self.units.rows[i], status);
            hidden += (y[i] * self.rows[i].largest).abs();
        }
        for (j, bounds) in lp.column_bounds().iter().enumerate() {
            let minimised = lp.sense().sign() * lp.cost()[j];
            let mut reduced = Sum::of(minimised, f64::INFINITY);
            entries(lp, j).for_each(|(i, a)| reduced.add(-a, sign * y[i], most_y));
            if largest_y > most_y {
                let terms = entries(lp, j).map(|(i, a)| DoubleDouble::from(a) * (sign * y[i]));
                let accurate = terms.fold(DoubleDouble::from(minimised), Sub::sub).value();
                // An overflow must stay infinite, where the accurate sum makes it a NaN.
                reduced.value = if accurate.is_finite() { accurate } else { reduced.value };
            }
            // Huge duals leave a basic column a reduced cost that is zero only beside its terms.
            let is_zero = || {
                let terms: f64 = entries(lp, j).map(|(i, a)| (a * y[i]).abs()).sum();
                reduced.value.abs() <= BASIC_RESIDUAL * terms
            };
            let status = (basis.and_then(|basis| basis.columns.get(j))).filter(|&&status| {
                !(status == BasisStatus::Basic && largest_y > ORDINARY_SIZE && is_zero())
            });
            weigh(Sum::of(x[j], most_x), reduced, bounds, self.units.columns[j], status);
            hidden += (x[j] * reduced.largest).abs();
        }

        if basis.is_some_and(|basis| basis.basic_count() != lp.rows()) {
            errors.basis = f64::INFINITY;
        }
        let size = (cost + lp.constant()).abs().max(1.0);
        (errors.gap, errors.hidden_gap) = (errors.gap / size, ROUNDING * hidden / size);
        if (errors.gap + errors.hidden_gap + cost).is_finite() { errors } else { Errors::INFINITE }
    }

    fn primal_errors(&mut self, x: &[f64], most: f64) -> Errors {
        let lp = self.lp;
        if !fits(x, lp.columns()) {
            return Errors::INFINITE;
        }
        let mut errors = Errors::default();
        let largest_x = largest_magnitude(x);
        let noise = ROUNDING * largest_x;
        let mut note = |value: Sum, bounds: (f64, f64), unit: f64| {
            let violation =
                if value.value.is_finite() { value.violation(bounds) } else { f64::MAX };
            if violation > 0.0 {
                let error = violation / value.scale(unit);
                errors.primal = larger(errors.primal, error);
                errors.residual =
                    larger(errors.residual, if violation > noise { error } else { 0.0 });
                errors.violation = larger(errors.violation, violation);
            }
        };
        self.work += pass(lp);
        self.rows.clear();
        self.rows.resize(lp.rows(), Sum::default());
        for (j, bounds) in lp.column_bounds().iter().enumerate() {
            note(Sum::of(x[j], most), bounds, self.units.columns[j].primal);
            if x[j] != 0.0 {
                entries(lp, j).for_each(|(i, a)| self.rows[i].add(a, x[j], most));
            }
        }
        if largest_x > most {
            self.sum_rows_accurately(x);
        }
        for (i, bounds) in lp.row_bounds().iter().enumerate() {
            note(self.rows[i], bounds, self.units.rows[i].primal);
        }
        if Grade::sufficient_for(lp) < Grade::Settled {
            errors.violation = 0.0;
        }
        errors
    }

    /// Values beyond those whose rounding is excused would swamp a plain sum.
    fn sum_rows_accurately(&mut self, x: &[f64]) {
        let mut sums = vec![DoubleDouble::default(); self.rows.len()];
        for (j, &value) in x.iter().enumerate() {
            entries(self.lp, j).for_each(|(i, a)| sums[i] += DoubleDouble::from(a) * value);
        }
        self.rows.iter_mut().zip(sums).for_each(|(row, sum)| row.value = sum.value());
    }

    /// The operations done since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }
}

/// How far a variable is from the bound that its status names, or its multiplier from that sign.
fn misfit(status: BasisStatus, value: Sum, multiplier: Sum, bounds: (f64, f64), unit: Unit) -> f64 {
    if status.fitted(bounds) != status {
        return f64::INFINITY;
    }
    let distance = status.value(bounds).map_or(0.0, |bound| (value.value - bound).abs());
    let wrong = match status {
        BasisStatus::Basic | BasisStatus::Zero => multiplier.value.abs(),
        _ if bounds.0 == bounds.1 => 0.0,
        BasisStatus::Lower => -multiplier.value,
        BasisStatus::Upper => multiplier.value,
    };
    larger(value.error(distance, unit.primal), multiplier.error(wrong, unit.dual))
}

/// The largest value whose rounding is excused, where the data reach `size`.
fn excusable(size: f64) -> f64 {
    larger(ORDINARY_SIZE, DATA_GROWTH * size)
}

fn fits(values: &[f64], length: usize) -> bool {
    values.len() == length && values.iter().fold(true, |all, value| all & value.is_finite())
}
