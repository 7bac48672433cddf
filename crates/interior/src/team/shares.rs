//! Cuts a loop into shares that take about as long.

use std::ops::Range;

use lpbench_numerics::sparse::Compressed;

use crate::buffer::carve;
use crate::tolerances::LIST_START_COST;

/// Ranges that follow one another from zero.
pub trait Shares: ExactSizeIterator<Item = Range<usize>> {}

impl<T: ExactSizeIterator<Item = Range<usize>>> Shares for T {}

/// Each share with its piece of `values`.
#[inline(always)]
pub fn pieces<T>(
    shares: impl Shares,
    mut values: &mut [T],
) -> impl ExactSizeIterator<Item = (Range<usize>, &mut [T])> {
    shares.map(move |range| (range.clone(), carve(&mut values, range.len())))
}

#[inline]
pub fn even(length: usize, count: usize) -> impl Shares {
    let each = if count == 1 { length } else { length.div_ceil(count) };
    (0..count).map(move |k| length.min(k * each)..length.min((k + 1) * each))
}

/// Shares of the numbers of `lists`.
pub fn of_lists<T>(lists: &Compressed<T>, count: usize) -> impl Shares {
    let (last, total) = (lists.starts.len() - 1, cost(lists));
    let end = move |k: usize| match k {
        0 => 0,
        k if k == count => last,
        k => first_where(0..last, |list| cost_before(lists, list) * count >= k * total),
    };
    (0..count).map(move |k| end(k)..end(k + 1))
}

/// Shares of the places up to the last item's, with about as many of the sorted `items` in each.
#[inline]
pub fn of_places<I>(items: &[I], place: impl Fn(&I) -> usize, count: usize) -> impl Shares {
    let end = move |k: usize| match (k, items.get(k * items.len() / count)) {
        (0, _) => 0,
        (_, Some(item)) => place(item),
        (_, None) => items.last().map_or(0, |last| place(last) + 1),
    };
    (0..count).map(move |k| end(k)..end(k + 1))
}

/// What it takes to go through all `lists`, in items.
pub fn cost<T>(lists: &Compressed<T>) -> usize {
    cost_before(lists, lists.starts.len() - 1)
}

fn cost_before<T>(lists: &Compressed<T>, list: usize) -> usize {
    lists.starts[list] as usize + LIST_START_COST * list
}

/// The first number in `range` from which on `holds` is true.
fn first_where(mut range: Range<usize>, holds: impl Fn(usize) -> bool) -> usize {
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        range = if holds(middle) { range.start..middle } else { middle + 1..range.end };
    }
    range.start
}
