//! The vector that a solve works on, and the triangular sweeps over it.
//!
//! The factors are stored in pivot order, so a sweep only has to visit the nonzeros in the order
//! of their indices. One mark bit an index gives that order at the cost of a word for every 64
//! rows, with none of the depth-first search that hypersparse solves usually need. A sweep that
//! has done more arithmetic than there are indices left stops marking and visits them all.

use std::ops::Range;

use lpbench_numerics::sparse::{Entry, Lists, add_multiple};

use crate::packed::{Packed, significant};
use crate::tolerances::NEGLIGIBLE;

const WORD: usize = u64::BITS as usize;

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

    #[inline]
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    #[inline]
    pub fn add(&mut self, index: usize, value: f64) {
        self.values[index] += value;
        self.marks[index / WORD] |= 1 << (index % WORD);
    }

    #[inline]
    pub fn take(&mut self, index: usize) -> f64 {
        std::mem::take(&mut self.values[index])
    }

    #[inline]
    pub fn add_multiple(&mut self, multiplier: f64, entries: &[Entry]) {
        let (values, marks) = (&mut self.values[..], &mut self.marks[..]);
        for entry in entries {
            let index = entry.index();
            values[index] += multiplier * entry.value;
            marks[index / WORD] |= 1 << (index % WORD);
        }
    }

    /// Adds the combination of `lists` that `weights` gives.
    pub fn combine(&mut self, lists: &Lists<Entry>, weights: &[Entry]) {
        let operations: usize = weights.iter().map(|weight| 1 + lists.len(weight.index())).sum();
        if operations < self.values.len() / 2 {
            weights
                .iter()
                .for_each(|weight| self.add_multiple(weight.value, &lists[weight.index()]));
        } else {
            let values = &mut self.values[..];
            weights
                .iter()
                .for_each(|weight| add_multiple(values, weight.value, &lists[weight.index()]));
            self.marks.fill(u64::MAX);
        }
        self.work += operations as u64;
    }

    /// Solves with a unit triangle whose list `k` holds indices above `k`, all within `range`.
    pub fn sweep_up(&mut self, triangle: &Lists<Entry>, range: Range<usize>) {
        let mut operations = 0;
        'words: for word in range.start / WORD..range.end.div_ceil(WORD) {
            if self.marks[word] == 0 {
                continue;
            }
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
        'words: for word in (range.start / WORD..range.end.div_ceil(WORD)).rev() {
            if self.marks[word] == 0 {
                continue;
            }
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

    #[inline]
    fn eliminate(&mut self, triangle: &Lists<Entry>, k: usize) -> usize {
        let value = self.values[k];
        if value.abs() <= NEGLIGIBLE {
            return 1;
        }
        let entries = &triangle[k];
        self.add_multiple(-value, entries);
        entries.len() + 1
    }

    #[inline]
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

    /// Packs `convert` of each marked value into `out`, leaving out what is negligible.
    #[inline]
    pub fn copy(&mut self, out: &mut Packed, convert: impl Fn(usize, f64) -> Entry) {
        out.clear();
        for (word, &marks) in self.marks.iter().enumerate().filter(|(_, marks)| **marks != 0) {
            out.extend_if(marked(word, marks).map(|k| significant(convert(k, self.values[k]))));
        }
        self.work += (out.len() + self.marks.len()) as u64;
    }

    /// As [`Self::copy`], and leaves the workspace zero.
    #[inline]
    pub fn drain(&mut self, out: &mut Packed, convert: impl Fn(usize, f64) -> Entry) {
        out.clear();
        let values = &mut self.values[..];
        for (word, marks) in self.marks.iter_mut().enumerate().filter(|(_, marks)| **marks != 0) {
            let first = word * WORD;
            let values = &mut values[first..first + WORD];
            let mut take =
                |bit: usize| significant(convert(first + bit, std::mem::take(&mut values[bit])));
            match std::mem::take(marks) {
                u64::MAX => out.extend_if((0..WORD).map(take)),
                marks => out.extend_if(marked(0, marks).map(&mut take)),
            }
        }
        self.work += (out.len() + self.marks.len()) as u64;
    }
}

/// The indices whose bits are set in `marks`, which is word number `word`.
#[inline]
fn marked(word: usize, mut marks: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let index = (marks != 0).then(|| word * WORD + marks.trailing_zeros() as usize);
        marks &= marks.wrapping_sub(1);
        index
    })
}

/// The bits of word number `word` that stand for indices in `range`.
#[inline]
fn bits_within(word: usize, range: &Range<usize>) -> u64 {
    let below = |index: usize| match index.saturating_sub(word * WORD) {
        bits if bits >= WORD => u64::MAX,
        bits => (1 << bits) - 1,
    };
    below(range.end) & !below(range.start)
}
