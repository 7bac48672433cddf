//! The standard inequality form of Vanderbei's book, and the way back from it.

use crate::{Bounds, Lp, Matrix, Sense, Solution, Status};

/// An LP rewritten as `max cᵀx` subject to `Ax ≤ b` and `x ≥ 0`, as in section 22.4 of Vanderbei's
/// *Linear Programming: Foundations and Extensions*.
///
/// Each column is shifted to its lower bound. The rows are then `−Ax ≤ −lower`, `Ax ≤ upper` and
/// `x ≤ u − l`, in that order, each where its bound is finite; so an equation becomes two rows.
/// The book drops LPs with an infinite lower bound. Here such a column is measured down from its
/// upper bound, or split in two if it is free.
///
/// ```
/// use lpbench_model::{LpBuilder, Sense, Solution, StandardForm, Status, verify};
///
/// let mut builder = LpBuilder::new(Sense::Minimize);
/// let x = builder.column(3.0, 1.0..);
/// builder.row([(x, 2.0)], 4.0..);
/// let lp = builder.build()?;
///
/// // max −3x − 3 subject to −2x ≤ −2
/// let form = StandardForm::new(&lp).expect("the bounds are consistent");
/// let mut answer = Solution::new(Status::Optimal);
/// (answer.x, answer.y) = (vec![1.0], vec![1.5]);
/// assert!(verify(form.lp(), &answer, Some(-6.0)).verified);
/// assert!(verify(&lp, &form.restore(answer), Some(6.0)).verified);
/// # Ok::<(), lpbench_model::InvalidLp>(())
/// ```
#[derive(Clone, Debug)]
pub struct StandardForm<'a> {
    original: &'a Lp,
    lp: Lp,
    /// The original's columns where `x = 0`.
    anchors: Vec<f64>,
    /// For each column, the original's column and the sign with which it enters that.
    columns: Vec<(usize, f64)>,
    /// The same for each row, up to the first that stands for a column's upper bound.
    rows: Vec<(usize, f64)>,
}

impl<'a> StandardForm<'a> {
    /// Converts `original`. There is no standard form if its bounds are contradictory, or if the
    /// shift of its columns overflows.
    pub fn new(original: &'a Lp) -> Option<Self> {
        if original.has_contradictory_bounds() {
            return None;
        }
        let (mut anchors, mut columns) = (Vec::new(), Vec::new());
        let mut activities = vec![0.0; original.rows()];
        for (j, (lower, upper)) in original.column_bounds().iter().enumerate() {
            let (anchor, signs): (f64, &[f64]) = match (lower.is_finite(), upper.is_finite()) {
                (true, _) => (lower, &[1.0]),
                (false, true) => (upper, &[-1.0]),
                (false, false) => (0.0, &[1.0, -1.0]),
            };
            anchors.push(anchor);
            columns.extend(signs.iter().map(|&sign| (j, sign)));
            let (rows, values) = original.column(j);
            rows.iter().zip(values).for_each(|(&i, a)| activities[i as usize] += a * anchor);
        }

        let (mut rows, mut b) = (Vec::new(), Vec::new());
        let Bounds { lower, upper } = original.row_bounds();
        let sides = [(-1.0, lower), (1.0, upper)].map(|(sign, bounds)| {
            let mut positions = vec![None; bounds.len()];
            for (i, bound) in bounds.iter().enumerate().filter(|(_, bound)| bound.is_finite()) {
                positions[i] = Some(b.len() as u32);
                rows.push((i, sign));
                b.push(sign * (bound - activities[i]));
            }
            (sign, positions)
        });

        let (mut starts, mut indices, mut entries) = (vec![0], Vec::new(), Vec::new());
        for &(j, column_sign) in &columns {
            let (rows, values) = original.column(j);
            for (row_sign, positions) in &sides {
                for (&i, a) in rows.iter().zip(values) {
                    if let Some(position) = positions[i as usize] {
                        indices.push(position);
                        entries.push(row_sign * column_sign * a);
                    }
                }
            }
            let width = original.column_bounds().upper[j] - original.column_bounds().lower[j];
            if width.is_finite() {
                indices.push(b.len() as u32);
                entries.push(1.0);
                b.push(width);
            }
            starts.push(u32::try_from(indices.len()).ok()?);
        }
        if b.iter().any(|b| !b.is_finite()) {
            return None;
        }

        let gain = -original.sense().sign();
        let lp = Lp::new(
            Sense::Maximize,
            gain * original.objective(&anchors),
            columns.iter().map(|&(j, sign)| gain * sign * original.cost()[j]).collect(),
            Matrix::new_csc((b.len(), columns.len()), starts, indices, entries),
            b.into_iter().map(|b| (f64::NEG_INFINITY, b)).collect(),
            columns.iter().map(|_| (0.0, f64::INFINITY)).collect(),
        );
        Some(StandardForm { original, lp: lp.ok()?, anchors, columns, rows })
    }

    /// The converted LP. It is maximised, `b` is its rows' upper bounds, and its objective is the
    /// original's, negated if that is minimised.
    pub fn lp(&self) -> &Lp {
        &self.lp
    }

    /// The original's objective, given that of the converted LP.
    pub fn objective(&self, converted: f64) -> f64 {
        -self.original.sense().sign() * converted
    }

    /// Writes the original's column values at the point `x`.
    pub fn values(&self, x: &[f64], values: &mut Vec<f64>) {
        values.clone_from(&self.anchors);
        gather(&self.columns, x, values);
    }

    /// Writes the change of the original's columns along the direction `x`.
    pub fn direction(&self, x: &[f64], direction: &mut Vec<f64>) {
        direction.clear();
        direction.resize(self.original.columns(), 0.0);
        gather(&self.columns, x, direction);
    }

    /// Writes the weight that `y` puts on each of the original's rows: that of its upper side less
    /// that of its lower side.
    pub fn multipliers(&self, y: &[f64], multipliers: &mut Vec<f64>) {
        multipliers.clear();
        multipliers.resize(self.original.rows(), 0.0);
        gather(&self.rows, y, multipliers);
    }

    /// Turns an answer to the converted LP into one to the original. Empty vectors stay empty.
    ///
    /// The answer follows the conventions of [`Solution`], so its duals are nonnegative and a
    /// Farkas ray is nonpositive.
    pub fn restore(&self, answer: Solution) -> Solution {
        let mut restored = Solution::new(answer.status);
        if answer.x.len() == self.lp.columns() && answer.status != Status::Infeasible {
            self.values(&answer.x, &mut restored.x);
            restored.objective = Some(self.original.objective(&restored.x));
        }
        if !answer.y.is_empty() || answer.status == Status::Optimal {
            self.multipliers(&answer.y, &mut restored.y);
            restored.y.iter_mut().for_each(|y| *y *= -self.original.sense().sign());
        }
        match answer.status {
            Status::Infeasible => self.multipliers(&answer.ray, &mut restored.ray),
            Status::Unbounded => self.direction(&answer.ray, &mut restored.ray),
            _ => {}
        }
        Solution { iterations: answer.iterations, message: answer.message, ..restored }
    }
}

/// Adds each of `values` to the entry of `sums` that it came from.
fn gather(origins: &[(usize, f64)], values: &[f64], sums: &mut [f64]) {
    origins.iter().zip(values).for_each(|(&(k, sign), value)| sums[k] += sign * value);
}
