//! A primal and dual point in twice the precision, and its residuals.

use lpbench_model::{Lp, Solution, Status};

use crate::DoubleDouble;
use crate::line::{entries, nearest_zero, weighed_bound};
use crate::tolerances::{DOUBLE_ROUNDING, LARGEST_REFINED_SCALE, REFINED_GAP, REFINED_RESIDUAL};

#[derive(Clone)]
pub struct Point {
    pub x: Vec<DoubleDouble>,
    /// The multipliers of the minimised LP.
    pub y: Vec<DoubleDouble>,
}

/// A column, or a row's activity, seen from a [`Point`].
#[derive(Clone, Copy)]
pub struct Variable {
    /// The steps to its bounds. The lower is positive, or the upper negative, if it is violated.
    pub to_lower: f64,
    pub to_upper: f64,
    pub reduced_cost: f64,
    /// The sizes of the terms of its value, and of its reduced cost.
    pub primal_size: f64,
    pub dual_size: f64,
}

/// The shares of its terms by which each row's bounds, and each reduced cost, may give way.
#[derive(Clone, Copy, Default)]
pub struct Leeway {
    pub primal: f64,
    pub dual: f64,
}

impl Point {
    /// The point nearest the origin within the columns' bounds.
    pub fn origin(lp: &Lp) -> Self {
        let x = lp.column_bounds().iter().map(|bounds| nearest_zero(bounds).into()).collect();
        Point { x, y: vec![0.0.into(); lp.rows()] }
    }

    pub fn of(lp: &Lp, answer: &Solution) -> Self {
        let y = answer.y.iter().map(|y| (lp.sense().sign() * y).into()).collect();
        Point { x: answer.x.iter().map(|&x| x.into()).collect(), y }
    }

    /// The claim that this point, rounded to doubles, is optimal.
    pub fn rounded(&self, lp: &Lp) -> Solution {
        let mut answer = Solution::new(Status::Optimal);
        answer.x = self.x.iter().map(|x| x.value()).collect();
        answer.y = self.y.iter().map(|y| lp.sense().sign() * y.value() + 0.0).collect();
        answer.objective = Some(lp.objective(&answer.x));
        answer
    }

    /// The columns and then the rows.
    pub fn variables(&self, lp: &Lp, leeway: Leeway) -> Vec<Variable> {
        let mut variables = Vec::with_capacity(lp.columns() + lp.rows());
        let mut activities = vec![(DoubleDouble::default(), 0.0); lp.rows()];
        for (j, bounds) in lp.column_bounds().iter().enumerate() {
            let cost = lp.sense().sign() * lp.cost()[j];
            let (mut reduced, mut dual_size) = (DoubleDouble::from(cost), cost.abs());
            for (i, a) in entries(lp, j) {
                reduced -= self.y[i] * a;
                dual_size += (a * self.y[i].value()).abs();
                activities[i].0 += self.x[j] * a;
                activities[i].1 += (a * self.x[j].value()).abs();
            }
            let value = (self.x[j], self.x[j].value().abs());
            let leeway = Leeway { primal: 0.0, ..leeway };
            variables.push(Variable::new(value, bounds, (reduced.value(), dual_size), leeway));
        }
        for ((activity, bounds), y) in
            activities.into_iter().zip(lp.row_bounds().iter()).zip(&self.y)
        {
            variables.push(Variable::new(activity, bounds, (y.value(), y.value().abs()), leeway));
        }
        variables
    }

    /// Whether no more digits are worth finding.
    pub fn is_refined(&self, lp: &Lp, variables: &[Variable]) -> bool {
        let terms = self.x.iter().zip(lp.cost()).map(|(&x, &cost)| x * cost);
        let objective = terms.fold(DoubleDouble::from(lp.constant()), |sum, term| sum + term);
        let is_small = |residual: f64, size: f64| {
            residual <= REFINED_RESIDUAL * size.clamp(1.0, LARGEST_REFINED_SCALE)
        };
        let mut gap = 0.0;
        for variable in variables {
            let (primal, dual) = variable.errors();
            if !is_small(variable.violation(), variable.primal_size) {
                return false;
            }
            let distance = variable.distance().max(variable.violation());
            if distance.is_finite() && is_small(dual, variable.dual_size) {
                gap += variable.reduced_cost.abs() * if dual > 0.0 { primal } else { distance };
            } else if distance.is_finite() {
                gap += variable.reduced_cost.abs() * distance;
            } else if !is_small(dual, variable.dual_size) {
                return false;
            }
        }
        gap <= REFINED_GAP * objective.value().abs().max(1.0)
    }
}

impl Variable {
    fn new(
        (value, primal_size): (DoubleDouble, f64),
        (lower, upper): (f64, f64),
        (reduced_cost, dual_size): (f64, f64),
        leeway: Leeway,
    ) -> Self {
        let without_noise =
            |residual: f64, noise: f64| if residual.abs() <= noise { 0.0 } else { residual };
        let step_to = |bound: f64| match bound.is_finite() {
            true => without_noise((-value + bound).value(), DOUBLE_ROUNDING * primal_size),
            false => bound,
        };
        Variable {
            to_lower: step_to(lower) - leeway.primal * primal_size,
            to_upper: step_to(upper) + leeway.primal * primal_size,
            reduced_cost: without_noise(reduced_cost, (DOUBLE_ROUNDING + leeway.dual) * dual_size),
            primal_size,
            dual_size,
        }
    }

    pub fn violation(&self) -> f64 {
        self.to_lower.max(-self.to_upper).max(0.0)
    }

    /// The step to the bound that the reduced cost weighs.
    pub fn step_to_weighed(&self) -> f64 {
        weighed_bound(self.reduced_cost, (self.to_lower, self.to_upper))
    }

    fn distance(&self) -> f64 {
        self.step_to_weighed().abs()
    }

    /// How far its value and its reduced cost must still move. For complementarity one of them must
    /// reach zero, and that is taken to be the one that is smaller beside its terms.
    pub fn errors(&self) -> (f64, f64) {
        let (distance, reduced) = (self.distance(), self.reduced_cost.abs());
        if distance * (1.0 + self.dual_size) <= reduced * (1.0 + self.primal_size) {
            (distance.max(self.violation()), 0.0)
        } else {
            (self.violation(), reduced)
        }
    }
}
