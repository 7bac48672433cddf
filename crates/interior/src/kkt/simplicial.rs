//! A left-looking factorisation, column by column, for factors too sparse for dense kernels.

use std::array::from_fn;

use lpbench_numerics::sparse::{Compressed, Entry};

use super::graph::Ordering;
use super::interleaved::{add_column, column_dot};
use super::reduced::Reduced;

pub struct Simplicial {
    /// `L` below its unit diagonal.
    pub columns: Compressed<Entry>,
    /// For each row of `L`, the columns that pass through it, and where they do.
    pub crossings: Compressed<(u32, u32)>,
    /// The same, with neighbouring columns joined where their entries from that row on are in the
    /// same rows. One pass over those rows then serves them all.
    bundles: Compressed<Bundle>,
    pivots: Vec<f64>,
    accumulator: Vec<f64>,
}

/// The last `length` entries of each of `width` columns.
#[derive(Clone, Copy, Default)]
struct Bundle {
    first_column: u32,
    width: u32,
    length: u32,
}

const WIDEST_BUNDLE: u32 = 4;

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
        let bundles = bundles(&columns, &crossings, &ordering.parents);
        Simplicial {
            columns,
            crossings,
            bundles,
            pivots: vec![0.0; size],
            accumulator: vec![0.0; size],
        }
    }

    /// Returns the pivots.
    pub fn factor(&mut self, matrix: &Reduced) -> &[f64] {
        let sums = &mut self.accumulator[..];
        for (j, bundles) in self.bundles.iter().enumerate() {
            matrix.for_each_term(j, |row, term| sums[row] += term);
            let mut subtracted = 0.0;
            for bundle in bundles {
                let (columns, pivots) = (&self.columns, &self.pivots[..]);
                subtracted += match bundle.width {
                    1 => bundle.subtract::<1>(columns, pivots, sums),
                    2 => bundle.subtract::<2>(columns, pivots, sums),
                    3 => bundle.subtract::<3>(columns, pivots, sums),
                    _ => bundle.subtract::<{ WIDEST_BUNDLE as usize }>(columns, pivots, sums),
                };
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
            x[j] = from_fn(|k| x[j][k] / pivot - product[k]);
        }
    }
}

impl Bundle {
    /// Subtracts its share of `L D Lᵀ` from `sums`, and returns the size of that on the diagonal.
    #[inline(always)]
    fn subtract<const W: usize>(
        self,
        columns: &Compressed<Entry>,
        pivots: &[f64],
        sums: &mut [f64],
    ) -> f64 {
        let (first, length) = (self.first_column as usize, self.length as usize);
        let (ends, pivots) = (&columns.starts[first + 1..][..W], &pivots[first..][..W]);
        let tails: [_; W] = from_fn(|c| &columns.items[ends[c] as usize - length..][..length]);
        let weights: [_; W] = from_fn(|c| pivots[c] * tails[c][0].value);
        for (r, entry) in tails[0].iter().enumerate() {
            let first_term = weights[0] * entry.value;
            sums[entry.index()] -=
                (1..W).fold(first_term, |sum, c| sum + weights[c] * tails[c][r].value);
        }
        (0..W).map(|c| (weights[c] * tails[c][0].value).abs()).sum()
    }
}

/// A column's rows are among its parent's, so tails of one length are in the same rows.
fn bundles(
    columns: &Compressed<Entry>,
    crossings: &Compressed<(u32, u32)>,
    parents: &[i32],
) -> Compressed<Bundle> {
    let mut bundles = Compressed::<Bundle>::with_capacity(crossings.count(), crossings.items.len());
    for row in crossings.iter() {
        let start = bundles.items.len();
        for &(k, p) in row {
            let length = columns.starts[k as usize + 1] - p;
            match bundles.items[start..].last_mut() {
                Some(last)
                    if (last.first_column + last.width, last.length) == (k, length)
                        && last.width < WIDEST_BUNDLE
                        && parents[k as usize - 1] == k as i32 =>
                {
                    last.width += 1
                }
                _ => bundles.items.push(Bundle { first_column: k, width: 1, length }),
            }
        }
        bundles.close();
    }
    bundles
}
