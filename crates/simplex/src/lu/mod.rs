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

mod basis;
mod buckets;
mod completion;
mod dense_solve;
mod factorize;
mod lanes;
mod markowitz;
mod singletons;
mod solve;
mod sparse_solve;
mod streams;
#[cfg(test)]
mod tests;

use std::ops::Range;

use lpbench_numerics::sparse::{Entry, Lists};

use crate::packed::Packed;
use crate::tolerances::{MARKOWITZ_GROWTH, MARKOWITZ_THRESHOLD, STRICTEST_MARKOWITZ_THRESHOLD};
use crate::workspace::Workspace;
use basis::Pivot;
pub use basis::{BasisMatrix, Singular};
pub use completion::complete;
pub use lanes::Lanes;
use markowitz::Nucleus;
use singletons::Singletons;
use streams::Streams;

/// What an FTRAN is for. Solves with one purpose tend to have results of like density.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// The column that may enter at the next update.
    Entering,
    RowProducts,
    Flips,
    Values,
}

const PURPOSES: usize = Purpose::Values as usize + 1;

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
    /// Room for `u_columns` without the rows that are left out.
    spare_columns: Lists<Entry>,
    inverse_diagonal: Vec<f64>,
    /// For each update, the slot that it retired and the multipliers of its row operation.
    retired: Vec<u32>,
    row_operations: Lists<Entry>,
    /// The same operations by the slots that they read, as the columns of a unit triangle. They are
    /// listed only once a solve is sparse enough to want them.
    operation_columns: Lists<Entry>,
    listed_operations: usize,

    /// The entering column before the solve with `U`, and the leaving row after it.
    spike: Packed,
    inverse_row: Packed,
    /// Room for the row products, packed and by position. The latter is zero between solves.
    products: Packed,
    scattered: Vec<f64>,

    /// The operations that the solves since the factorisation would have saved with fresh factors.
    overhead: usize,
    spike_entries: usize,

    /// The recent share of nonzeros in the result, for each purpose of an FTRAN.
    densities: [f64; PURPOSES],
    streams: Streams,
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
            spare_columns: Lists::default(),
            u_columns: Lists::with_capacity(slots, 4 * rows),
            u_rows: Lists::with_capacity(slots, 8 * rows),
            inverse_diagonal: Vec::with_capacity(slots),
            retired: Vec::with_capacity(most_updates),
            row_operations: Lists::with_capacity(most_updates, 2 * rows),
            operation_columns: Lists::default(),
            listed_operations: 0,
            spike: Packed::new(slots),
            inverse_row: Packed::new(slots),
            products: Packed::new(rows),
            scattered: vec![0.0; rows],
            overhead: 0,
            spike_entries: 0,
            densities: [0.0; PURPOSES],
            streams: Streams::default(),
            workspace: Workspace::new(slots),
            singletons: Singletons::default(),
            nucleus: Nucleus::default(),
            counts: Vec::new(),
        }
    }

    /// Trades sparsity for accuracy from the next factorisation on. False if none is left to trade.
    pub fn tighten(&mut self) -> bool {
        let before = self.threshold;
        self.threshold = STRICTEST_MARKOWITZ_THRESHOLD.min(MARKOWITZ_GROWTH * before);
        self.threshold > before
    }

    /// For fresh factors, the position of each slot.
    pub fn positions(&self) -> impl Iterator<Item = usize> + Clone {
        self.pivots.iter().map(|pivot| pivot.position as usize)
    }

    /// Says that the basis's columns have been put in the order of [`Self::positions`].
    pub fn take_slots_as_positions(&mut self) {
        for ((slot, pivot), own) in (0..).zip(&mut self.pivots).zip(&mut self.slot_of_position) {
            (pivot.position, *own) = (slot, slot);
        }
    }

    /// Has every FTRAN with these fresh factors pass over the unit columns at some positions, and
    /// give zero there. A BTRAN stays right if its right-hand side is zero there.
    pub fn leave_out(&mut self, is_left_out: impl Fn(usize) -> bool) {
        let units = self.pivots[..self.first_structural].iter().zip(&mut self.inverse_diagonal);
        for (_, inverse) in units.filter(|(unit, _)| is_left_out(unit.position as usize)) {
            *inverse = 0.0;
        }
        let is_kept = |entry: &&Entry| self.inverse_diagonal[entry.index()] != 0.0;
        self.spare_columns.clear();
        for slot in 0..self.rows {
            self.spare_columns.append(self.u_columns[slot].iter().filter(is_kept).copied());
        }
        self.workspace.work += (self.rows + self.u_columns.size()) as u64;
        std::mem::swap(&mut self.u_columns, &mut self.spare_columns);
        self.streams.invalidate();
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

    /// Puts the column of the last [`Self::ftran`] for [`Purpose::Entering`] at `position`, which was that of the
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
        self.u_columns[old].iter_mut().for_each(|entry| entry.value = 0.0);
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
}
