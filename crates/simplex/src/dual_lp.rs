//! Solves the dual in place of an LP whose basis would be far larger than the dual's.
//!
//! Both the cost of a pivot and the number of pivots go with the number of rows.

use lpbench_model::{Basis, BasisStatus, Lp, Matrix, Sense, Solution, Status};
use lpbench_numerics::Side;

use crate::tolerances::{DUAL_LEAST_GAIN, DUAL_LEAST_ROWS};

/// A column with one entry and at most one bound is only a bound in the dual. The others are rows.
fn is_favoured(lp: &Lp) -> bool {
    let is_row = |&(j, (lower, upper)): &(usize, (f64, f64))| {
        lp.column(j).0.len() > 1 || (upper - lower).is_finite()
    };
    let dual_rows = || lp.column_bounds().iter().enumerate().filter(is_row).count();
    lp.rows() >= DUAL_LEAST_ROWS && lp.rows() > DUAL_LEAST_GAIN * dual_rows()
}

/// The LP over the multipliers of all finite bounds, with the rows `Aᵀy + d = c`.
pub struct DualLp {
    pub lp: Lp,
    /// For each column, the bound that it is the multiplier of: a row of the original or, counting
    /// on from those, a column. Equal bounds have no side.
    origins: Vec<(u32, Option<Side>)>,
}

impl DualLp {
    pub fn if_favoured(primal: &Lp) -> Option<Self> {
        is_favoured(primal).then(|| DualLp::new(primal)).flatten()
    }

    fn new(primal: &Lp) -> Option<Self> {
        let by_row = primal.matrix().to_csr();
        let sign = primal.sense().sign();
        let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
        let (mut cost, mut bounds, mut origins) = (Vec::new(), Vec::new(), Vec::new());
        let mut add = |origin: usize, range: (f64, f64), entries: (&[u32], &[f64])| {
            for (side, bound, signs) in multipliers(range, sign) {
                indices.extend_from_slice(entries.0);
                values.extend_from_slice(entries.1);
                starts.push(indices.len() as u32);
                cost.push(bound);
                bounds.push(signs);
                origins.push((origin as u32, side));
            }
        };
        for (i, (range, row)) in primal.row_bounds().iter().zip(by_row.outer_iterator()).enumerate()
        {
            add(i, range, (row.indices(), row.data()));
        }
        for (j, range) in primal.column_bounds().iter().enumerate() {
            add(primal.rows() + j, range, (&[j as u32], &[1.0]));
        }
        let sense =
            if primal.sense() == Sense::Minimize { Sense::Maximize } else { Sense::Minimize };
        let matrix =
            Matrix::try_new_csc((primal.columns(), cost.len()), starts, indices, values).ok()?;
        let equations = primal.cost().iter().map(|&cost| (cost, cost)).collect();
        let lp = Lp::new(
            sense,
            primal.constant(),
            cost,
            matrix,
            equations,
            bounds.into_iter().collect(),
        );
        Some(DualLp { lp: lp.ok()?, origins })
    }

    /// The point of the dual that an answer to `primal` stands for. It has no values if that has no duals.
    pub fn point(&self, primal: &Lp, answer: &Solution) -> Solution {
        let mut point = Solution::new(answer.status);
        if let Some(reduced_costs) = primal.reduced_costs(&answer.y) {
            let multipliers = [&answer.y[..], &reduced_costs].concat();
            let parts = self.origins.iter().zip(self.lp.column_bounds().iter());
            let part = |(&(origin, _), (lower, upper)): (&(u32, _), _)| {
                multipliers[origin as usize].clamp(lower, upper)
            };
            (point.x, point.y) = (parts.map(part).collect(), answer.x.clone());
        }
        point
    }

    /// The point of `primal` that an answer to the dual stands for. A ray is not carried over.
    pub fn restore(&self, primal: &Lp, answer: Solution) -> Solution {
        let mut solution = Solution::new(answer.status);
        solution.iterations = answer.iterations;
        if !matches!(answer.status, Status::Infeasible | Status::Unbounded)
            && answer.y.len() == primal.columns()
        {
            solution.y = vec![0.0; primal.rows()];
            for (&(origin, _), value) in self.origins.iter().zip(&answer.x) {
                if let Some(y) = solution.y.get_mut(origin as usize) {
                    *y += value;
                }
            }
            solution.basis = answer.basis.map(|basis| self.complement(primal, &basis, &answer.x));
            solution.objective = Some(primal.objective(&answer.y));
            solution.x = answer.y;
        }
        solution
    }

    /// A variable is at the bound whose multiplier is basic, and is basic if there is none.
    ///
    /// A basic row of the dual leaves its column at zero. Unless the column may rest there, the
    /// result does not fit the point, and is only a start.
    fn complement(&self, primal: &Lp, dual: &Basis, multipliers: &[f64]) -> Basis {
        let mut statuses = vec![BasisStatus::Basic; primal.rows()];
        statuses.extend(dual.rows.iter().zip(primal.column_bounds().iter()).map(
            |(&row, bounds)| match row {
                BasisStatus::Basic if bounds.1 == 0.0 => BasisStatus::Upper,
                BasisStatus::Basic => BasisStatus::Zero.fitted(bounds),
                _ => BasisStatus::Basic,
            },
        ));
        for (k, &(origin, side)) in self.origins.iter().enumerate() {
            if dual.columns[k] == BasisStatus::Basic {
                let by_sign = Side::of_multiplier(primal.sense().sign() * multipliers[k]);
                statuses[origin as usize] = side.unwrap_or(by_sign).into();
            }
        }
        Basis { columns: statuses.split_off(primal.rows()), rows: statuses }
    }
}

/// Each finite bound with its side, and the range of its multiplier. Equal bounds share a free one.
fn multipliers(
    (lower, upper): (f64, f64),
    sign: f64,
) -> impl Iterator<Item = (Option<Side>, f64, (f64, f64))> {
    let towards =
        |sign: f64| if sign > 0.0 { (0.0, f64::INFINITY) } else { (f64::NEG_INFINITY, 0.0) };
    let both = if lower == upper {
        [Some((None, lower, (f64::NEG_INFINITY, f64::INFINITY))), None]
    } else {
        [
            Some((Some(Side::Lower), lower, towards(sign))),
            Some((Some(Side::Upper), upper, towards(-sign))),
        ]
    };
    both.into_iter().flatten().filter(|(_, bound, _)| bound.is_finite())
}
