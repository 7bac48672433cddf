//! The sparse LU factors of a basis, with Forrest-Tomlin updates.
//!
//! Each pivot has a *slot*, its place in the order of elimination:
//!
//! ```text
//! | logicals | column singletons | row singletons | nucleus | one for each update |
//! ```
//!
//! In slot order, `Rₖ ⋯ R₁ L⁻¹ B = U D`. `L` and `U` are unit triangles, `D` is diagonal, and `L`
//! has entries for row singletons and the nucleus alone. An update retires the slot of the leaving
//! column, appends a slot for the entering one, and adds the row operation `Rₖ` that keeps `U`
//! triangular. Entries that point at a retired slot stay where they are: its zero in `D⁻¹`
//! discards whatever they put there.

mod assemble;
mod buckets;
mod markowitz;
mod singletons;
#[cfg(test)]
mod tests;

use std::ops::Range;

use crate::sparse::{Entry, Lists, Packed, dot};
use crate::tolerances::{MARKOWITZ_THRESHOLD, NEGLIGIBLE, STRICTEST_MARKOWITZ_THRESHOLD};
use crate::workspace::Workspace;
use markowitz::Nucleus;
use singletons::Singletons;

/// Where a pivot sits in the basis matrix.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pivot {
    pub row: u32,
    pub position: u32,
}

/// The basis is singular. It is not once each of these positions holds the logical of its row.
#[derive(Clone, Debug, PartialEq)]
pub struct Singular(pub Vec<Pivot>);

/// The columns of a basis matrix: `columns[basic[position]]`.
#[derive(Clone, Copy)]
pub struct BasisMatrix<'a> {
    pub columns: &'a Lists<Entry>,
    pub basic: &'a [u32],
}

impl<'a> BasisMatrix<'a> {
    #[inline]
    fn column(self, position: usize) -> &'a [Entry] {
        &self.columns[self.basic[position] as usize]
    }
}

/// A factorised basis matrix `B`, whose columns are numbered by *position*.
#[derive(Clone, Debug)]
pub struct Factors {
    rows: usize,
    most_updates: usize,
    threshold: f64,

    pivots: Vec<Pivot>,
    slot_of_row: Vec<u32>,
    slot_of_position: Vec<u32>,
    /// The slots before this one have no entries in `U`.
    first_structural: usize,
    /// The slots that have entries in `L`.
    l_slots: Range<usize>,

    l_columns: Lists<Entry>,
    l_rows: Lists<Entry>,
    u_columns: Lists<Entry>,
    u_rows: Lists<Entry>,
    inverse_diagonal: Vec<f64>,
    /// For each update, the slot that it retired and the multipliers of its row operation.
    retired: Vec<u32>,
    row_operations: Lists<Entry>,

    /// The entering column before the solve with `U`, and the leaving row after it.
    spike: Packed,
    inverse_row: Packed,

    /// The operations that the solves since the factorisation would have saved with fresh factors.
    overhead: usize,
    spike_entries: usize,

    workspace: Workspace,
    singletons: Singletons,
    nucleus: Nucleus,
    counts: Vec<u32>,
}

impl Factors {
    /// Room for a basis of `rows` rows and `most_updates` updates between factorisations.
    pub fn new(rows: usize, most_updates: usize) -> Self {
        let slots = rows + most_updates;
        Factors {
            rows,
            most_updates,
            threshold: MARKOWITZ_THRESHOLD,
            pivots: Vec::with_capacity(slots),
            slot_of_row: vec![0; rows],
            slot_of_position: vec![0; rows],
            first_structural: 0,
            l_slots: 0..0,
            l_columns: Lists::default(),
            l_rows: Lists::default(),
            u_columns: Lists::with_capacity(slots, 4 * rows),
            u_rows: Lists::with_capacity(slots, 8 * rows),
            inverse_diagonal: Vec::with_capacity(slots),
            retired: Vec::with_capacity(most_updates),
            row_operations: Lists::with_capacity(most_updates, 2 * rows),
            spike: Packed::new(slots),
            inverse_row: Packed::new(slots),
            overhead: 0,
            spike_entries: 0,
            workspace: Workspace::new(slots),
            singletons: Singletons::default(),
            nucleus: Nucleus::default(),
            counts: Vec::new(),
        }
    }

