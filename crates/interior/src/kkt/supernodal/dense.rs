//! Factors a panel that has had all its updates, one tile after another.
#![allow(clippy::needless_range_loop, reason = "the indices number lanes and registers")]

use super::product::{multiply, tile_lanes, weigh};
use crate::buffer::Vectors;
use crate::kkt::reduced::Reduced;
use lpbench_numerics::simd::{LANES, Register, Simd, Vector};

use super::unroll::{each_lane, unrolled};

/// A panel's values while it is factored.
pub struct Block<'a> {
    pub first_column: usize,
    pub width: usize,
    pub pivots: &'a mut [Vector],
    pub strips: &'a mut [Vector],
    /// For each column, the sum of the magnitudes subtracted from its diagonal.
    pub subtracted: &'a [Vector],
}

pub struct Eliminator {
    /// The panel's own strips of `L D`.
    weights: Vectors,
    inverse_pivots: Vec<Vector>,
}

impl Eliminator {
    pub fn new(widest: usize) -> Self {
        let groups = widest.div_ceil(LANES);
        Eliminator {
            weights: Vectors::zeros(groups * widest),
            inverse_pivots: vec![[0.0; LANES]; groups],
        }
    }

    /// Leaves `L` in the strips, with zeros on and above the diagonal of each tile that has one.
    #[inline(always)]
    pub fn factor<S: Simd>(&mut self, simd: S, block: &mut Block<'_>, matrix: &Reduced) {
        let last = block.pivots.len() - 1;
        for s in 0..last {
            self.divide_full(simd, &mut block.strips[s * block.width..][..block.width], s);
            simd.call(
                #[inline(always)]
                || self.eliminate::<S, LANES>(simd, block, s, matrix),
            );
        }
        unrolled!(
            simd,
            W = block.width - LANES * last,
            self.factor_strips::<S, W>(simd, block, matrix)
        );
    }

    /// The columns come in groups of [`LANES`], and the last group has `W`.
    #[inline(always)]
    fn factor_strips<S: Simd, const W: usize>(
        &mut self,
        simd: S,
        block: &mut Block<'_>,
        matrix: &Reduced,
    ) {
        let (width, last) = (block.width, block.pivots.len() - 1);
        let mut s = last;
        while s * width < block.strips.len() {
            if last > 0 {
                self.divide_full(simd, &mut block.strips[s * width..][..width], last);
            }
            if s == last {
                self.eliminate::<S, W>(simd, block, s, matrix);
            } else {
                self.divide::<S, W>(simd, &mut block.strips[s * width..][..width], last);
            }
            s += 1;
        }
    }

    /// Subtracts from a strip's `W` columns in a group their products with all columns before them.
    #[inline(always)]
    fn remainder<S: Simd, const W: usize>(
        &self,
        simd: S,
        strip: &mut [Vector],
        group: usize,
    ) -> [S::Register; W] {
        let weights = &self.weights[group * strip.len()..][..LANES * group];
        let (earlier, own) = strip.split_at_mut(LANES * group);
        if group > 0 {
            for lanes in tile_lanes::<S>(W) {
                subtract_product(simd, &mut own[lanes.clone()], earlier, weights, lanes.start);
            }
        }
        let mut tile = [simd.splat(0.0); W];
        for (register, entries) in tile.iter_mut().zip(&own[..W]) {
            *register = simd.load(entries);
        }
        tile
    }

    /// Factors the tile on the diagonal.
    #[inline(always)]
    #[allow(unused_assignments, reason = "the last column subtracts from no other")]
    fn eliminate<S: Simd, const W: usize>(
        &mut self,
        simd: S,
        block: &mut Block<'_>,
        group: usize,
        matrix: &Reduced,
    ) {
        let (width, done) = (block.width, LANES * group);
        let strip = &mut block.strips[group * width..][..width];
        let weights = &mut self.weights[group * width..][..done];
        let earlier = weigh(simd, strip, block.pivots.as_flattened(), weights);
        let mut subtracted = simd.load(&block.subtracted[group]) + simd.load(&earlier);
        let mut tile = self.remainder::<S, W>(simd, strip, group);

        let (strip, weights) =
            (&mut strip[done..][..W], &mut self.weights[group * width + done..][..W]);
        let (pivots, inverses) = (&mut block.pivots[group], &mut self.inverse_pivots[group]);
        *pivots = [1.0; LANES];
        each_lane!(c in 0..W, {
            let (left, size) = (tile[c].to_vector()[c], subtracted.to_vector()[c]);
            pivots[c] = matrix.safe_pivot(left, size, block.first_column + done + c);
            inverses[c] = 1.0 / pivots[c];
            let below = tile[c].tail(c + 1);
            let column = below * simd.splat(inverses[c]);
            (strip[c], weights[c]) = (column.to_vector(), below.to_vector());
            subtracted = subtracted + (column * below).abs();
            for later in c + 1..W {
                tile[later] = tile[later].minus_product(column, simd.splat(below.to_vector()[later]));
            }
        });
    }

    /// Finishes a strip's first `groups` tiles.
    fn divide_full<S: Simd>(&self, simd: S, strip: &mut [Vector], groups: usize) {
        simd.call(
            #[inline(always)]
            || {
                for group in 0..groups {
                    self.divide::<S, LANES>(simd, strip, group);
                }
            },
        );
    }

    /// Finishes a tile below the diagonal.
    #[inline(always)]
    fn divide<S: Simd, const W: usize>(&self, simd: S, strip: &mut [Vector], group: usize) {
        let mut tile = self.remainder::<S, W>(simd, strip, group);
        let weights = &self.weights[group * strip.len() + LANES * group..][..W];
        let (strip, inverses) = (&mut strip[LANES * group..][..W], &self.inverse_pivots[group]);
        each_lane!(c in 0..W, {
            let column = tile[c] * simd.splat(inverses[c]);
            strip[c] = column.to_vector();
            for later in c + 1..W {
                tile[later] = tile[later].minus_product(column, simd.splat(weights[c][later]));
            }
        });
    }
}

fn subtract_product<S: Simd>(
    simd: S,
    columns: &mut [Vector],
    strip: &[Vector],
    weights: &[Vector],
    lane: usize,
) {
    unrolled!(simd, C = columns.len(), {
        let [tile] = multiply::<S, 1, C>(simd, strip, weights, lane);
        for (column, product) in columns[..C].iter_mut().zip(tile) {
            *column = (simd.load(column) - product).to_vector();
        }
    });
}
