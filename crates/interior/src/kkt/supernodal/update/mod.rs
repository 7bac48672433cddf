//! Subtracts one panel's `L D Lᵀ` from a later panel.

mod narrow;
mod operands;
mod segments;
mod wide;

use lpbench_numerics::simd::{LANES, Simd};

use super::product::weigh;
use crate::buffer::Vectors;
use crate::tolerances::MOST_SCALAR_COLUMNS;
use narrow::Narrow;
pub use operands::{Source, Target};
use wide::Wide;

pub struct Updater {
    /// The groups of `L D`.
    weights: Vectors,
    wide: Wide,
    narrow: Narrow,
}

impl Updater {
    pub fn new(tallest: usize, widest: usize) -> Self {
        let groups = widest.div_ceil(LANES) + 1;
        Updater {
            weights: Vectors::zeros(groups * widest),
            wide: Wide::new(tallest),
            narrow: Narrow::new(groups),
        }
    }

    #[inline(always)]
    pub fn subtract<S: Simd>(&mut self, simd: S, source: &Source<'_>, target: &mut Target<'_>) {
        let depth = source.pivots.len();
        if depth == 1 && source.count <= MOST_SCALAR_COLUMNS {
            return subtract_outer_product(source, target);
        }
        let weights = &mut self.weights[..source.groups() * depth];
        for group in 0..source.groups() {
            let (strip, weights) = (&source.strips[group * depth..], &mut weights[group * depth..]);
            let sizes = weigh(simd, strip, source.pivots, weights);
            for lane in source.lanes(group) {
                let column = source.rows[group][lane] - target.first_column;
                target.subtracted[column as usize] += sizes[lane];
            }
        }
        if const { S::IS_WIDE } {
            self.wide.subtract(simd, source, weights, target);
        } else {
            simd.call(
                #[inline(always)]
                || self.narrow.subtract(simd, source, weights, target),
            );
        }
    }
}

/// A single column changes too few entries to repay the preparation of a scatter.
#[inline(always)]
fn subtract_outer_product(source: &Source<'_>, target: &mut Target<'_>) {
    let rows = &source.rows.as_flattened()[source.first..source.end];
    let entries = &source.strips.as_flattened()[source.first..source.end];
    for c in 0..source.count {
        let (column, weight) =
            ((rows[c] - target.first_column) as usize, entries[c] * source.pivots[0]);
        target.subtracted[column] += (weight * entries[c]).abs();
        let values = target.block[column..].as_flattened_mut();
        for (&row, entry) in rows[c..].iter().zip(&entries[c..]) {
            values[target.places[row as usize] as usize] -= weight * entry;
        }
    }
}