    /// Factorises `basis` afresh. After an error the factors are unusable until a call succeeds.
    pub fn factorize(&mut self, basis: BasisMatrix<'_>) -> Result<(), Singular> {
        self.workspace.work += self.singletons.peel(basis);
        self.nucleus.load(basis, &self.singletons);
        let outcome = self.nucleus.eliminate(self.threshold);
        self.workspace.work += self.nucleus.work;
        outcome?;
        self.assemble(basis);
        Ok(())
    }

    /// Trades sparsity for accuracy from the next factorisation on. False if none is left to trade.
    pub fn tighten(&mut self) -> bool {
        let before = self.threshold;
        self.threshold = STRICTEST_MARKOWITZ_THRESHOLD.min(3.0 * before);
        self.threshold > before
    }

    pub fn updates(&self) -> usize {
        self.retired.len()
    }

    pub fn is_full(&self) -> bool {
        self.updates() == self.most_updates
    }

    pub fn overhead(&self) -> u64 {
        self.overhead as u64
    }

    /// The operations done since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.workspace.work)
    }

    /// Solves `B x = rhs`. Repeated indices in `rhs` add up.
    pub fn ftran(&mut self, rhs: impl IntoIterator<Item = Entry>, x: &mut Packed) {
        self.solve_with_l(rhs);
        self.solve_with_u(x);
    }

    /// [`Self::ftran`] of a column that may enter the basis.
    pub fn ftran_entering(&mut self, column: &[Entry], x: &mut Packed) {
        self.solve_with_l(column.iter().copied());
        self.workspace.copy(&mut self.spike, Entry::new);
        self.solve_with_u(x);
    }

    /// Solves `Bᵀ y = rhs`.
    pub fn btran(&mut self, rhs: impl IntoIterator<Item = Entry>, y: &mut Packed) {
        self.solve_with_u_transposed(rhs);
        self.solve_with_l_transposed(y);
    }

    /// [`Self::btran`] of the unit vector of a position that may leave the basis.
    pub fn btran_leaving(&mut self, position: usize, y: &mut Packed) {
        self.solve_with_u_transposed([Entry::new(position, 1.0)]);
        let inverse_diagonal = &self.inverse_diagonal[..];
        self.workspace.copy(&mut self.inverse_row, |slot, value| {
            Entry::new(slot, if inverse_diagonal[slot] == 0.0 { 0.0 } else { value })
        });
        self.solve_with_l_transposed(y);
    }

    /// Puts the column of the last [`Self::ftran_entering`] at `position`, which was that of the
    /// last [`Self::btran_leaving`]. `pivot` is the solved column's entry there.
    pub fn update(&mut self, position: usize, pivot: f64) {
        debug_assert!(!self.is_full());
        let old = self.slot_of_position[position] as usize;
        let new = self.pivots.len();
        let old_diagonal = 1.0 / self.inverse_diagonal[old];
        let inverse_diagonal = self.inverse_diagonal[old] / pivot;
        let is_kept = |entry: &&Entry| entry.index() != old;

        let multipliers = self.inverse_row.iter().filter(is_kept);
        self.row_operations
            .append(multipliers.map(|e| Entry::new(e.index(), e.value * old_diagonal)));
        self.retired.push(old as u32);
        self.u_columns.empty(old);
        self.u_rows.empty(old);
        self.inverse_diagonal[old] = 0.0;

        let column = self.spike.iter().filter(is_kept);
        self.u_columns.append(column.map(|e| Entry::new(e.index(), e.value * inverse_diagonal)));
        for entry in &self.u_columns[new] {
            self.u_rows.push(entry.index(), Entry::new(new, entry.value));
        }
        self.u_rows.append([]);
        self.spike_entries += self.spike.len();
        self.inverse_diagonal.push(inverse_diagonal);
        self.pivots.push(self.pivots[old]);
        self.slot_of_position[position] = new as u32;
        self.workspace.work += (2 * self.spike.len() + self.inverse_row.len()) as u64;
    }

    fn solve_with_l(&mut self, rhs: impl IntoIterator<Item = Entry>) {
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

    fn solve_with_u_transposed(&mut self, rhs: impl IntoIterator<Item = Entry>) {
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
