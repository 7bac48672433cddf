//! Pivots and bound flips.

use lpbench_numerics::simd::{prefetch, vectorised};
use lpbench_numerics::sparse::{Entry, add_multiple};
use lpbench_numerics::{Side, dense};

use super::{Dictionary, Pivot};
use crate::lu::Purpose;
use crate::tolerances::{DENSE_ENTRIES_PER_OPERATION, FAR_BOUND, VARIABLES_PER_DENSE_OPERATION};

impl Dictionary<'_> {
    /// Computes the pivot column of variable `j`.
    pub fn compute_column(&mut self, j: usize) {
        self.factors.ftran(Purpose::Entering, &self.form.columns[j], &mut self.column);
    }

    /// Computes the products of the pivot's row of `B⁻¹` with the other rows.
    pub fn compute_row_products(&mut self) {
        self.factors.ftran_beside(&self.inverse_row, &self.column, &mut self.row_products);
    }

    /// Both of the above, in one pass over the factors where that is faster.
    pub fn compute_column_and_row_products(&mut self, j: usize) {
        let rhs = [&self.form.columns[j], &self.inverse_row[..]];
        self.factors.ftran_both(rhs, &mut self.column, &mut self.row_products);
    }

    /// Computes the pivot row of `position`, from the rows of `A` that it involves.
    pub fn compute_row(&mut self, position: usize) {
        self.compute_inverse_row(position);
        self.complete_row();
    }

    /// Computes the row of `B⁻¹` at `position`, and its weight.
    pub fn compute_inverse_row(&mut self, position: usize) {
        self.factors.btran_leaving(position, &mut self.inverse_row);
        self.row_weight = self.inverse_row.squared_norm();
    }

    /// Computes the pivot row from that row of `B⁻¹`.
    pub fn complete_row(&mut self) {
        self.sum_row();
        self.row_workspace.drain(&mut self.row, Entry::new);
    }

    /// Likewise for a dual pivot, which can do with [`Self::dense_row`] in place of a long packed one.
    pub fn complete_dual_row(&mut self) {
        if self.free_nonbasics > 0 {
            return self.complete_row();
        }
        self.is_row_dense = self.sum_row();
        match self.is_row_dense {
            true => self.row.clear(),
            false => self.row_workspace.drain(&mut self.row, Entry::new),
        }
    }

    /// Returns whether the row took so many operations that it was summed densely.
    fn sum_row(&mut self) -> bool {
        if std::mem::take(&mut self.is_row_dense) {
            self.row_workspace.clear();
        }
        let mut operations = 0;
        for weight in self.inverse_row.iter() {
            let row = self.movable.range(weight.index());
            prefetch(self.movable.items(), row.start as isize);
            operations += 1 + row.len();
        }
        let is_dense = VARIABLES_PER_DENSE_OPERATION * operations >= self.form.variables();
        self.row_workspace.combine(&self.movable, &self.inverse_row, is_dense);
        self.pricing_work += operations as u64;
        self.work += operations as u64;
        is_dense
    }

    /// The pivot row by variable, if it has not been packed.
    pub fn dense_row(&self) -> Option<&[f64]> {
        self.is_row_dense.then(|| &self.row_workspace.values()[..self.form.variables()])
    }

    /// What a pass over the pivot row costs.
    pub fn row_cost(&self) -> usize {
        self.dense_row().map_or(self.row.len(), |row| row.len() / DENSE_ENTRIES_PER_OPERATION)
    }

    /// Computes the products of the pivot column with the other columns, over the variables of a
    /// reference set. That part of the pivot column is left in `self.rhs`.
    pub fn compute_column_products(&mut self, is_reference: &[bool]) {
        self.rhs.refill(
            self.column
                .iter()
                .map(|&entry| (entry, is_reference[self.basic[entry.index()] as usize])),
        );
        self.factors.btran(&self.rhs, &mut self.solved);
    }

    /// Points the free variables of the pivot row the way that brings its basic variable back from
    /// beyond its bound on `side`.
    pub fn turn_free_variables(&mut self, side: Side) {
        if self.free_nonbasics > 0 {
            for entry in self.row.iter().filter(|entry| self.form.is_free(entry.index())) {
                self.direction[entry.index()] = (side.outward() * entry.value).signum();
            }
        }
    }

    /// The pivot where the computed column and row meet.
    pub fn pivot_at(&self, position: usize, entering: usize, side: Side) -> Pivot {
        let (in_column, in_row) = (self.column.value_at(position), self.row.value_at(entering));
        Pivot { entering, position, side, in_column, in_row }
    }

    /// The pivot of the computed row for an exchange that moves no value, and so needs no column.
    pub fn pivot_in_row(&mut self, position: usize, entering: usize, side: Side) -> Pivot {
        self.column.clear();
        let in_column = self.factors.half_ftran(&self.form.columns[entering]);
        Pivot { entering, position, side, in_column, in_row: self.row.value_at(entering) }
    }

    /// The pivot of the computed column for an exchange that moves no reduced cost, and so needs no row.
    pub fn pivot_in_column(&mut self, position: usize, entering: usize, side: Side) -> Pivot {
        self.row.clear();
        let in_row = self.factors.half_btran(position);
        Pivot { entering, position, side, in_column: self.column.value_at(position), in_row }
    }

    /// Does the exchange whose column and row have been computed.
    pub fn exchange(&mut self, pivot: Pivot) {
        let Pivot { entering, position, side, .. } = pivot;
        let leaving = self.basic[position] as usize;
        let bound = self.basics[position].bound(side);
        let primal_step = (self.basics[position].value - bound) / pivot.in_column;
        let dual_step = self.reduced[entering] / pivot.in_row;
        self.shift_basics(primal_step);
        if self.is_row_dense {
            let (reduced, row) = (&mut self.reduced[..], self.row_workspace.values());
            vectorised(
                #[inline(always)]
                || dense::add_multiple(reduced, -dual_step, row),
            );
        } else {
            add_multiple(&mut self.reduced, -dual_step, &self.row);
        }

        self.make_nonbasic(leaving, side);
        self.value[leaving] = bound;
        self.reduced[leaving] = -dual_step;
        self.make_basic(entering, position);
        self.basics[position].value += primal_step;
        self.factors.update(position, pivot.in_column);
        self.work += self.row_cost() as u64;
    }

    /// Moves variable `j`, whose column has been computed, to its other bound.
    pub fn flip(&mut self, j: usize) {
        let step = self.cross_over(j);
        self.shift_basics(step);
    }

    /// Moves all of `variables` to their other bounds with one solve, which `self.solved` keeps.
    pub fn flip_all(&mut self, variables: &[u32]) {
        self.flipped_columns.clear();
        for j in variables.iter().map(|&j| j as usize) {
            let step = self.cross_over(j);
            self.flipped_columns.extend(
                self.form.columns[j]
                    .iter()
                    .map(|entry| Entry::new(entry.index(), step * entry.value)),
            );
        }
        self.factors.ftran(Purpose::Flips, &self.flipped_columns, &mut self.solved);
        self.solved.iter().for_each(|entry| self.basics[entry.index()].value -= entry.value);
    }

    /// Puts `j` at its other bound and returns the step. The basic values do not follow.
    pub fn cross_over(&mut self, j: usize) -> f64 {
        let bound = self.far_end(j);
        self.direction[j] = -self.direction[j];
        bound - std::mem::replace(&mut self.value[j], bound)
    }

    /// Flips the variables with two bounds whose reduced costs are wrong by more than `allowance`,
    /// and says if there were any.
    pub fn flip_misplaced(&mut self, allowance: f64) -> bool {
        let mut has_flipped = false;
        for j in 0..self.form.variables() {
            if self.cost_violation(j) > allowance && self.widths[j] < FAR_BOUND {
                self.cross_over(j);
                has_flipped = true;
            }
        }
        if has_flipped {
            self.compute_primal();
        }
        self.work += self.form.variables() as u64;
        has_flipped
    }

    /// Moves the basic values as `step` along the pivot column does.
    pub fn shift_basics(&mut self, step: f64) {
        let basics = &mut self.basics[..];
        self.column.iter().for_each(|entry| basics[entry.index()].value -= step * entry.value);
        self.work += self.column.len() as u64;
        self.is_fresh = false;
    }
}
