//! A sparse vector is a slice of entries.

/// One nonzero. Packed to twelve bytes, so that a sparse vector is a single stream in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, packed(4))]
pub struct Entry {
    pub value: f64,
    pub index: u32,
}

impl Entry {
    #[inline]
    pub fn new(index: usize, value: f64) -> Self {
        Entry { value, index: index as u32 }
    }

    #[inline]
    pub fn index(self) -> usize {
        self.index as usize
    }
}

/// The product of a sparse vector with a dense one.
#[inline]
pub fn dot(sparse: &[Entry], dense: &[f64]) -> f64 {
    sparse.iter().fold(0.0, |sum, entry| sum + entry.value * dense[entry.index()])
}

/// `dense += multiplier * sparse`.
#[inline]
pub fn add_multiple(dense: &mut [f64], multiplier: f64, sparse: &[Entry]) {
    for entry in sparse {
        dense[entry.index()] += multiplier * entry.value;
    }
}
