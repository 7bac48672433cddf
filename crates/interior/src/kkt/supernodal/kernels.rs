//! The dense arithmetic of the factorisation: `target −= L D Lᵀ`, scattered.

use std::array::from_fn;

use faer::{Accum, MatMut, MatRef, Par};
use pulp::{Arch, Simd, WithSimd};

use super::operands::{Scratch, Source, Target};
use super::packed::Packed;
use crate::buffer::at_least;
use crate::tolerances::{LEAST_BLOCK_ROWS, LEAST_PACKED_SIDE, LEAST_PACKED_VOLUME, PACKED_ROWS};

/// The tile of a product that is kept in registers.
pub const TILE_ROWS: usize = 8;
pub const TILE_COLUMNS: usize = 4;

/// Subtracts the source's `L D Lᵀ` from the target. Entries above the diagonal may change too.
#[inline(always)]
pub fn subtract_product(target: Target<'_>, source: Source<'_>, scratch: &mut Scratch) {
    let (rows, depth) = (target.places.len(), source.pivots.len());
    let is_large = depth.min(target.count) >= LEAST_PACKED_SIDE
        && rows * target.count * depth >= LEAST_PACKED_VOLUME;
    if depth == 1 {
        subtract_outer_product(target, source);
    } else if !is_large {
        Arch::new().dispatch(Tiled { target, source, scratch });
    } else if rows >= LEAST_BLOCK_ROWS
        && (target.places[rows - 1] - target.places[0]) as usize == rows - 1
    {
        subtract_block(target, source, scratch);
    } else {
        Arch::new().dispatch(Packed { target, source, scratch });
    }
}

/// A product by tiles, compiled for each instruction set.
struct Tiled<'a> {
    target: Target<'a>,
    source: Source<'a>,
    scratch: &'a mut Scratch,
}

impl WithSimd for Tiled<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let mut column = 0;
        while column < self.target.count {
            column += match self.target.count - column {
                1 => subtract_tiles::<S, 1>(simd, &mut self, column),
                2 => subtract_tiles::<S, 2>(simd, &mut self, column),
                3 => subtract_tiles::<S, 3>(simd, &mut self, column),
                _ => subtract_tiles::<S, TILE_COLUMNS>(simd, &mut self, column),
            };
        }
    }
}

#[inline(always)]
fn subtract_outer_product(target: Target<'_>, source: Source<'_>) {
    let entries = &source.values[source.offset..][..target.places.len()];
    for c in 0..target.count {
        let weight = entries[c] * source.pivots[0];
        target.subtracted[target.places[c] as usize] += (weight * entries[c]).abs();
        let column =
            &mut target.values[target.places[c] as usize * target.stride..][..target.stride];
        for (&place, entry) in target.places[c..].iter().zip(&entries[c..]) {
            column[place as usize] -= weight * entry;
        }
    }
}

/// Updates `C` columns from `first` on, and returns `C`.
#[inline(always)]
fn subtract_tiles<S: Simd, const C: usize>(
    simd: S,
    product: &mut Tiled<'_>,
    first: usize,
) -> usize {
    let Tiled { target, source, scratch } = product;
    let Source { values, offset, stride, pivots } = *source;
    let weights = at_least(&mut scratch.weights, C * pivots.len()).as_chunks_mut::<C>().0;
    let mut subtracted = [0.0; C];
    for (k, (weights, pivot)) in weights.iter_mut().zip(pivots).enumerate() {
        let entries = &values[offset + k * stride + first..][..C];
        *weights = from_fn(|c| pivot * entries[c]);
        subtracted = from_fn(|c| subtracted[c] + (weights[c] * entries[c]).abs());
    }
    (0..C).for_each(|c| target.subtracted[target.places[first + c] as usize] += subtracted[c]);
    let starts: [usize; C] = from_fn(|c| target.places[first + c] as usize * target.stride);

    let mut row = first;
    while row < target.places.len() {
        // A last, short tile is moved up, and its first rows are ignored.
        let places = &target.places[row..target.places.len().min(row + TILE_ROWS)];
        let ignored = TILE_ROWS - places.len();
        let mut tile = [[0.0; TILE_ROWS]; C];
        let mut at = offset + row - ignored;
        for weights in weights.iter() {
            let entries = S::as_simd_f64s(&values[at..][..TILE_ROWS]).0;
            for c in 0..C {
                let weight = simd.splat_f64s(weights[c]);
                for (sum, &entry) in S::as_mut_simd_f64s(&mut tile[c]).0.iter_mut().zip(entries) {
                    *sum = simd.mul_add_e_f64s(weight, entry, *sum);
                }
            }
            at += stride;
        }
        if ignored == 0 && places[TILE_ROWS - 1] - places[0] == TILE_ROWS as u32 - 1 {
            for c in 0..C {
                let run = &mut target.values[starts[c] + places[0] as usize..][..TILE_ROWS];
                let difference: [f64; TILE_ROWS] = from_fn(|r| run[r] - tile[c][r]);
                run.copy_from_slice(&difference);
            }
        } else {
            // Indexing a copy leaves the tile itself in registers.
            let spilled = std::hint::black_box(tile);
            for (r, &place) in (ignored..TILE_ROWS).zip(places) {
                for c in 0..C {
                    target.values[starts[c] + place as usize] -= spilled[c][r];
                }
            }
        }
        row += TILE_ROWS;
    }
    C
}

/// A tall product whose rows are neighbours in the target too. This is the only use of faer's
/// matrix product, which is slow to compile.
#[inline(never)]
fn subtract_block(target: Target<'_>, source: Source<'_>, scratch: &mut Scratch) {
    let Target { values, stride, places, count, subtracted } = target;
    let (corner, depth) = (places[0] as usize, source.pivots.len());
    let entries = &source.values[source.offset..];
    let weights = at_least(&mut scratch.weights, count * depth);
    for (k, (weights, pivot)) in weights.chunks_exact_mut(count).zip(source.pivots).enumerate() {
        let entries = entries[k * source.stride..].iter().zip(&mut subtracted[corner..]);
        for (weight, (entry, size)) in weights.iter_mut().zip(entries) {
            *weight = pivot * entry;
            *size += (*weight * entry).abs();
        }
    }
    let right = MatRef::from_column_major_slice(weights, count, depth).transpose();
    for top in (0..places.len()).step_by(PACKED_ROWS) {
        let rows = PACKED_ROWS.min(places.len() - top);
        let left = MatRef::from_column_major_slice_with_stride(
            &entries[top..],
            rows,
            depth,
            source.stride,
        );
        let block = &mut values[corner * stride + corner + top..];
        let block = MatMut::from_column_major_slice_with_stride_mut(block, rows, count, stride);
        faer::linalg::matmul::matmul(block, Accum::Add, left, right, -1.0, Par::Seq);
    }
}
