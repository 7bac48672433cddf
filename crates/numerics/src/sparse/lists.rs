//! Lists that grow and shrink, for a matrix that is being eliminated or updated.

use std::ops::Range;

use super::entry::Entry;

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

    #[inline]
    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    /// Where a list is among [`Self::items`].
    #[inline]
    pub fn range(&self, list: usize) -> Range<usize> {
        let span = self.spans[list];
        span.start as usize..span.end as usize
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
