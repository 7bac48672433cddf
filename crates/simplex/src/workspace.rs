//! The vector that a solve works on, and the triangular sweeps over it.
//!
//! The factors are stored in pivot order, so a sweep only has to visit the nonzeros in the order
//! of their indices. One mark bit an index gives that order at the cost of a word for every 64
//! rows, with none of the depth-first search that hypersparse solves usually need. A sweep that
//! has done more arithmetic than there are indices left stops marking and visits them all.

use std::ops::Range;

use lpbench_numerics::simd::vectorised;
use lpbench_numerics::sparse::{Entry, Lists, add_multiple};

use crate::marks::{WORD, bits_within, marked, marks_where, next_marked, next_marked_back};
use crate::packed::{Packed, significant};
use crate::tolerances::NEGLIGIBLE;

/// Dense values, with a mark on every index that may be nonzero.
#[derive(Clone, Debug)]
pub struct Workspace {
    values: Vec<f64>,
    marks: Vec<u64>,
    pub work: u64,
}

impl Workspace {
    pub fn new(dimension: usize) -> Self {
        let words = dimension.div_ceil(WORD);
        Workspace { values: vec![0.0; words * WORD], marks: vec![0; words], work: 0 }
    }

    #[inline(always)]
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    #[inline(always)]
    pub fn add(&mut self, index: usize, value: f64) {
        self.values[index] += value;
        self.marks[index / WORD] |= 1 << (index % WORD);
    }

    #[inline(always)]
    pub fn take(&mut self, index: usize) -> f64 {
        std::mem::take(&mut self.values[index])
    }

    #[inline(always)]
    pub fn add_multiple(&mut self, multiplier: f64, entries: &[Entry]) {
        let (values, marks) = (&mut self.values[..], &mut self.marks[..]);
        for entry in entries {
            let index = entry.index();
            values[index] += multiplier * entry.value;
            marks[index / WORD] |= 1 << (index % WORD);
        }
    }

    /// Adds the combination of `lists` that `weights` gives. If it `is_dense`, all indices are marked.
    pub fn combine(&mut self, lists: &Lists<Entry>, weights: &[Entry], is_dense: bool) {
        if is_dense {
            let values = &mut self.values[..];
            for weight in weights {
                add_multiple(values, weight.value, &lists[weight.index()]);
            }
            self.marks.fill(u64::MAX);
        } else {
            for weight in weights {
                self.add_multiple(weight.value, &lists[weight.index()]);
            }
        }
    }

    pub fn clear(&mut self) {
        self.values.fill(0.0);
        self.marks.fill(0);
    }

