//! An update with wide vectors: each tile goes from its registers to the target, a segment at a time.

use std::ops::Range;

use lpbench_numerics::simd::{Simd, Vector};

use super::operands::{Source, Target};
use super::segments::Segments;
use crate::kkt::supernodal::product::multiply;
use crate::kkt::supernodal::unroll::unrolled;
use crate::tolerances::{LEAST_DEEP_PRODUCT, WIDEST_PANEL};

/// The strips in the tallest tile, which takes 24 of the 32 registers.
const TILE_STRIPS: usize = 3;

pub struct Wide {
    segments: Segments,
}

impl Wide {
    pub fn new(tallest: usize) -> Self {
        Wide { segments: Segments::new(tallest) }
    }

    /// Takes as many strips at a time as stay in the cache while all groups of `weights` pass by.
    #[inline(always)]
    pub fn subtract<S: Simd>(
        &mut self,
        simd: S,
        source: &Source<'_>,
        weights: &[Vector],
        target: &mut Target<'_>,
    ) {
        self.segments.find(&source.rows.as_flattened()[..source.end], source.first, target.places);
        let depth = source.pivots.len();
        let step = TILE_STRIPS * (WIDEST_PANEL >> depth.ilog2()).max(1);
        let mut top = 0;
        while top < source.rows.len() {
            let bottom = source.rows.len().min(top + step);
            for group in 0..source.groups().min(bottom) {
                let (weights, strips) = (&weights[group * depth..], top.max(group)..bottom);
                unrolled!(
                    simd,
                    C = source.lanes(group).len(),
                    self.subtract_group::<S, C>(simd, source, weights, target, strips, group)
                );
            }
            top = bottom;
        }
    }

    /// Updates the `C` columns that are rows of the strip `group`, in some `strips`.
    #[inline(always)]
    fn subtract_group<S: Simd, const C: usize>(
        &self,
        simd: S,
        source: &Source<'_>,
        weights: &[Vector],
        target: &mut Target<'_>,
        mut strips: Range<usize>,
        group: usize,
    ) {
        let (depth, lane) = (source.pivots.len(), source.lanes(group).start);
        let weights = &weights[..depth];
        let mut columns = [0; C];
        for (column, row) in columns.iter_mut().zip(&source.rows[group][lane..][..C]) {
            *column = (row - target.first_column) as usize;
        }
        while depth >= LEAST_DEEP_PRODUCT && strips.len() >= TILE_STRIPS {
            let (s, rest) = (strips.start, &source.strips[strips.start * depth..]);
            let [a, b, c] = multiply::<S, TILE_STRIPS, C>(simd, rest, weights, lane);
            self.segments.subtract(&a, s, &columns, target.block);
            self.segments.subtract(&b, s + 1, &columns, target.block);
            self.segments.subtract(&c, s + 2, &columns, target.block);
            strips.start += TILE_STRIPS;
        }
        for s in strips {
            let [tile] = multiply::<S, 1, C>(simd, &source.strips[s * depth..], weights, lane);
            self.segments.subtract(&tile, s, &columns, target.block);
        }
    }
}
