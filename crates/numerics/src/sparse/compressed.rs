//! Matrices and patterns that are built once, stored as one list after another.

use std::ops::Range;

use super::entry::Entry;

/// A sequence of lists in one allocation, with no room between them.
#[derive(Clone, Debug)]
pub struct Compressed<T> {
    pub starts: Vec<u32>,
    pub items: Vec<T>,
}

impl<T: Copy + Default> Compressed<T> {
    pub fn with_capacity(lists: usize, items: usize) -> Self {
        let mut starts = Vec::with_capacity(lists + 1);
        starts.push(0);
        Compressed { starts, items: Vec::with_capacity(items) }
    }

    /// Sorts pairs of a list's number and an item into `count` lists, keeping their order.
    pub fn group(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0u32; count + 2];
        pairs.clone().for_each(|(list, _)| starts[list + 2] += 1);
        for list in 0..count {
            starts[list + 2] += starts[list + 1];
        }
        let mut items = vec![T::default(); starts[count + 1] as usize];
        pairs.for_each(|(list, item)| {
            items[starts[list + 1] as usize] = item;
            starts[list + 1] += 1;
        });
        starts.pop();
        Compressed { starts, items }
    }

    /// Ends the list to which items were last pushed.
    pub fn close(&mut self) {
        self.starts.push(self.items.len() as u32);
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn range(&self, list: usize) -> Range<usize> {
        self.starts[list] as usize..self.starts[list + 1] as usize
    }

    #[inline]
    pub fn get(&self, list: usize) -> &[T] {
        &self.items[self.range(list)]
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = &[T]> + Clone {
        self.iter_in(0..self.count())
    }

    /// The lists with these numbers.
    #[inline]
    pub fn iter_in(&self, lists: Range<usize>) -> impl Iterator<Item = &[T]> + Clone {
        let starts = &self.starts[lists.start..=lists.end];
        starts.windows(2).map(|ends| &self.items[ends[0] as usize..ends[1] as usize])
    }

    /// Visits each of these lists with its number. Within a run of short lists of one length, the
    /// loops of `visit` are unrolled, so it is worth sorting the lists by length.
    #[inline(always)]
    pub fn visit_in(&self, lists: Range<usize>, mut visit: impl FnMut(usize, &[T])) {
        let (starts, mut next) = (&self.starts[..=lists.end], lists.start);
        while next < lists.end {
            next = match starts[next + 1] - starts[next] {
                1 => visit_run::<T, 1>(starts, &self.items, next, &mut visit),
                2 => visit_run::<T, 2>(starts, &self.items, next, &mut visit),
                3 => visit_run::<T, 3>(starts, &self.items, next, &mut visit),
                4 => visit_run::<T, 4>(starts, &self.items, next, &mut visit),
                _ => {
                    visit(next, &self.items[starts[next] as usize..starts[next + 1] as usize]);
                    next + 1
                }
            };
        }
    }

    /// Every item with the number of its list.
    #[inline]
    pub fn pairs(&self) -> impl Iterator<Item = (usize, T)> + Clone {
        self.iter().enumerate().flat_map(|(k, list)| list.iter().map(move |&item| (k, item)))
    }
}

/// Visits lists from `next` on while they have this `LENGTH`, and returns the number of the one after.
#[inline(always)]
fn visit_run<T, const LENGTH: usize>(
    starts: &[u32],
    items: &[T],
    mut next: usize,
    visit: &mut impl FnMut(usize, &[T]),
) -> usize {
    let mut end = starts[next];
    let lists = items[end as usize..].as_chunks::<LENGTH>().0;
    for (list, &start) in lists.iter().zip(&starts[next + 1..]) {
        end += LENGTH as u32;
        if start != end {
            break;
        }
        visit(next, list);
        next += 1;
    }
    next
}

/// A matrix by columns, each sorted by row.
#[derive(Clone, Debug)]
pub struct Matrix {
    pub rows: usize,
    pub columns: Compressed<Entry>,
}

impl Matrix {
    #[inline]
    pub fn nonzeros(&self) -> usize {
        self.columns.items.len()
    }
}
