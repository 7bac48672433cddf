//! The triangular part of a basis, which needs no arithmetic and is usually most of it.

use lpbench_numerics::sparse::Lists;

use super::basis::{BasisMatrix, Pivot};

/// Finds the singleton pivots, and so what is left for Markowitz elimination.
#[derive(Clone, Debug, Default)]
pub struct Singletons {
    /// Column singletons in pivot order, of which the first `units` have no other entry at all.
    pub leading: Vec<Pivot>,
    pub units: usize,
    /// Row singletons in pivot order, which follow the column singletons.
    pub trailing: Vec<Pivot>,
    pub is_row_done: Vec<bool>,
    /// The positions of the columns that are left.
    pub remaining: Vec<u32>,

    is_column_done: Vec<bool>,
    row_counts: Vec<u32>,
    column_counts: Vec<u32>,
    /// The exclusive-or of the positions in each row: the position itself, once only one is left.
    row_sums: Vec<u32>,
    row_patterns: Lists<u32>,
    queue: Vec<u32>,
}

/// Sets all `len` items to `value`, keeping the allocation.
pub fn refill<T: Clone>(items: &mut Vec<T>, len: usize, value: T) {
    items.clear();
    items.resize(len, value);
}

impl Singletons {
    /// Peels all singletons off `basis`, and returns the work done.
    pub fn peel(&mut self, basis: BasisMatrix<'_>, least_pivot: f64) -> u64 {
        let rows = basis.rows;
        self.leading.clear();
        self.trailing.clear();
        self.remaining.clear();
        refill(&mut self.is_row_done, rows, false);
        refill(&mut self.is_column_done, rows, false);
        refill(&mut self.row_counts, rows, 0);
        refill(&mut self.row_sums, rows, 0);

        let mut entries = 0;
        for position in 0..rows {
            let column = basis.column(position);
            if let [entry] = column
                && !self.is_row_done[entry.index()]
                && entry.value.abs() > least_pivot
            {
                self.is_row_done[entry.index()] = true;
                self.leading.push(Pivot { row: entry.index() as u32, position: position as u32 });
                continue;
            }
            self.remaining.push(position as u32);
            entries += column.len();
            for entry in column {
                self.row_counts[entry.index()] += 1;
                self.row_sums[entry.index()] ^= position as u32;
            }
        }
        self.units = self.leading.len();
        self.peel_rows(basis, least_pivot);
        self.peel_columns(basis, least_pivot);
        (3 * rows + 4 * entries) as u64
    }

    fn peel_rows(&mut self, basis: BasisMatrix<'_>, least_pivot: f64) {
        self.queue.clear();
        let rows = 0..basis.rows as u32;
        self.queue.extend(rows.filter(|&row| self.row_counts[row as usize] == 1));
        while let Some(row) = self.queue.pop() {
            if self.is_row_done[row as usize] || self.row_counts[row as usize] != 1 {
                continue;
            }
            let position = self.row_sums[row as usize];
            let column = basis.column(position as usize);
            if !column.iter().any(|e| e.index() == row as usize && e.value.abs() > least_pivot) {
                continue;
            }
            self.is_row_done[row as usize] = true;
            self.is_column_done[position as usize] = true;
            self.trailing.push(Pivot { row, position });
            for entry in column {
                self.row_counts[entry.index()] -= 1;
                self.row_sums[entry.index()] ^= position;
                if self.row_counts[entry.index()] == 1 {
                    self.queue.push(entry.index() as u32);
                }
            }
        }
        self.remaining.retain(|&position| !self.is_column_done[position as usize]);
    }

    fn peel_columns(&mut self, basis: BasisMatrix<'_>, least_pivot: f64) {
        if self.remaining.is_empty() {
            return;
        }
        self.row_patterns.reset(self.row_counts.iter().copied());
        refill(&mut self.column_counts, basis.rows, 0);
        for &position in &self.remaining {
            let mut count = 0;
            for entry in basis.column(position as usize) {
                self.row_patterns.push(entry.index(), position);
                count += u32::from(!self.is_row_done[entry.index()]);
            }
            self.column_counts[position as usize] = count;
            if count == 1 {
                self.queue.push(position);
            }
        }
        while let Some(position) = self.queue.pop() {
            let column = basis.column(position as usize);
            let entry = column.iter().find(|entry| !self.is_row_done[entry.index()]);
            let Some(entry) = entry.filter(|entry| entry.value.abs() > least_pivot) else {
                continue;
            };
            self.is_row_done[entry.index()] = true;
            self.is_column_done[position as usize] = true;
            self.leading.push(Pivot { row: entry.index() as u32, position });
            for &other in &self.row_patterns[entry.index()] {
                self.column_counts[other as usize] -= 1;
                if self.column_counts[other as usize] == 1 {
                    self.queue.push(other);
                }
            }
        }
        self.remaining.retain(|&position| !self.is_column_done[position as usize]);
    }
}
