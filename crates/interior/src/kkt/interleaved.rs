//! A sparse column against `N` dense vectors that are stored entry by entry.

use std::array::from_fn;

use lpbench_numerics::sparse::Entry;

#[inline(always)]
pub fn column_dot<const N: usize>(column: &[Entry], y: &[[f64; N]]) -> [f64; N] {
    column.iter().fold([0.0; N], |sum, entry| {
        let y = y[entry.index()];
        from_fn(|k| sum[k] + entry.value * y[k])
    })
}

#[inline(always)]
pub fn add_column<const N: usize>(y: &mut [[f64; N]], multiples: [f64; N], column: &[Entry]) {
    for entry in column {
        let y = &mut y[entry.index()];
        *y = from_fn(|k| y[k] + multiples[k] * entry.value);
    }
}
