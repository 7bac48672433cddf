//! Solves that visit only the nonzeros of their results.

use lpbench_numerics::sparse::{Entry, dot};

use super::Factors;
use crate::packed::Packed;
use crate::tolerances::{NEGLIGIBLE, ROWS_PER_SCAN, SPARSE_VISIT_COST};

impl Factors {
    /// `density` is the share of nonzeros that the result is expected to have.
    pub(super) fn sparse_ftran(
        &mut self,
        rhs: &[Entry],
        density: f64,
        keeps_spike: bool,
        x: &mut Packed,
    ) {
        self.solve_with_l(rhs);
        self.apply_operations(density);
        if keeps_spike {
            self.workspace.copy(&mut self.spike);
        }
        self.solve_with_u(x);
    }

    /// The half of an FTRAN that an update needs, after [`Self::btran_leaving`]. Returns the pivot.
    pub fn half_ftran(&mut self, entering: &[Entry]) -> f64 {
        self.solve_with_l(entering);
        self.apply_operations(self.spike.len() as f64 / self.rows as f64);
        let pivot = dot(&self.inverse_row, self.workspace.values());
        self.workspace.drain(&mut self.spike, Entry::new);
        pivot
    }

    /// Likewise half a BTRAN, after an FTRAN of the entering column.
    pub fn half_btran(&mut self, position: usize) -> f64 {
        self.solve_with_u_transposed(&[Entry::new(position, 1.0)]);
        self.clear_retired(self.inverse_row.len());
        let pivot = dot(&self.spike, self.workspace.values());
        self.workspace.drain(&mut self.inverse_row, Entry::new);
        pivot
    }

    fn apply_operations(&mut self, density: f64) {
        let by_rows = self.row_operations.size() + 3 * self.retired.len();
        let visits = density * (SPARSE_VISIT_COST * self.rows as f64 + by_rows as f64);
        let by_columns = visits as usize + self.rows / ROWS_PER_SCAN;
        if by_columns < by_rows {
            self.apply_operations_by_columns();
            self.overhead += (density * by_rows as f64) as usize;
        } else {
            self.apply_operations_by_rows();
            self.overhead += by_rows;
        }
    }

    pub(super) fn sparse_btran(&mut self, rhs: &[Entry], keeps_row: bool, y: &mut Packed) {
        self.solve_with_u_transposed(rhs);
        self.clear_retired(self.inverse_row.len());
        if keeps_row {
            self.workspace.copy(&mut self.inverse_row);
        }
        self.solve_with_l_transposed(y);
    }

    fn solve_with_l(&mut self, rhs: &[Entry]) {
        let workspace = &mut self.workspace;
        for entry in rhs {
            workspace.add(self.slot_of_row[entry.index()] as usize, entry.value);
        }
        workspace.sweep_up(&self.l_columns, self.l_slots.clone());
    }

    fn apply_operations_by_rows(&mut self) {
        let workspace = &mut self.workspace;
        for (update, &old) in self.retired.iter().enumerate() {
            let value = workspace.take(old as usize)
                + dot(&self.row_operations[update], workspace.values());
            if value.abs() > NEGLIGIBLE {
                workspace.add(self.rows + update, value);
            }
        }
        workspace.work += (self.row_operations.size() + self.retired.len()) as u64;
    }

    fn apply_operations_by_columns(&mut self) {
        let columns = &mut self.operation_columns;
        if columns.count() == 0 {
            columns.reset(std::iter::repeat_n(0, self.rows + self.most_updates));
        }
        for update in
            std::mem::replace(&mut self.listed_operations, self.retired.len())..self.retired.len()
        {
            let new = self.rows + update;
            columns.push(self.retired[update] as usize, Entry::new(new, -1.0));
            for entry in &self.row_operations[update] {
                columns.push(entry.index(), Entry::new(new, -entry.value));
            }
        }
        self.workspace.sweep_up(columns, 0..self.pivots.len());
        self.workspace.keep_only(&self.inverse_diagonal);
    }

    /// Discards what stale entries have put in retired slots, among about so many `nonzeros`.
    fn clear_retired(&mut self, nonzeros: usize) {
        if self.retired.len() > nonzeros + self.rows / ROWS_PER_SCAN {
            return self.workspace.keep_only(&self.inverse_diagonal);
        }
        for &slot in &self.retired {
            self.workspace.take(slot as usize);
        }
        self.workspace.work += self.retired.len() as u64;
        self.overhead += 2 * self.retired.len();
    }

    fn solve_with_u(&mut self, x: &mut Packed) {
        self.workspace.sweep_down(&self.u_columns, self.first_structural..self.pivots.len(), 0);
        let (pivots, inverse_diagonal) = (&self.pivots[..], &self.inverse_diagonal[..]);
        self.workspace.drain(x, |slot, value| {
            Entry::new(pivots[slot].position as usize, value * inverse_diagonal[slot])
        });
        self.overhead += self.spike_entries * x.len() / self.rows.max(1);
    }

    fn solve_with_u_transposed(&mut self, rhs: &[Entry]) {
        for entry in rhs {
            let slot = self.slot_of_position[entry.index()] as usize;
            self.workspace.add(slot, entry.value * self.inverse_diagonal[slot]);
        }
        self.workspace.sweep_up(&self.u_rows, 0..self.pivots.len());
    }

    fn solve_with_l_transposed(&mut self, y: &mut Packed) {
        let workspace = &mut self.workspace;
        let mut end = self.pivots.len();
        while let Some(slot) = workspace.last_mark(self.rows..end) {
            let (update, value) = (slot - self.rows, workspace.take(slot));
            if value.abs() > NEGLIGIBLE {
                workspace.add(self.retired[update] as usize, value);
                workspace.add_multiple(value, &self.row_operations[update]);
                workspace.work += 1 + self.row_operations.len(update) as u64;
            }
            end = slot;
        }
        workspace.sweep_down(&self.l_rows, self.l_slots.clone(), self.l_slots.start);
        let pivots = &self.pivots[..];
        workspace.drain(y, |slot, value| Entry::new(pivots[slot].row as usize, value));
        let added = self.spike_entries + self.row_operations.size();
        self.overhead += added * y.len() / self.rows.max(1);
    }
}
