//! The result of a solve, as a list of nonzeros.

use lpbench_numerics::sparse::Entry;

use crate::tolerances::NEGLIGIBLE;

/// An entry, and whether it is more than rounding error.
#[inline(always)]
pub fn significant(entry: Entry) -> (Entry, bool) {
    (entry, entry.value.abs() > NEGLIGIBLE)
}

/// The nonzeros of a vector, in a buffer that is allocated once.
#[derive(Clone, Debug, Default)]
pub struct Packed {
    buffer: Vec<Entry>,
    len: usize,
}

impl Packed {
    pub fn new(dimension: usize) -> Self {
        Packed { buffer: vec![Entry::default(); dimension + 1], len: 0 }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Replaces the contents with the wanted ones among `entries`.
    #[inline(always)]
    pub fn refill(&mut self, entries: impl Iterator<Item = (Entry, bool)>) {
        self.clear();
        self.extend_if(entries);
    }

    /// Appends the wanted ones among `entries`. No branch is taken, as none could be predicted.
    #[inline(always)]
    pub fn extend_if(&mut self, entries: impl Iterator<Item = (Entry, bool)>) {
        let buffer = &mut self.buffer[..];
        self.len = entries.fold(self.len, |len, (entry, is_wanted)| {
            buffer[len] = entry;
            len + usize::from(is_wanted)
        });
    }

    pub fn squared_norm(&self) -> f64 {
        self.iter().map(|entry| entry.value * entry.value).sum()
    }

    /// The value at `index`, by linear search.
    pub fn value_at(&self, index: usize) -> f64 {
        self.iter().find(|entry| entry.index() == index).map_or(0.0, |entry| entry.value)
    }
}

impl std::ops::Deref for Packed {
    type Target = [Entry];

    #[inline(always)]
    fn deref(&self) -> &[Entry] {
        &self.buffer[..self.len]
    }
}
