//! A sparse matrix, held by row and by column, from which rows and columns can be taken out.
//!
//! A row or column that is taken out keeps the entries that it had at that moment. Postsolve reads
//! them there, so presolve need not copy them.

use std::ops::{Index, Range};

use crate::tolerances::CANCELLATION;

const NO_SLOT: u32 = u32::MAX;

/// An entry of a line, that is, of a row or a column.
#[derive(Clone, Copy, Debug, Default)]
pub struct Entry {
    index: u32,
    /// Where the crossing line holds the same entry, which lets it be deleted in constant time.
    twin: u32,
    pub value: f64,
}

impl Entry {
    /// The column of an entry in a row, or the row of an entry in a column.
    pub fn index(&self) -> usize {
        self.index as usize
    }
}

/// The largest magnitude in a line.
pub fn largest(line: &[Entry]) -> f64 {
    line.iter().fold(0.0, |largest, entry| entry.value.abs().max(largest))
}

/// The place of a line among the entries. It can grow up to `limit`.
#[derive(Clone, Copy, Default)]
struct Extent {
    start: u32,
    end: u32,
    limit: u32,
}

impl Extent {
    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// All rows, or all columns. The entries of a line are in no particular order.
pub struct Lines {
    extents: Vec<Extent>,
    entries: Vec<Entry>,
}

impl Index<usize> for Lines {
    type Output = [Entry];

    fn index(&self, line: usize) -> &[Entry] {
        &self.entries[self.extents[line].range()]
    }
}

impl Lines {
    pub fn count(&self) -> usize {
        self.extents.len()
    }

    pub fn length(&self, line: usize) -> usize {
        (self.extents[line].end - self.extents[line].start) as usize
    }

    /// The total length of the lines that `crossing` passes through.
    fn length_across(&self, crossing: &[Entry]) -> usize {
        crossing.iter().map(|entry| self.length(entry.index())).sum()
    }

    /// Deletes this side's copy of an entry, and moves the last of its line into the gap.
    fn delete(&mut self, crossing: &mut Lines, line: usize, position: u32) {
        let extent = &mut self.extents[line];
        extent.end -= 1;
        if position != extent.end {
            let last = self.entries[extent.end as usize];
            self.entries[position as usize] = last;
            crossing.entries[last.twin as usize].twin = position;
        }
    }

    /// Takes `line` out of the lines that cross it.
    fn detach(&mut self, crossing: &mut Lines, line: usize) {
        for position in self.extents[line].range() {
            let entry = self.entries[position];
            crossing.delete(self, entry.index(), entry.twin);
        }
    }

    /// Lengthens `line` by one, and returns the new position. A full line moves to the end.
    fn grow(&mut self, crossing: &mut Lines, line: usize) -> u32 {
        let extent = &mut self.extents[line];
        if extent.end == extent.limit {
            let (start, length) = (self.entries.len() as u32, extent.end - extent.start);
            self.entries.extend_from_within(extent.range());
            for (entry, position) in self.entries[start as usize..].iter().zip(start..) {
                crossing.entries[entry.twin as usize].twin = position;
            }
            *extent = Extent { start, end: start + length, limit: start + length + length / 2 + 2 };
            self.entries.resize(extent.limit as usize, Entry::default());
        }
        extent.end += 1;
        extent.end - 1
    }

    /// Subtracts `factor` times `source` from `line`.
    fn subtract(&mut self, crossing: &mut Lines, line: usize, factor: f64, source: &mut Source) {
        // Backwards, so that a deletion moves only an entry that has been seen.
        for position in self.extents[line].range().rev() {
            let entry = self.entries[position];
            let Some(term) = source.terms.get_mut(source.slots[entry.index()] as usize) else {
                continue;
            };
            term.met_in = line as u32;
            let value = entry.value - factor * term.value;
            if value.abs() <= CANCELLATION * entry.value.abs() {
                crossing.delete(self, entry.index(), entry.twin);
                self.delete(crossing, line, position as u32);
            } else {
                self.entries[position].value = value;
                crossing.entries[entry.twin as usize].value = value;
            }
        }
        for term in source.terms.iter().filter(|term| term.met_in != line as u32) {
            let value = -factor * term.value;
            let there = crossing.grow(self, term.index as usize);
            let here = self.grow(crossing, line);
            self.entries[here as usize] = Entry { index: term.index, twin: there, value };
            crossing.entries[there as usize] = Entry { index: line as u32, twin: here, value };
        }
    }
}

/// An entry of the line that is being subtracted from others.
#[derive(Clone, Copy)]
struct Term {
    index: u32,
    /// The last line that was found to have an entry at `index` already.
    met_in: u32,
    value: f64,
}

/// A line, scattered so that its entries can be found by index.
struct Source {
    terms: Vec<Term>,
    slots: Vec<u32>,
}

impl Source {
    fn load<'a>(&mut self, line: impl Iterator<Item = &'a Entry>) {
        for term in self.terms.drain(..) {
            self.slots[term.index as usize] = NO_SLOT;
        }
        for (slot, entry) in line.enumerate() {
            self.slots[entry.index()] = slot as u32;
            self.terms.push(Term { index: entry.index, met_in: NO_SLOT, value: entry.value });
        }
    }

    fn get(&self, index: usize) -> Option<f64> {
        self.terms.get(self.slots[index] as usize).map(|term| term.value)
    }
}