    /// Solves with a unit triangle whose list `k` holds indices above `k`, all within `range`.
    pub fn sweep_up(&mut self, triangle: &Lists<Entry>, range: Range<usize>) {
        let mut operations = 0;
        let mut words = range.start / WORD..range.end.div_ceil(WORD);
        'words: while let Some(word) = next_marked(&self.marks, &mut words) {
            let mut unvisited = bits_within(word, &range);
            while self.marks[word] & unvisited != 0 {
                let bit = (self.marks[word] & unvisited).trailing_zeros();
                unvisited &= !1 << bit;
                let k = word * WORD + bit as usize;
                if operations > range.end - k {
                    operations += self.sweep_all(triangle, k..range.end);
                    self.mark_all(k..range.end);
                    break 'words;
                }
                operations += self.eliminate(triangle, k);
            }
        }
        self.work += (operations + range.len() / WORD) as u64;
    }

    /// Solves with a unit triangle whose list `k` holds indices from `floor` to below `k`, and
    /// whose lists outside `range` are empty.
    pub fn sweep_down(&mut self, triangle: &Lists<Entry>, range: Range<usize>, floor: usize) {
        let mut operations = 0;
        let mut words = range.start / WORD..range.end.div_ceil(WORD);
        'words: while let Some(word) = next_marked_back(&self.marks, &mut words) {
            let mut unvisited = bits_within(word, &range);
            while self.marks[word] & unvisited != 0 {
                let bit = (self.marks[word] & unvisited).ilog2();
                unvisited &= (1 << bit) - 1;
                let k = word * WORD + bit as usize;
                if operations > k - floor {
                    operations += self.sweep_all(triangle, (range.start..k + 1).rev());
                    self.mark_all(floor..k);
                    break 'words;
                }
                operations += self.eliminate(triangle, k);
            }
        }
        self.work += (operations + range.len() / WORD) as u64;
    }

    #[inline(always)]
    fn eliminate(&mut self, triangle: &Lists<Entry>, k: usize) -> usize {
        let value = self.values[k];
        if value.abs() <= NEGLIGIBLE {
            return 1;
        }
        let entries = &triangle[k];
        self.add_multiple(-value, entries);
        entries.len() + 1
    }

    #[inline(always)]
    fn sweep_all(&mut self, triangle: &Lists<Entry>, order: impl Iterator<Item = usize>) -> usize {
        let values = &mut self.values[..];
        let mut operations = 0;
        for k in order {
            let value = values[k];
            if value.abs() > NEGLIGIBLE {
                let entries = &triangle[k];
                add_multiple(values, -value, entries);
                operations += entries.len() + 1;
            }
        }
        operations
    }

    fn mark_all(&mut self, range: Range<usize>) {
        for word in range.start / WORD..range.end.div_ceil(WORD) {
            self.marks[word] |= bits_within(word, &range);
        }
    }

    /// The last marked index in `range`.
    #[inline(always)]
    pub fn last_mark(&self, range: Range<usize>) -> Option<usize> {
        (range.start / WORD..range.end.div_ceil(WORD)).rev().find_map(|word| {
            let bit = (self.marks[word] & bits_within(word, &range)).checked_ilog2()?;
            Some(word * WORD + bit as usize)
        })
    }

    /// Clears the values whose `weights` are zero.
    pub fn keep_only(&mut self, weights: &[f64]) {
        let mut words = 0..self.marks.len();
        while let Some(word) = next_marked(&self.marks, &mut words) {
            for k in marked(word, self.marks[word]) {
                self.values[k] = if weights[k] == 0.0 { 0.0 } else { self.values[k] };
            }
        }
        self.work += self.marks.len() as u64;
    }

    /// Packs the marked values into `out`, leaving out what is negligible.
    #[inline(always)]
    pub fn copy(&mut self, out: &mut Packed) {
        out.clear();
        let mut words = 0..self.marks.len();
        while let Some(word) = next_marked(&self.marks, &mut words) {
            out.extend_if(
                marked(word, self.marks[word]).map(|k| significant(Entry::new(k, self.values[k]))),
            );
        }
        self.work += (out.len() + self.marks.len()) as u64;
    }

    /// As [`Self::copy`] for `convert` of each value, and leaves the workspace zero.
    #[inline(always)]
    pub fn drain(&mut self, out: &mut Packed, convert: impl Fn(usize, f64) -> Entry) {
        vectorised(
            #[inline(always)]
            || {
                out.clear();
                let values = &mut self.values[..];
                let mut words = 0..self.marks.len();
                while let Some(word) = next_marked(&self.marks, &mut words) {
                    let first = word * WORD;
                    let values = &mut values[first..first + WORD];
                    let marks = match std::mem::take(&mut self.marks[word]) {
                        // A word that was marked whole may be mostly zeros.
                        u64::MAX => marks_where(
                            #[inline(always)]
                            |bit| values[bit] != 0.0,
                        ),
                        marks => marks,
                    };
                    let take = |bit: usize| {
                        significant(convert(first + bit, std::mem::take(&mut values[bit])))
                    };
                    out.extend_if(marked(0, marks).map(take));
                }
                self.work += (out.len() + self.marks.len()) as u64;
            },
        )
    }
}
