//! Where the rows of an update's source go in its target, a vector at a time.

use lpbench_numerics::simd::{LANES, Move, Register, Vector};

/// The rows of a source's strip that go to one strip of the target, which starts at this vector.
#[derive(Clone, Copy, Default)]
struct Segment {
    start: u32,
    lanes: Move,
}

pub struct Segments {
    all: Vec<Segment>,
    /// Where those of each strip start.
    starts: Vec<u32>,
}

impl Segments {
    pub fn new(tallest: usize) -> Self {
        Segments { all: vec![Segment::default(); tallest], starts: vec![0; tallest / LANES + 2] }
    }

    /// Finds them for the `rows` from the `first` on, which are at these `places` of the target.
    #[inline(always)]
    pub fn find(&mut self, rows: &[u32], first: usize, places: &[u32]) {
        let (all, starts) = (&mut self.all[..], &mut self.starts[..]);
        let (mut count, mut last_key, mut lanes) = (0, usize::MAX, Move::default());
        for k in first..rows.len() {
            let place = places[rows[k] as usize] as usize;
            // It rises with either strip. No branch is taken on it, as none could be predicted.
            let key = place / LANES + k / LANES;
            let is_new = std::mem::replace(&mut last_key, key) != key;
            count += usize::from(is_new);
            lanes = lanes.unless(is_new).and(k % LANES, place % LANES);
            all[count - 1] = Segment { start: (place / LANES) as u32, lanes };
            starts[k / LANES + 1] = count as u32;
        }
    }

    /// Subtracts a `tile` of the source's `strip` from these `columns` of the target's `block`.
    #[inline(always)]
    pub fn subtract<R: Register, const C: usize>(
        &self,
        tile: &[R; C],
        strip: usize,
        columns: &[usize; C],
        block: &mut [Vector],
    ) {
        for segment in &self.all[self.starts[strip] as usize..self.starts[strip + 1] as usize] {
            R::subtract_moved(tile, &mut block[segment.start as usize..], columns, segment.lanes);
        }
    }
}
