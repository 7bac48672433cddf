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

/// The columns of a basis matrix: `columns[basic[position]]`. Positions beyond `basic` are empty.
#[derive(Clone, Copy)]
pub struct BasisMatrix<'a> {
    pub rows: usize,
    pub columns: &'a Lists<Entry>,
    pub basic: &'a [u32],
}

impl<'a> BasisMatrix<'a> {
    pub fn new(columns: &'a Lists<Entry>, basic: &'a [u32]) -> Self {
        BasisMatrix { rows: basic.len(), columns, basic }
    }

    #[inline]
    pub fn column(self, position: usize) -> &'a [Entry] {
        self.basic.get(position).map_or(&[], |&j| &self.columns[j as usize])
    }
}
