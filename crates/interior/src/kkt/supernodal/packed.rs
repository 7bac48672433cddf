//! Large products. As in Goto's method, both factors are first copied in the order in which the
//! tiles read them.

use std::array::from_fn;

use pulp::{Simd, WithSimd};

use super::operands::{Scratch, Source, Target};
use crate::buffer::aligned;
use crate::tolerances::PACKED_ROWS;

/// The tile of a product that is kept in registers. Its rows fill whole vectors of any width.
const ROWS: usize = 8;
const COLUMNS: usize = 6;

pub struct Packed<'a> {
    pub target: Target<'a>,
    pub source: Source<'a>,
    pub scratch: &'a mut Scratch,
}

impl WithSimd for Packed<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Packed { target, source, scratch } = self;
        let Target { values, stride, places, count, subtracted } = target;
        let depth = source.pivots.len();
        let weights = pack::<COLUMNS>(source, 0, count, &mut scratch.weights);
        for (weights, columns) in
            weights.chunks_exact_mut(depth).zip(places[..count].chunks(COLUMNS))
        {
            let mut sizes = [0.0; COLUMNS];
            for (entries, pivot) in weights.iter_mut().zip(source.pivots) {
                sizes = from_fn(|c| sizes[c] + pivot.abs() * entries[c] * entries[c]);
                *entries = entries.map(|entry| pivot * entry);
            }
            columns.iter().zip(sizes).for_each(|(&place, size)| subtracted[place as usize] += size);
        }

        for top in (0..places.len()).step_by(PACKED_ROWS) {
            let height = (places.len() - top).min(PACKED_ROWS);
            let strips = pack::<ROWS>(source, top, height, &mut scratch.strips);
            let rows = &places[top..top + height];
            let groups = weights.chunks_exact(depth).zip(places[..count].chunks(COLUMNS));
            for ((weights, columns), first) in groups.zip((0usize..).step_by(COLUMNS)) {
                let above_diagonal = first.saturating_sub(top) / ROWS;
                let strips = strips.chunks_exact(depth).zip(rows.chunks(ROWS));
                for (strip, rows) in strips.skip(above_diagonal) {
                    let tile = multiply(simd, strip, weights);
                    subtract_tile(values, stride, rows, columns, &tile);
                }
            }
        }
    }
}

/// Copies `height` rows of the source from `top` on, in strips of `R`. The last is padded with zeros.
#[inline(always)]
fn pack<'a, const R: usize>(
    source: Source<'_>,
    top: usize,
    height: usize,
    room: &'a mut Vec<f64>,
) -> &'a mut [[f64; R]] {
    let depth = source.pivots.len();
    let strips = aligned(room, height.next_multiple_of(R) * depth).as_chunks_mut::<R>().0;
    for k in 0..depth {
        let column = &source.values[source.offset + k * source.stride + top..][..height];
        let (whole, rest) = column.as_chunks::<R>();
        whole.iter().enumerate().for_each(|(s, entries)| strips[s * depth + k] = *entries);
        if !rest.is_empty() {
            strips[whole.len() * depth + k] = from_fn(|r| rest.get(r).copied().unwrap_or(0.0));
        }
    }
    strips
}

#[inline(always)]
fn multiply<S: Simd>(
    simd: S,
    strip: &[[f64; ROWS]],
    weights: &[[f64; COLUMNS]],
) -> [[f64; ROWS]; COLUMNS] {
    let mut tile = [[0.0; ROWS]; COLUMNS];
    for (entries, weights) in strip.iter().zip(weights) {
        let entries = S::as_simd_f64s(entries).0;
        for (sums, &weight) in tile.iter_mut().zip(weights) {
            let weight = simd.splat_f64s(weight);
            for (sum, &entry) in S::as_mut_simd_f64s(sums).0.iter_mut().zip(entries) {
                *sum = simd.mul_add_e_f64s(weight, entry, *sum);
            }
        }
    }
    // Indexing a copy leaves the tile itself in registers.
    std::hint::black_box(tile)
}

#[inline(always)]
fn subtract_tile(
    values: &mut [f64],
    stride: usize,
    rows: &[u32],
    columns: &[u32],
    tile: &[[f64; ROWS]; COLUMNS],
) {
    if rows.len() == ROWS && rows[ROWS - 1] - rows[0] == ROWS as u32 - 1 {
        for (&column, sums) in columns.iter().zip(tile) {
            let run = &mut values[column as usize * stride + rows[0] as usize..][..ROWS];
            let difference: [f64; ROWS] = from_fn(|r| run[r] - sums[r]);
            run.copy_from_slice(&difference);
        }
    } else {
        for (&column, sums) in columns.iter().zip(tile) {
            let column = &mut values[column as usize * stride..];
            rows.iter().zip(sums).for_each(|(&row, sum)| column[row as usize] -= sum);
        }
    }
}
