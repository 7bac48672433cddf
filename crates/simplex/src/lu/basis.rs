//! The matrix to be factorised, and places in it.

use lpbench_numerics::sparse::{Entry, Lists};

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
    pub fn column(self, position: usize) -> &'a [Entry] {
        &self.columns[self.basic[position] as usize]
    }
}
