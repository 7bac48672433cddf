//! A left-looking factorisation, column by column, for factors too sparse for dense kernels.

use lpbench_numerics::sparse::{Compressed, Entry};

use super::graph::Ordering;
use super::reduced::{Reduced, add_column, column_dot};

pub struct Simplicial {
    /// `L` below its unit diagonal.
    pub columns: Compressed<Entry>,
    /// For each row of `L`, the columns that pass through it, and where they do.
    pub crossings: Compressed<(u32, u32)>,
    pivots: Vec<f64>,
    accumulator: Vec<f64>,
}

impl Simplicial {
    /// Finds the pattern of `L`: a row's is the paths up the tree from that row of the matrix.
    pub fn new(upper: &Compressed<u32>, ordering: &Ordering) -> Self {
        let size = upper.count();
        let nonzeros = ordering.nonzeros() as usize - size;
        let mut columns = Compressed::with_capacity(size, nonzeros);
        for &count in &ordering.counts {
            columns.items.resize(columns.items.len() + count as usize - 1, Entry::default());
            columns.close();
        }
        let mut crossings = Compressed::with_capacity(size, nonzeros);
        let mut next = columns.starts.clone();
        let mut seen_by = vec![0; size];
        for (row, entries) in (0..).zip(upper.iter()) {
            seen_by[row as usize] = row;
            for mut j in entries.iter().map(|&j| j as usize) {
                while std::mem::replace(&mut seen_by[j], row) != row {
                    columns.items[next[j] as usize].index = row;
                    crossings.items.push((j as u32, next[j]));
                    next[j] += 1;
                    j = ordering.parents[j] as usize;
                }
            }
            crossings.close();
        }
        Simplicial { columns, crossings, pivots: vec![0.0; size], accumulator: vec![0.0; size] }
    }

    /// Returns the pivots.
    pub fn factor(&mut self, matrix: &Reduced) -> &[f64] {
        let sums = &mut self.accumulator[..];
        for (j, crossings) in self.crossings.iter().enumerate() {
            matrix.column(j).for_each(|(row, value)| sums[row] = value);
            let mut subtracted = 0.0;
            for &(k, p) in crossings {
                let tail =
                    &self.columns.items[p as usize..self.columns.starts[k as usize + 1] as usize];
                let weight = self.pivots[k as usize] * tail[0].value;
                subtracted += (weight * tail[0].value).abs();
                tail.iter().for_each(|entry| sums[entry.index()] -= weight * entry.value);
            }
            self.pivots[j] = matrix.safe_pivot(std::mem::take(&mut sums[j]), subtracted, j);
            let (range, inverse) = (self.columns.range(j), 1.0 / self.pivots[j]);
            for entry in &mut self.columns.items[range] {
                entry.value = inverse * std::mem::take(&mut sums[entry.index()]);
            }
        }
        &self.pivots
    }

    pub fn solve<const N: usize>(&self, x: &mut [[f64; N]]) {
        for (j, column) in self.columns.iter().enumerate() {
            add_column(x, x[j].map(|x| -x), column);
        }
        for (j, pivot) in self.pivots.iter().enumerate().rev() {
            let product = column_dot(self.columns.get(j), x);
            x[j] = std::array::from_fn(|k| x[j][k] / pivot - product[k]);
        }
    }
}
