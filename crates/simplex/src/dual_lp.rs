//! Solves the dual in place of an LP whose basis would be far larger than the dual's.
//!
//! Both the cost of a pivot and the number of pivots go with the number of rows.

use lpbench_model::{Lp, Matrix, Sense, Solution, Status};

use crate::tolerances::{DUAL_LEAST_GAIN, DUAL_LEAST_ROWS};

/// A column with one entry and at most one bound is only a bound in the dual. The others are rows.
pub fn is_favoured(lp: &Lp) -> bool {
    let is_row = |&(j, (lower, upper)): &(usize, (f64, f64))| {
        lp.column(j).0.len() > 1 || (upper - lower).is_finite()
    };
    let dual_rows = || lp.column_bounds().iter().enumerate().filter(is_row).count();
    lp.rows() >= DUAL_LEAST_ROWS && lp.rows() > DUAL_LEAST_GAIN * dual_rows()
}

/// The LP over the multipliers of all finite bounds, with the rows `Aᵀy + d = c`.
pub struct DualLp {
    pub lp: Lp,
    /// The original's row for each of the leading columns, which make up `y`.
    rows: Vec<usize>,
}

impl DualLp {
    pub fn new(primal: &Lp) -> Option<Self> {
        let by_row = primal.matrix().to_csr();
        let sign = primal.sense().sign();
        let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
        let (mut cost, mut bounds, mut rows) = (Vec::new(), Vec::new(), Vec::new());
        let mut add = |range: (f64, f64), entries: (&[u32], &[f64])| {
            for (bound, signs) in multipliers(range, sign) {
                indices.extend_from_slice(entries.0);
                values.extend_from_slice(entries.1);
                starts.push(indices.len() as u32);
                cost.push(bound);
                bounds.push(signs);
            }
            cost.len()
        };
        for (i, (range, row)) in primal.row_bounds().iter().zip(by_row.outer_iterator()).enumerate()
        {
            rows.resize(add(range, (row.indices(), row.data())), i);
        }
        for (j, range) in primal.column_bounds().iter().enumerate() {
            add(range, (&[j as u32], &[1.0]));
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
        Some(DualLp { lp: lp.ok()?, rows })
    }

    /// The point of `primal` that an answer to the dual stands for. A ray is not carried over.
    pub fn restore(&self, primal: &Lp, answer: Solution) -> Solution {
        let mut solution = Solution::new(answer.status);
        solution.iterations = answer.iterations;
        if !matches!(answer.status, Status::Infeasible | Status::Unbounded)
            && answer.y.len() == primal.columns()
        {
            solution.y = vec![0.0; primal.rows()];
            self.rows.iter().zip(&answer.x).for_each(|(&row, value)| solution.y[row] += value);
            solution.objective = Some(primal.objective(&answer.y));
            solution.x = answer.y;
        }
        solution
    }
}

/// Each finite bound, with the range of its multiplier. Equal bounds share a free one.
fn multipliers((lower, upper): (f64, f64), sign: f64) -> impl Iterator<Item = (f64, (f64, f64))> {
    let towards =
        |sign: f64| if sign > 0.0 { (0.0, f64::INFINITY) } else { (f64::NEG_INFINITY, 0.0) };
    let both = if lower == upper {
        [Some((lower, (f64::NEG_INFINITY, f64::INFINITY))), None]
    } else {
        [Some((lower, towards(sign))), Some((upper, towards(-sign)))]
    };
    both.into_iter().flatten().filter(|(bound, _)| bound.is_finite())
}
