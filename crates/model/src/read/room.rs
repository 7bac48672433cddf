//! The memory that a reading may take. It is counted before it is asked for, since a failed
//! allocation ends the process, and so does one that the system grants and cannot back.

use lpbench_console::text;

use super::error::{ReadError, ReadErrorKind, Result};
use crate::tolerances::{ENTRY_COPIES, ROW_BYTES, ROW_NUMBERS};

#[derive(Clone, Copy, Default)]
pub(super) struct Room {
    limit: u64,
    taken: u64,
}

impl Room {
    pub fn new(limit: u64) -> Self {
        Room { limit, taken: 0 }
    }

    pub fn left(self) -> u64 {
        self.limit.saturating_sub(self.taken)
    }

    /// What is left beside so many bytes.
    pub fn beside(mut self, bytes: u64) -> Result<Self> {
        self.take(bytes).map(|()| self)
    }

    fn take(&mut self, bytes: u64) -> Result<()> {
        self.taken = self.taken.saturating_add(bytes);
        if self.taken <= self.limit { Ok(()) } else { Err(self.exhausted()) }
    }

    /// A matrix entry whose number is an `N`.
    pub fn take_entry<N>(&mut self) -> Result<()> {
        self.take(ENTRY_COPIES * size_of::<(u32, u32, N)>() as u64)
    }

    /// A place in a list that may just have doubled.
    pub fn take_item<T>(&mut self) -> Result<()> {
        self.take(2 * size_of::<T>() as u64)
    }

    /// A named set of MPS, which is in a list and a table as a row is.
    pub fn take_set(&mut self) -> Result<()> {
        self.take(ROW_BYTES)
    }

    pub fn take_row<N>(&mut self, name: &str) -> Result<()> {
        self.take(ROW_BYTES + ROW_NUMBERS * size_of::<N>() as u64 + name.len() as u64)
    }

    pub fn take_constraint<N>(&mut self, label: &str) -> Result<()> {
        self.take(constraint_bytes::<N>() + label.len() as u64)
    }

    /// Refuses at once a text with far too many constraints, which a tiny archive can hold. The
    /// count is of relations, and a bound has two, so each counts for half a constraint.
    pub fn foresee_constraints(self, length: usize, count: impl FnOnce() -> usize) -> Result<()> {
        let each = constraint_bytes::<f64>() / 2;
        if length as u64 * each <= self.left() {
            return Ok(());
        }
        self.beside(count() as u64 * each).map(drop)
    }

    pub fn take_column<N>(&mut self, name: &str) -> Result<()> {
        self.take_row::<N>(name)
    }

    #[cold]
    fn exhausted(self) -> ReadError {
        let limit = text::memory(self.limit as f64);
        let cause = format!("it is too big to read in {limit} of memory");
        ReadError::new(ReadErrorKind::OutOfMemory, cause)
    }
}

/// A row of LP format is in no table of names, which spares half its bytes.
fn constraint_bytes<N>() -> u64 {
    ROW_BYTES / 2 + ROW_NUMBERS * size_of::<N>() as u64
}
