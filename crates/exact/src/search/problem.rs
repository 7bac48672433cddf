//! Costs and bounds for the variables of a matrix: the LP's own, or those of an auxiliary problem.

use std::cmp::Ordering::{Greater, Less};

use dashu_int::IBig;
use dashu_ratio::RBig;
use lpbench_model::BasisStatus;

use super::matrix::Matrix;
use crate::budget::{Meter, Result};
use crate::fractions::Fractions;
use crate::rational_lp::Interval;

/// Minimise `cost` over the solutions of the matrix's equations within `bounds`, none of them empty.
pub struct Problem {
    pub cost: Fractions,
    pub bounds: Vec<Interval>,
}

/// A variable, and the bound that it is beyond.
pub type Violation = (usize, BasisStatus);

impl Problem {
    /// The problem with these bounds of the LP's columns and rows, and no objective.
    pub fn within(bounds: &[Interval], matrix: &Matrix) -> Self {
        let scaled = bounds.iter().zip(&matrix.scales).map(|(interval, scale)| Interval {
            lower: interval.lower.as_ref().map(|lower| lower * scale),
            upper: interval.upper.as_ref().map(|upper| upper * scale),
        });
        Problem { cost: Fractions::zeros(bounds.len()), bounds: scaled.collect() }
    }

    /// The bound at which a nonbasic variable rests. `None` for a free one, which rests at zero.
    pub fn resting_bound(&self, j: usize, state: BasisStatus) -> Option<&RBig> {
        let Interval { lower, upper } = &self.bounds[j];
        match state {
            BasisStatus::Basic => None,
            BasisStatus::Lower | BasisStatus::Zero => lower.as_ref().or(upper.as_ref()),
            BasisStatus::Upper => upper.as_ref().or(lower.as_ref()),
        }
    }

    /// Whether a nonbasic variable can move the way that its reduced cost wants.
    pub fn can_improve(&self, j: usize, state: BasisStatus, reduced_cost: &IBig) -> bool {
        let Interval { lower, upper } = &self.bounds[j];
        let limit = if *reduced_cost > IBig::ZERO { lower } else { upper };
        !reduced_cost.is_zero()
            && (limit.is_none() || limit.as_ref() != self.resting_bound(j, state))
    }

    pub fn violation(&self, j: usize, values: &Fractions) -> Option<Violation> {
        match &self.bounds[j] {
            Interval { lower: Some(lower), .. } if values.compare(j, lower) == Less => {
                Some((j, BasisStatus::Lower))
            }
            Interval { upper: Some(upper), .. } if values.compare(j, upper) == Greater => {
                Some((j, BasisStatus::Upper))
            }
            _ => None,
        }
    }

    pub fn violations(&self, basis: &[BasisStatus], values: &Fractions) -> Vec<Violation> {
        let basic = (0..basis.len()).filter(|&j| basis[j] == BasisStatus::Basic);
        basic.filter_map(|j| self.violation(j, values)).collect()
    }

    /// The problem of phase one: bring each violating variable as near to its bound as it will go,
    /// and keep the others within theirs.
    pub fn least_violation(
        &self,
        violations: &[Violation],
        matrix: &Matrix,
        meter: &Meter,
    ) -> Result<Self> {
        let mut bounds = self.bounds.clone();
        let mut cost = vec![RBig::ZERO; bounds.len()];
        for &(j, side) in violations {
            let weight = RBig::from_parts(IBig::ONE, matrix.scales[j].clone());
            let Interval { lower, upper } = std::mem::take(&mut bounds[j]);
            (cost[j], bounds[j]) = match side {
                BasisStatus::Lower => (-weight, Interval { lower: None, upper: lower }),
                _ => (weight, Interval { lower: upper, upper: None }),
            };
        }
        Ok(Problem { cost: Fractions::from_rationals(cost.iter(), meter)?, bounds })
    }

    /// The problem over the directions that meet no bound, with the columns' rates within ±1. It
    /// has an optimum, which is below zero if there is an improving ray.
    pub fn recession(&self, matrix: &Matrix) -> Self {
        let limit = |j: usize, bound: &Option<RBig>, rate: RBig| match bound {
            Some(_) => Some(RBig::ZERO),
            None => (j < matrix.columns.len()).then_some(rate),
        };
        let bounds = self.bounds.iter().enumerate().map(|(j, interval)| Interval {
            lower: limit(j, &interval.lower, RBig::NEG_ONE),
            upper: limit(j, &interval.upper, RBig::ONE),
        });
        Problem { cost: self.cost.clone(), bounds: bounds.collect() }
    }
}
