//! What the LP's data excuse in a residual.
//!
//! The primal and the dual are measured alike. Each is a [`System`] of *lines* (the rows, or the
//! reduced costs) over *variables* (`x`, or `y`).

use std::collections::VecDeque;

use super::line::entries;
use super::sum::Sum;
use crate::Matrix;
use crate::tolerances::{
    BACKED_GROWTH, BACKING_PASSES, LARGEST_SCALE, LEAST_SCALE, ROUNDING, SMALL_UNITS, TOLERANCE,
    UNBACKED_TERMS,
};

/// A claimant's values, with the matrix that they multiply and the sizes that the data give.
pub(super) struct System<'a> {
    /// The matrix compressed by line, and by variable.
    pub lines: &'a Matrix,
    pub variables: &'a Matrix,
    pub values: &'a [f64],
    /// The size of each line's own bound or cost, and of each variable's bound. Zero for none.
    pub line_sizes: Vec<f64>,
    pub variable_sizes: Vec<f64>,
}

/// The yardstick for one residual.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    /// The residual may be [`TOLERANCE`] times this,
    size: f64,
    /// and this much more, which rounding explains.
    rounding: f64,
}

impl Scale {
    /// `unit` is the size that the data alone suggest, `terms` the size of the claimant's terms,
    /// and `backed` the largest part of one that the data call for.
    fn new(unit: f64, backed: f64, terms: f64) -> Self {
        let unit = if unit > 0.0 { unit.min(1.0) } else { 1.0 };
        let excusable = (UNBACKED_TERMS * unit).max(BACKED_GROWTH * backed);
        Scale {
            size: backed.clamp((SMALL_UNITS * unit).clamp(LEAST_SCALE, 1.0), LARGEST_SCALE),
            rounding: ROUNDING * terms.min(excusable),
        }
    }

    /// The figure that must not exceed [`TOLERANCE`].
    pub fn error(self, residual: f64) -> f64 {
        residual / self.size.max(self.rounding / TOLERANCE)
    }

    /// A residual of either sign, or zero if rounding explains it.
    pub fn beyond_rounding(self, residual: f64) -> f64 {
        if residual.abs() <= self.rounding { 0.0 } else { residual }
    }
}

/// The yardsticks for all residuals of a [`System`].
pub(super) struct Scales {
    pub lines: Vec<Scale>,
    pub variables: Vec<Scale>,
}

impl System<'_> {
    /// `sums` are the lines at the claimant's values. `explained` is a further size, for each
    /// variable, up to which its value needs no backing by a line.
    pub fn scales(&self, sums: &[Sum], explained: impl Fn(usize) -> f64) -> Scales {
        let (units, backed) = (self.units(), self.backed_sizes(explained));
        let line = |(line, sum): (usize, &Sum)| {
            let (mut unit, mut largest) = (self.line_sizes[line], self.line_sizes[line]);
            for (k, a) in entries(self.lines, line) {
                unit = unit.max(a.abs() * if units[k] > 0.0 { units[k] } else { 1.0 });
                largest = largest.max(a.abs() * backed[k]);
            }
            Scale::new(unit, largest, sum.size)
        };
        let variable = |(k, value): (usize, &f64)| Scale::new(units[k], backed[k], value.abs());
        Scales {
            lines: sums.iter().enumerate().map(line).collect(),
            variables: self.values.iter().enumerate().map(variable).collect(),
        }
    }

    /// For each variable, the largest size at which it would meet its own bound, or make up that of
    /// a line by itself. Zero if the data are silent. These follow any change of units.
    fn units(&self) -> Vec<f64> {
        let unit = |(k, &own): (usize, &f64)| {
            let by_lines = entries(self.variables, k).map(|(i, a)| self.line_sizes[i] / a.abs());
            by_lines.fold(own, f64::max)
        };
        self.variable_sizes.iter().enumerate().map(unit).collect()
    }

    /// The part of each value that the data call for.
    ///
    /// It starts as the variable's bound, and spreads through the lines: a term is backed in the
    /// same share as the terms that it balances. So a timestamp backs the times that follow it, but
    /// two large terms that only balance each other back nothing.
    fn backed_sizes(&self, explained: impl Fn(usize) -> f64) -> Vec<f64> {
        let own =
            |(k, value): (usize, &f64)| value.abs().min(self.variable_sizes[k].max(explained(k)));
        let mut backed: Vec<f64> = self.values.iter().enumerate().map(own).collect();
        let mut queue: VecDeque<usize> = (0..self.line_sizes.len()).collect();
        let mut is_queued = vec![true; queue.len()];
        let mut work_left = BACKING_PASSES * (self.lines.nnz() + queue.len());

        while let Some(line) = queue.pop_front().filter(|_| work_left > 0) {
            is_queued[line] = false;
            let shares = self.backed_shares(line, &backed);
            for (k, a) in entries(self.lines, line) {
                let size = self.values[k].abs() * shares[usize::from(a * self.values[k] < 0.0)];
                // Only a doubling is passed on, which ends the rounds of a circle.
                if size > 2.0 * backed[k] {
                    for (other, _) in entries(self.variables, k) {
                        if other != line && !std::mem::replace(&mut is_queued[other], true) {
                            queue.push_back(other);
                        }
                    }
                }
                backed[k] = backed[k].max(size);
                work_left = work_left.saturating_sub(1);
            }
        }
        backed
    }

    /// The shares in which a line backs its positive terms and its negative ones.
    fn backed_shares(&self, line: usize, backed: &[f64]) -> [f64; 2] {
        let (mut totals, mut backing) = ([0.0_f64; 2], [self.line_sizes[line]; 2]);
        for (k, a) in entries(self.lines, line) {
            let side = usize::from(a * self.values[k] < 0.0);
            totals[side] += (a * self.values[k]).abs();
            backing[1 - side] += a.abs() * backed[k];
        }
        let total = totals[0].max(totals[1]).max(f64::MIN_POSITIVE);
        backing.map(|backing| if total.is_finite() { (backing / total).min(1.0) } else { 0.0 })
    }
}
