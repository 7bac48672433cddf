//! Solves that visit only the nonzeros of their results.

use lpbench_numerics::sparse::{Entry, dot};

use super::Factors;
use crate::packed::Packed;
use crate::tolerances::NEGLIGIBLE;

impl Factors {
    pub(super) fn sparse_ftran(&mut self, rhs: &[Entry], keeps_spike: bool, x: &mut Packed) {
        self.solve_with_l(rhs);
        if keeps_spike {
            self.workspace.copy(&mut self.spike, Entry::new);
        }
        self.solve_with_u(x);
    }

    pub(super) fn sparse_btran(&mut self, rhs: &[Entry], keeps_row: bool, y: &mut Packed) {
        self.solve_with_u_transposed(rhs);
        if keeps_row {
            let inverse_diagonal = &self.inverse_diagonal[..];
            self.workspace.copy(&mut self.inverse_row, |slot, value| {
                Entry::new(slot, if inverse_diagonal[slot] == 0.0 { 0.0 } else { value })
            });
        }
        self.solve_with_l_transposed(y);
    }

    fn solve_with_l(&mut self, rhs: &[Entry]) {
        let workspace = &mut self.workspace;
        for entry in rhs {
            workspace.add(self.slot_of_row[entry.index()] as usize, entry.value);
        }
        workspace.sweep_up(&self.l_columns, self.l_slots.clone());
        for (update, &old) in self.retired.iter().enumerate() {
            let value = workspace.take(old as usize)
                + dot(&self.row_operations[update], workspace.values());
            if value.abs() > NEGLIGIBLE {
                workspace.add(self.rows + update, value);
            }
        }
        workspace.work += (self.row_operations.size() + self.retired.len()) as u64;
        self.overhead += self.row_operations.size() + 3 * self.retired.len();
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
        for (update, &old) in self.retired.iter().enumerate().rev() {
            let value = workspace.take(self.rows + update);
            workspace.take(old as usize);
            if value.abs() > NEGLIGIBLE {
                workspace.add(old as usize, value);
                workspace.add_multiple(value, &self.row_operations[update]);
                workspace.work += self.row_operations.len(update) as u64;
            }
        }
        workspace.work += self.retired.len() as u64;
        workspace.sweep_down(&self.l_rows, self.l_slots.clone(), self.l_slots.start);
        let pivots = &self.pivots[..];
        workspace.drain(y, |slot, value| Entry::new(pivots[slot].row as usize, value));
        let added = self.spike_entries + self.row_operations.size();
        self.overhead += added * y.len() / self.rows.max(1) + 2 * self.retired.len();
    }
}
