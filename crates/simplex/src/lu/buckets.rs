//! Rows or columns grouped by their number of entries, for the Markowitz search.

/// A circular doubly linked list for each count. The heads follow the items in `links`.
#[derive(Clone, Debug, Default)]
pub struct Buckets {
    items: usize,
    links: Vec<Link>,
}

#[derive(Clone, Copy, Debug)]
struct Link {
    previous: u32,
    next: u32,
}

impl Buckets {
    /// Empties the buckets, and makes room for `items` items with counts up to `items`.
    pub fn reset(&mut self, items: usize) {
        self.items = items;
        self.links.clear();
        self.links.extend((0..=2 * items as u32).map(|node| Link { previous: node, next: node }));
    }

    /// Moves `item` to the front of the bucket for `count`.
    #[inline]
    pub fn place(&mut self, item: usize, count: usize) {
        self.remove(item);
        let head = self.items + count;
        let next = std::mem::replace(&mut self.links[head].next, item as u32);
        self.links[next as usize].previous = item as u32;
        self.links[item] = Link { previous: head as u32, next };
    }

    /// Unlinks `item`, which must not be placed or removed again.
    #[inline]
    pub fn remove(&mut self, item: usize) {
        let Link { previous, next } = self.links[item];
        self.links[previous as usize].next = next;
        self.links[next as usize].previous = previous;
    }

    #[inline]
    pub fn with_count(&self, count: usize) -> impl Iterator<Item = usize> + '_ {
        let next = |&node: &usize| Some(self.links[node].next as usize);
        std::iter::successors(next(&(self.items + count)), next)
            .take_while(|&node| node < self.items)
    }
}
