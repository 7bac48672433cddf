//! Subtracts one panel's `L D Lᵀ` from a later panel.

use std::ops::Range;

use super::blocked::Blocked;
use super::layout::Rows;
use super::product::{multiply, tile_lanes, weigh};
use super::scatter::Scatter;
use crate::buffer::Vectors;
use lpbench_numerics::simd::{LANES, Simd, Vector};

use super::unroll::unrolled;
use crate::tolerances::{
    BLOCKED_ROWS, LEAST_BLOCKED_ROWS, LEAST_BLOCKED_SIDE, LEAST_DEEP_PRODUCT, MOST_SCALAR_COLUMNS,
    WIDEST_PANEL,
};

/// The strips in the tallest tile, which takes 24 of 32 wide registers.
const TILE_STRIPS: usize = 3;

/// A factored panel, from the strip of the first row that matters on.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub strips: &'a [Vector],
    pub rows: &'a [Rows],
    pub pivots: &'a [f64],
    /// Of those rows, `first..end` matter, and `first..first + count` are columns of the target.
    pub first: usize,
    pub count: usize,
    pub end: usize,
}

/// The panel that is being summed. Entries above its diagonal may change too.
pub struct Target<'a> {
    pub block: &'a mut [Vector],
    pub first_column: u32,
    /// For each of its rows, where the first column's entry is among the block's values.
    pub places: &'a [u32],
    /// For each column, the sum of the magnitudes subtracted from its diagonal.
    pub subtracted: &'a mut [f64],
}

impl Source<'_> {
    /// The strips that hold columns of the target.
    #[inline(always)]
    fn groups(&self) -> usize {
        (self.first + self.count).div_ceil(LANES)
    }

    /// The lanes of one of those that do.
    #[inline(always)]
    fn lanes(&self, group: usize) -> Range<usize> {
        let before = LANES * group;
        self.first.saturating_sub(before)..LANES.min(self.first + self.count - before)
    }
}

pub struct Updater {
    /// The groups of `L D`.
    weights: Vectors,
    scatter: Scatter,
    blocked: Blocked,
}

impl Updater {
    pub fn new(tallest: usize, widest: usize) -> Self {
        let weights = Vectors::zeros((widest.div_ceil(LANES) + 1) * widest);
        Updater { weights, scatter: Scatter::new(tallest), blocked: Blocked::default() }
    }

    #[inline(always)]
    pub fn subtract<S: Simd>(&mut self, simd: S, source: &Source<'_>, target: &mut Target<'_>) {
        let depth = source.pivots.len();
        if depth == 1 && source.count <= MOST_SCALAR_COLUMNS {
            return subtract_outer_product(source, target);
        }
        self.scatter.aim::<S>(
            &source.rows.as_flattened()[..source.end],
            source.first,
            target.places,
        );
        for group in 0..source.groups() {
            let (strip, weights) =
                (&source.strips[group * depth..], &mut self.weights[group * depth..]);
            let sizes = weigh(simd, strip, source.pivots, weights);
            for lane in source.lanes(group) {
                let column = source.rows[group][lane] - target.first_column;
                target.subtracted[column as usize] += sizes[lane];
            }
        }
        if !S::IS_WIDE
            && depth.min(source.count) >= LEAST_BLOCKED_SIDE
            && source.end >= LEAST_BLOCKED_ROWS
        {
            simd.call(
                #[inline(always)]
                || self.subtract_blocks(simd, source, target),
            );
        } else {
            self.subtract_tiles(simd, source, target);
        }
    }

    /// Takes as many strips at a time as stay in the cache while all groups pass by.
    #[inline(always)]
    fn subtract_tiles<S: Simd>(&self, simd: S, source: &Source<'_>, target: &mut Target<'_>) {
        let step = TILE_STRIPS * (WIDEST_PANEL >> source.pivots.len().ilog2()).max(1);
        let mut top = 0;
        while top < source.rows.len() {
            let bottom = source.rows.len().min(top + step);
            for group in 0..source.groups().min(bottom) {
                for lanes in tile_lanes::<S>(source.lanes(group)) {
                    let strips = top.max(group)..bottom;
                    unrolled!(
                        simd,
                        C = lanes.len(),
                        self.subtract_columns::<S, C>(
                            simd,
                            source,
                            target,
                            strips,
                            group,
                            lanes.start
                        )
                    );
                }
            }
            top = bottom;
        }
    }

    /// Updates the `C` columns that are the rows of the strip `group` from `lane` on.
    #[inline(always)]
    fn subtract_columns<S: Simd, const C: usize>(
        &self,
        simd: S,
        source: &Source<'_>,
        target: &mut Target<'_>,
        mut strips: Range<usize>,
        group: usize,
        lane: usize,
    ) {
        let depth = source.pivots.len();
        let weights = &self.weights[group * depth..][..depth];
        let mut columns = [0; C];
        for (column, row) in columns.iter_mut().zip(&source.rows[group][lane..][..C]) {
            *column = (row - target.first_column) as usize;
        }
        if const { S::IS_WIDE } {
            while depth >= LEAST_DEEP_PRODUCT && strips.len() >= TILE_STRIPS {
                let (s, rest) = (strips.start, &source.strips[strips.start * depth..]);
                let [a, b, c] = multiply::<S, TILE_STRIPS, C>(simd, rest, weights, lane);
                self.scatter.subtract(simd, &a, s, &columns, target.block);
                self.scatter.subtract(simd, &b, s + 1, &columns, target.block);
                self.scatter.subtract(simd, &c, s + 2, &columns, target.block);
                strips.start += TILE_STRIPS;
            }
        }
        for s in strips {
            let [tile] = multiply::<S, 1, C>(simd, &source.strips[s * depth..], weights, lane);
            self.scatter.subtract(simd, &tile, s, &columns, target.block);
        }
    }

    #[inline(always)]
    fn subtract_blocks<S: Simd>(&mut self, simd: S, source: &Source<'_>, target: &mut Target<'_>) {
        let (depth, step) = (source.pivots.len(), BLOCKED_ROWS / LANES);
        self.blocked.set_weights(&self.weights[..source.groups() * depth], depth);
        let rows = &source.rows.as_flattened()[..source.first + source.count];
        for (top, strips) in (0..).step_by(step).zip(source.strips.chunks(step * depth)) {
            let products = self.blocked.multiply(strips).chunks_exact(strips.len() / depth);
            for (row, product) in rows.iter().zip(products).skip(source.first) {
                let column = [(row - target.first_column) as usize];
                for (s, vector) in (top..).zip(product) {
                    self.scatter.subtract(simd, &[simd.load(vector)], s, &column, target.block);
                }
            }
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
