//! An update with narrow vectors: a strip's products with all the weights, and then their scatter.
//!
//! Moving a segment of rows at once would cost more than moving its entries one by one. So the
//! places of a strip's rows are looked up once, and serve all the columns.

use lpbench_numerics::simd::{LANES, Register, Simd, Vector, prefetch};

use super::operands::{Source, Target};
use crate::buffer::Vectors;
use crate::kkt::supernodal::layout::Rows;
use crate::kkt::supernodal::product::{NARROW_TILE, multiply};
use crate::tolerances::FETCHED_PER_TILE;

pub struct Narrow {
    /// The products of one strip, and the target's column for each.
    products: Vectors,
    columns: Vec<usize>,
}

impl Narrow {
    pub fn new(groups: usize) -> Self {
        Narrow { products: Vectors::zeros(LANES * groups), columns: vec![0; LANES * groups] }
    }

    #[inline(always)]
    pub fn subtract<S: Simd>(
        &mut self,
        simd: S,
        source: &Source<'_>,
        weights: &[Vector],
        target: &mut Target<'_>,
    ) {
        let Source { first, count, end, .. } = *source;
        let (depth, rows) = (source.pivots.len(), source.rows.as_flattened());
        let (products, columns) = (&mut self.products[..], &mut self.columns[..count]);
        for (column, row) in columns.iter_mut().zip(&rows[first..]) {
            *column = (row - target.first_column) as usize;
        }
        for s in 0..source.rows.len() {
            // The columns beyond a strip's own rows meet it above the diagonal.
            let (top, lanes) = (LANES * s, first..(first + count).min(LANES * (s + 1)));
            let strip = &source.strips[s * depth..][..depth];
            let mut lane = first - first % NARROW_TILE;
            let mut next_strip = depth..2 * depth;
            while lane < lanes.end {
                for ahead in next_strip.by_ref().take(FETCHED_PER_TILE) {
                    prefetch(strip, ahead as isize);
                }
                let weights = &weights[lane / LANES * depth..][..depth];
                let [tile] = multiply::<S, 1, NARROW_TILE>(simd, strip, weights, lane % LANES);
                for (product, register) in products[lane..][..NARROW_TILE].iter_mut().zip(tile) {
                    *product = register.to_vector();
                }
                lane += NARROW_TILE;
            }
            let products = &products[lanes];
            if top >= first && top + LANES <= end {
                scatter_strip(simd, products, &source.rows[s], columns, target);
            } else {
                for k in top.max(first)..end.min(top + LANES) {
                    let place = target.places[rows[k] as usize] as usize;
                    let values = &mut target.block.as_flattened_mut()[place..];
                    for (column, product) in columns.iter().zip(products) {
                        values[LANES * column] -= product[k % LANES];
                    }
                }
            }
        }
    }
}

/// Subtracts each of the `products` from its column of the target, in a whole strip of `rows`.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "the index numbers the lanes")]
fn scatter_strip<S: Simd>(
    simd: S,
    products: &[Vector],
    rows: &Rows,
    columns: &[usize],
    target: &mut Target<'_>,
) {
    let mut places = [0; LANES];
    for lane in 0..LANES {
        places[lane] = target.places[rows[lane] as usize] as usize;
    }
    let [first, .., last] = places;
    if first / LANES == last / LANES {
        let strip = &mut target.block[first / LANES..];
        for (&column, product) in columns.iter().zip(products) {
            strip[column] = (simd.load(&strip[column]) - simd.load(product)).to_vector();
        }
        return;
    }
    for (&column, product) in columns.iter().zip(products) {
        // With one length for all columns, the places are checked only once.
        let values = &mut target.block[column..].as_flattened_mut()[..last + 1];
        for lane in 0..LANES {
            values[places[lane]] -= product[lane];
        }
    }
}
