//! Searches in a set of indices that is kept as one bit each.

use std::ops::Range;

pub const WORD: usize = u64::BITS as usize;

/// Empty words are passed over this many at a time.
const STRIDE: usize = 8;

/// Takes the first word that has a mark off `words`, with the empty ones before it.
#[inline(always)]
pub fn next_marked(marks: &[u64], words: &mut Range<usize>) -> Option<usize> {
    let word = words.next()?;
    if marks[word] != 0 {
        return Some(word);
    }
    let strides = marks[words.clone()].as_chunks().0.iter();
    words.start += STRIDE * strides.take_while(|stride| is_empty(stride)).count();
    words.find(|&word| marks[word] != 0)
}

/// The same from the end.
#[inline(always)]
pub fn next_marked_back(marks: &[u64], words: &mut Range<usize>) -> Option<usize> {
    let word = words.next_back()?;
    if marks[word] != 0 {
        return Some(word);
    }
    let strides = marks[words.clone()].as_rchunks().1.iter().rev();
    words.end -= STRIDE * strides.take_while(|stride| is_empty(stride)).count();
    words.rfind(|&word| marks[word] != 0)
}

#[inline(always)]
fn is_empty(stride: &[u64; STRIDE]) -> bool {
    stride.iter().fold(0, |bits, word| bits | word) == 0
}

/// The word whose bits are set where a condition `holds`.
#[inline(always)]
pub fn marks_where(holds: impl Fn(usize) -> bool) -> u64 {
    let mut marks = 0;
    for bit in 0..WORD {
        marks |= u64::from(holds(bit)) << bit;
    }
    marks
}

/// The indices whose bits are set in `marks`, which is word number `word`.
#[inline(always)]
pub fn marked(word: usize, mut marks: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let index = (marks != 0).then(|| word * WORD + marks.trailing_zeros() as usize);
        marks &= marks.wrapping_sub(1);
        index
    })
}

/// The bits of word number `word` that stand for indices in `range`.
#[inline(always)]
pub fn bits_within(word: usize, range: &Range<usize>) -> u64 {
    let below = |index: usize| match index.saturating_sub(word * WORD) {
        bits if bits >= WORD => u64::MAX,
        bits => (1 << bits) - 1,
    };
    below(range.end) & !below(range.start)
}