/// An entry on which to eliminate.
#[derive(Clone, Copy, Debug)]
pub struct Pivot {
    pub row: usize,
    pub column: usize,
    pub value: f64,
}

/// Rows or columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Rows,
    Columns,
}

pub struct Sparse {
    pub rows: Lines,
    pub columns: Lines,
    source: Source,
    /// The entries visited so far.
    pub work: u64,
}

impl Sparse {
    /// Takes a matrix compressed by column.
    pub fn new(row_count: usize, starts: &[u32], indices: &[u32], values: &[f64]) -> Self {
        let mut rows = vec![Extent::default(); row_count];
        for &i in indices {
            rows[i as usize].limit += 1;
        }
        let mut start = 0;
        for row in &mut rows {
            *row = Extent { start, end: start, limit: start + row.limit };
            start = row.limit;
        }
        let columns: Vec<Extent> = (starts.windows(2))
            .map(|ends| Extent { start: ends[0], end: ends[1], limit: ends[1] })
            .collect();

        let capacity = 2 * indices.len();
        let (mut by_row, mut by_column) =
            (Vec::with_capacity(capacity), Vec::with_capacity(capacity));
        by_row.resize(indices.len(), Entry::default());
        by_column.extend(indices.iter().zip(values).map(|(&index, &value)| {
            let row = &mut rows[index as usize];
            row.end += 1;
            Entry { index, twin: row.end - 1, value }
        }));
        for (column, index) in columns.iter().zip(0..) {
            for (entry, twin) in by_column[column.range()].iter().zip(column.start..) {
                by_row[entry.twin as usize] = Entry { index, twin, value: entry.value };
            }
        }
        Sparse {
            source: Source {
                terms: Vec::new(),
                slots: vec![NO_SLOT; row_count.max(columns.len())],
            },
            rows: Lines { extents: rows, entries: by_row },
            columns: Lines { extents: columns, entries: by_column },
            work: 3 * indices.len() as u64,
        }
    }

    pub fn transposed(self) -> Self {
        Sparse { rows: self.columns, columns: self.rows, ..self }
    }

    pub fn lines(&self, axis: Axis) -> &Lines {
        match axis {
            Axis::Rows => &self.rows,
            Axis::Columns => &self.columns,
        }
    }

    /// The number of places in use, those left behind by moved lines included.
    pub fn storage(&self) -> usize {
        self.rows.entries.len().max(self.columns.entries.len())
    }

    pub fn remove_row(&mut self, row: usize) {
        self.work += self.rows.length(row) as u64;
        self.rows.detach(&mut self.columns, row);
    }

    pub fn remove_column(&mut self, column: usize) {
        self.work += self.columns.length(column) as u64;
        self.columns.detach(&mut self.rows, column);
    }

    /// A step of Gaussian elimination, which removes the pivot's row and then its column.
    pub fn eliminate(&mut self, pivot: Pivot) {
        self.remove_row(pivot.row);
        self.remove_column(pivot.column);
        let by_row = self.rows.length_across(&self.columns[pivot.column]);
        let by_column = self.columns.length_across(&self.rows[pivot.row]);
        let updates = self.rows.length(pivot.row) * self.columns.length(pivot.column);
        self.work += (by_row.min(by_column) + updates) as u64;

        // The update is symmetric, so it goes the way that has fewer entries to scan.
        let (lines, crossing, line, across) = if by_row <= by_column {
            (&mut self.rows, &mut self.columns, pivot.row, pivot.column)
        } else {
            (&mut self.columns, &mut self.rows, pivot.column, pivot.row)
        };
        self.source.load(lines[line].iter().filter(|entry| entry.index() != across));
        for position in crossing.extents[across].range() {
            let target = crossing.entries[position];
            if target.index() != line {
                lines.subtract(
                    crossing,
                    target.index(),
                    target.value / pivot.value,
                    &mut self.source,
                );
            }
        }
    }

    /// Whether eliminating on `pivot` would create at most `limit` entries.
    pub fn fill_is_within(&mut self, pivot: Pivot, limit: usize) -> bool {
        let others = self.rows.length(pivot.row) - 1;
        if others * (self.columns.length(pivot.column) - 1) <= limit {
            return true;
        }
        self.source.load(self.rows[pivot.row].iter());
        let mut fill = 0;
        self.columns[pivot.column].iter().filter(|target| target.index() != pivot.row).all(
            |target| {
                let row = &self.rows[target.index()];
                self.work += row.len() as u64;
                let shared = row.iter().filter(|entry| self.source.slots[entry.index()] != NO_SLOT);
                fill += others + 1 - shared.count();
                fill <= limit
            },
        )
    }

    /// The factor that turns line `base` into line `other`, if there is one up to `tolerance`.
    pub fn ratio(&mut self, axis: Axis, base: usize, other: usize, tolerance: f64) -> Option<f64> {
        let lines = if axis == Axis::Rows { &self.rows } else { &self.columns };
        let (base, other) = (&lines[base], &lines[other]);
        self.work += (base.len() + other.len()) as u64;
        self.source.load(base.iter());
        let ratio = other.first()?.value / self.source.get(other[0].index())?;
        let matches = |entry: &Entry| {
            (self.source.get(entry.index())).is_some_and(|value| {
                (entry.value - ratio * value).abs() <= tolerance * entry.value.abs()
            })
        };
        (base.len() == other.len() && other.iter().all(matches)).then_some(ratio)
    }
}
