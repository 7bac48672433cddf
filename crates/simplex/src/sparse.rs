//! Sparse storage shared by the matrix and its factors.

use crate::tolerances::NEGLIGIBLE;

/// One nonzero. Packed to twelve bytes, so that a sparse vector is a single stream in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, packed(4))]
pub struct Entry {
    pub value: f64,
    index: u32,
}

impl Entry {
    #[inline]
    pub fn new(index: usize, value: f64) -> Self {
        Entry { value, index: index as u32 }
    }

    #[inline]
    pub fn index(self) -> usize {
        self.index as usize
    }
}

/// An entry, and whether it is more than rounding error.
#[inline]
pub fn significant(entry: Entry) -> (Entry, bool) {
    (entry, entry.value.abs() > NEGLIGIBLE)
}

/// The product of a sparse vector with a dense one.
#[inline]
pub fn dot(sparse: &[Entry], dense: &[f64]) -> f64 {
    sparse.iter().fold(0.0, |sum, entry| sum + entry.value * dense[entry.index()])
}

/// `dense += multiplier * sparse`.
#[inline]
pub fn add_multiple(dense: &mut [f64], multiplier: f64, sparse: &[Entry]) {
    for entry in sparse {
        dense[entry.index()] += multiplier * entry.value;
    }
}

/// The nonzeros of a vector, in a buffer that is allocated once.
#[derive(Clone, Debug, Default)]
pub struct Packed {
    buffer: Vec<Entry>,
    len: usize,
}

impl Packed {
    pub fn new(dimension: usize) -> Self {
        Packed { buffer: vec![Entry::default(); dimension + 1], len: 0 }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Replaces the contents with the wanted ones among `entries`.
    #[inline]
    pub fn refill(&mut self, entries: impl Iterator<Item = (Entry, bool)>) {
        self.clear();
        self.extend_if(entries);
    }

    /// Appends the wanted ones among `entries`. No branch is taken, as none could be predicted.
    #[inline]
    pub fn extend_if(&mut self, entries: impl Iterator<Item = (Entry, bool)>) {
        let buffer = &mut self.buffer[..];
        self.len = entries.fold(self.len, |len, (entry, is_wanted)| {
            buffer[len] = entry;
            len + usize::from(is_wanted)
        });
    }

    /// The value at `index`, by linear search.
    pub fn value_at(&self, index: usize) -> f64 {
        self.iter().find(|entry| entry.index() == index).map_or(0.0, |entry| entry.value)
    }
}

impl std::ops::Deref for Packed {
    type Target = [Entry];

    #[inline]
    fn deref(&self) -> &[Entry] {
        &self.buffer[..self.len]
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: u32,
    end: u32,
    limit: u32,
}

/// Many short lists in one allocation. A list that outgrows its room moves to the end.
#[derive(Clone, Debug, Default)]
pub struct Lists<T> {
    spans: Vec<Span>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    pub fn with_capacity(lists: usize, items: usize) -> Self {
        Lists { spans: Vec::with_capacity(lists), items: Vec::with_capacity(items) }
    }

    pub fn clear(&mut self) {
        self.spans.clear();
        self.items.clear();
    }

    /// Starts afresh with one empty list for each of `rooms`.
    pub fn reset(&mut self, rooms: impl Iterator<Item = u32>) {
        self.spans.clear();
        let mut limit = 0;
        self.spans.extend(rooms.map(|room| {
            let start = limit;
            limit += room;
            Span { start, end: start, limit }
        }));
        self.items.resize(limit as usize, T::default());
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.spans.len()
    }

    /// The room taken by all lists together.
    #[inline]
    pub fn size(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub fn len(&self, list: usize) -> usize {
        let span = self.spans[list];
        (span.end - span.start) as usize
    }

    /// The room of all lists, in the order in which they were added or moved.
    #[inline]
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// How many items a list can hold without moving.
    #[inline]
    pub fn room(&self, list: usize) -> usize {
        let span = self.spans[list];
        (span.limit - span.start) as usize
    }

    /// Adds a list that holds `items`.
    #[inline]
    pub fn append(&mut self, items: impl IntoIterator<Item = T>) {
        let start = self.items.len() as u32;
        self.items.extend(items);
        let end = self.items.len() as u32;
        self.spans.push(Span { start, end, limit: end });
    }

    #[inline]
    pub fn push(&mut self, list: usize, item: T) {
        if self.spans[list].end == self.spans[list].limit {
            self.relocate(list);
        }
        let span = &mut self.spans[list];
        self.items[span.end as usize] = item;
        span.end += 1;
    }

    /// Removes the item at `offset` of a list, whose last item takes its place.
    #[inline]
    pub fn swap_remove(&mut self, list: usize, offset: usize) -> T {
        let span = &mut self.spans[list];
        span.end -= 1;
        let last = self.items[span.end as usize];
        std::mem::replace(&mut self.items[span.start as usize + offset], last)
    }

    /// Removes and returns the first item of a list that `is_sought`.
    #[inline]
    pub fn take(&mut self, list: usize, is_sought: impl Fn(T) -> bool) -> Option<T> {
        let offset = self[list].iter().position(|&item| is_sought(item))?;
        Some(self.swap_remove(list, offset))
    }

    #[inline]
    pub fn empty(&mut self, list: usize) {
        self.spans[list].end = self.spans[list].start;
    }

    #[cold]
    fn relocate(&mut self, list: usize) {
        let Span { start, end, .. } = self.spans[list];
        let (moved, len) = (self.items.len() as u32, end - start);
        let limit = moved + 2 * len + 4;
        self.items.extend_from_within(start as usize..end as usize);
        self.items.resize(limit as usize, T::default());
        self.spans[list] = Span { start: moved, end: moved + len, limit };
    }
}

impl Lists<Entry> {
    /// Becomes the transpose of `source`, with `spare` room in each of its `count` lists.
    pub fn transpose(&mut self, source: &Self, count: usize, spare: u32, rooms: &mut Vec<u32>) {
        rooms.clear();
        rooms.resize(count, spare);
        for list in 0..source.count() {
            source[list].iter().for_each(|entry| rooms[entry.index()] += 1);
        }
        self.reset(rooms.iter().copied());
        for list in 0..source.count() {
            for entry in &source[list] {
                self.push(entry.index(), Entry::new(list, entry.value));
            }
        }
    }
}

impl<T> std::ops::Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: usize) -> &[T] {
        let span = self.spans[list];
        &self.items[span.start as usize..span.end as usize]
    }
}

impl<T> std::ops::IndexMut<usize> for Lists<T> {
    #[inline]
    fn index_mut(&mut self, list: usize) -> &mut [T] {
        let span = self.spans[list];
        &mut self.items[span.start as usize..span.end as usize]
    }
}
