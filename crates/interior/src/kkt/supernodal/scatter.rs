//! Takes the tiles of an update from the rows of its source to those of its target.
//!
//! Wide vectors move a segment of rows at once. With narrower ones, that costs more than moving
//! the entries one by one.

use lpbench_numerics::simd::{LANES, Register, Simd, Vector};

use super::segments::Segments;

pub struct Scatter {
    segments: Segments,
    /// Where the first column's entry of each row is among the target's values.
    places: Vec<u32>,
    /// The rows that matter.
    first: usize,
    end: usize,
}

impl Scatter {
    pub fn new(tallest: usize) -> Self {
        Scatter { segments: Segments::new(tallest), places: vec![0; tallest], first: 0, end: 0 }
    }

    /// Prepares for the `rows` from the `first` on, which are at these `places` of the target.
    #[inline(always)]
    pub fn aim<S: Simd>(&mut self, rows: &[u32], first: usize, places: &[u32]) {
        if const { S::IS_WIDE } {
            return self.segments.find(rows, first, places);
        }
        (self.first, self.end) = (first, rows.len());
        for (place, &row) in self.places[first..].iter_mut().zip(&rows[first..]) {
            *place = places[row as usize];
        }
    }

    /// Subtracts a `tile` of the source's `strip` from these `columns` of the target's `block`.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "the index numbers the registers of a tile")]
    pub fn subtract<S: Simd, const C: usize>(
        &self,
        simd: S,
        tile: &[S::Register; C],
        strip: usize,
        columns: &[usize; C],
        block: &mut [Vector],
    ) {
        if const { S::IS_WIDE } {
            return self.segments.subtract(tile, strip, columns, block);
        }
        let rows = self.first.max(LANES * strip)..self.end.min(LANES * (strip + 1));
        let places = &self.places[rows.clone()];
        if let Some(start) = whole_strip(places) {
            for c in 0..C {
                let vector = &mut block[start + columns[c]];
                *vector = (simd.load(vector) - tile[c]).to_vector();
            }
            return;
        }
        let mut products = [[0.0; LANES]; C];
        for c in 0..C {
            products[c] = tile[c].to_vector();
        }
        let values = block.as_flattened_mut();
        for (row, &place) in rows.zip(places) {
            for c in 0..C {
                values[place as usize + LANES * columns[c]] -= products[c][row % LANES];
            }
        }
    }
}

/// The vector at which a strip of the target starts, if these rising `places` are all its lanes.
#[inline(always)]
fn whole_strip(places: &[u32]) -> Option<usize> {
    let [first, .., last] = *<&[u32; LANES]>::try_from(places).ok()?;
    let start = first as usize / LANES;
    (start == last as usize / LANES).then_some(start)
}
