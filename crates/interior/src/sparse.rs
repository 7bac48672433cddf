//! Sparse matrices and patterns, stored as one list after another.

use std::ops::Range;

/// A sequence of lists in one allocation.
#[derive(Clone, Debug)]
pub struct Lists<T> {
    pub starts: Vec<u32>,
    pub items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    pub fn with_capacity(lists: usize, items: usize) -> Self {
        let mut starts = Vec::with_capacity(lists + 1);
        starts.push(0);
        Lists { starts, items: Vec::with_capacity(items) }
    }

    /// Sorts pairs of a list's number and an item into `count` lists, keeping their order.
    pub fn group(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0u32; count + 2];
        pairs.clone().for_each(|(list, _)| starts[list + 2] += 1);
        for list in 0..count {
            starts[list + 2] += starts[list + 1];
        }
        let mut items = vec![T::default(); starts[count + 1] as usize];
        pairs.for_each(|(list, item)| {
            items[starts[list + 1] as usize] = item;
            starts[list + 1] += 1;
        });
        starts.pop();
        Lists { starts, items }
    }

    /// Ends the list to which items were last pushed.
    pub fn close(&mut self) {
        self.starts.push(self.items.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn range(&self, list: usize) -> Range<usize> {
        self.starts[list] as usize..self.starts[list + 1] as usize
    }

    #[inline]
    pub fn get(&self, list: usize) -> &[T] {
        &self.items[self.range(list)]
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = &[T]> + Clone {
        self.starts.windows(2).map(|ends| &self.items[ends[0] as usize..ends[1] as usize])
    }

    /// Every item with the number of its list.
    #[inline]
    pub fn pairs(&self) -> impl Iterator<Item = (usize, T)> + Clone {
        self.iter().enumerate().flat_map(|(k, list)| list.iter().map(move |&item| (k, item)))
    }
}

/// A nonzero of a column. One packed array makes for a shorter inner loop than two.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(4))]
pub struct Entry {
    pub row: u32,
    pub value: f64,
}

impl Entry {
    #[inline]
    pub fn row(self) -> usize {
        self.row as usize
    }
}

/// A matrix by columns, each sorted by row.
#[derive(Clone, Debug)]
pub struct Matrix {
    pub rows: usize,
    pub columns: Lists<Entry>,
}

impl Matrix {
    pub fn nonzeros(&self) -> usize {
        self.columns.items.len()
    }
}

/// The product of a sparse column and a dense vector.
#[inline]
pub fn column_dot(column: &[Entry], y: &[f64]) -> f64 {
    column.iter().fold(0.0, |sum, entry| sum + entry.value * y[entry.row()])
}

/// Adds a multiple of a sparse column to a dense vector.
#[inline]
pub fn add_column(y: &mut [f64], multiple: f64, column: &[Entry]) {
    column.iter().for_each(|entry| y[entry.row()] += multiple * entry.value);
}
