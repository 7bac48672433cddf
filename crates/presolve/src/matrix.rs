//! A sparse matrix, held by row and by column, from which rows and columns can be taken out.
//!
//! A row or column that is taken out keeps the entries that it had at that moment. Postsolve reads
//! them there, so presolve need not copy them.

use lpbench_numerics::sparse::Lists;

use crate::tolerances::CANCELLATION;

const NO_SLOT: u32 = u32::MAX;

/// An entry of a line, that is, of a row or a column, linked to its copy in the crossing line.
#[derive(Clone, Copy, Debug, Default)]
pub struct Link {
    index: u32,
    /// Where the crossing line holds the same entry, which lets it be deleted in constant time.
    twin: u32,
    pub value: f64,
}

impl Link {
    /// The column of an entry in a row, or the row of an entry in a column.
    pub fn index(&self) -> usize {
        self.index as usize
    }
}

/// The largest magnitude in a line.
pub fn largest(line: &[Link]) -> f64 {
    line.iter().fold(0.0, |largest, entry| entry.value.abs().max(largest))
}

/// All rows, or all columns. The entries of a line are in no particular order.
pub type Lines = Lists<Link>;

/// The total length of the lines that `crossing` passes through.
fn length_across(lines: &Lines, crossing: &[Link]) -> usize {
    crossing.iter().map(|entry| lines.len(entry.index())).sum()
}

/// Deletes this side's copy of an entry, and moves the last of its line into the gap.
fn delete(lines: &mut Lines, crossing: &mut Lines, line: usize, position: usize) {
    let range = lines.range(line);
    lines.swap_remove(line, position - range.start);
    if position + 1 != range.end {
        crossing.items_mut()[lines.items()[position].twin as usize].twin = position as u32;
    }
}

/// Takes `line` out of the lines that cross it.
fn detach(lines: &mut Lines, crossing: &mut Lines, line: usize) {
    for position in lines.range(line) {
        let entry = lines.items()[position];
        delete(crossing, lines, entry.index(), entry.twin as usize);
    }
}

/// Lengthens `line` by one, and returns the new position. A full line moves, and tells its twins.
fn grow(lines: &mut Lines, crossing: &mut Lines, line: usize) -> usize {
    let old = lines.range(line);
    lines.push(line, Link::default());
    let new = lines.range(line);
    if new.start != old.start {
        for position in new.start..new.end - 1 {
            crossing.items_mut()[lines.items()[position].twin as usize].twin = position as u32;
        }
    }
    new.end - 1
}

/// Subtracts `factor` times `source` from `line`.
fn subtract(
    lines: &mut Lines,
    crossing: &mut Lines,
    line: usize,
    factor: f64,
    source: &mut Source,
) {
    // Backwards, so that a deletion moves only an entry that has been seen.
    for position in lines.range(line).rev() {
        let entry = lines.items()[position];
        let Some(term) = source.terms.get_mut(source.slots[entry.index()] as usize) else {
            continue;
        };
        term.met_in = line as u32;
        let value = entry.value - factor * term.value;
        if value.abs() <= CANCELLATION * entry.value.abs() {
            delete(crossing, lines, entry.index(), entry.twin as usize);
            delete(lines, crossing, line, position);
        } else {
            lines.items_mut()[position].value = value;
            crossing.items_mut()[entry.twin as usize].value = value;
        }
    }
    for term in source.terms.iter().filter(|term| term.met_in != line as u32) {
        let value = -factor * term.value;
        let there = grow(crossing, lines, term.index as usize);
        let here = grow(lines, crossing, line);
        lines.items_mut()[here] = Link { index: term.index, twin: there as u32, value };
        crossing.items_mut()[there] = Link { index: line as u32, twin: here as u32, value };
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
    fn load<'a>(&mut self, line: impl Iterator<Item = &'a Link>) {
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

pub struct LinkedMatrix {
    pub rows: Lines,
    pub columns: Lines,
    source: Source,
    /// The entries visited so far.
    pub work: u64,
}

impl LinkedMatrix {
    /// Takes a matrix compressed by column.
    pub fn new(row_count: usize, starts: &[u32], indices: &[u32], values: &[f64]) -> Self {
        let (column_count, capacity) = (starts.len() - 1, 2 * indices.len());
        let mut lengths = vec![0; row_count];
        indices.iter().for_each(|&i| lengths[i as usize] += 1);
        let mut rows = Lines::with_capacity(row_count, capacity);
        rows.reset(lengths.into_iter());

        let mut columns = Lines::with_capacity(column_count, capacity);
        for (j, ends) in (0..).zip(starts.windows(2)) {
            columns.append((ends[0]..ends[1]).map(|position| {
                let (i, value) = (indices[position as usize], values[position as usize]);
                let twin = rows.range(i as usize).end as u32;
                rows.push(i as usize, Link { index: j, twin: position, value });
                Link { index: i, twin, value }
            }));
        }
        let slots = vec![NO_SLOT; row_count.max(column_count)];
        let source = Source { terms: Vec::new(), slots };
        LinkedMatrix { rows, columns, source, work: 3 * indices.len() as u64 }
    }

    pub fn transposed(self) -> Self {
        LinkedMatrix { rows: self.columns, columns: self.rows, ..self }
    }

    pub fn lines(&self, axis: Axis) -> &Lines {
        match axis {
            Axis::Rows => &self.rows,
            Axis::Columns => &self.columns,
        }
    }

    /// The number of places in use, those left behind by moved lines included.
    pub fn storage(&self) -> usize {
        self.rows.size().max(self.columns.size())
    }

    pub fn remove_row(&mut self, row: usize) {
        self.work += self.rows.len(row) as u64;
        detach(&mut self.rows, &mut self.columns, row);
    }

    pub fn remove_column(&mut self, column: usize) {
        self.work += self.columns.len(column) as u64;
        detach(&mut self.columns, &mut self.rows, column);
    }

    /// A step of Gaussian elimination, which removes the pivot's row and then its column.
    pub fn eliminate(&mut self, pivot: Pivot) {
        self.remove_row(pivot.row);
        self.remove_column(pivot.column);
        let by_row = length_across(&self.rows, &self.columns[pivot.column]);
        let by_column = length_across(&self.columns, &self.rows[pivot.row]);
        let updates = self.rows.len(pivot.row) * self.columns.len(pivot.column);
        self.work += (by_row.min(by_column) + updates) as u64;

        // The update is symmetric, so it goes the way that has fewer entries to scan.
        let (lines, crossing, line, across) = if by_row <= by_column {
            (&mut self.rows, &mut self.columns, pivot.row, pivot.column)
        } else {
            (&mut self.columns, &mut self.rows, pivot.column, pivot.row)
        };
        self.source.load(lines[line].iter().filter(|entry| entry.index() != across));
        for position in crossing.range(across) {
            let target = crossing.items()[position];
            if target.index() != line {
                let factor = target.value / pivot.value;
                subtract(lines, crossing, target.index(), factor, &mut self.source);
            }
        }
    }

    /// Whether eliminating on `pivot` would create at most `limit` entries.
    pub fn fill_is_within(&mut self, pivot: Pivot, limit: usize) -> bool {
        let others = self.rows.len(pivot.row) - 1;
        if others * (self.columns.len(pivot.column) - 1) <= limit {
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
        let matches = |entry: &Link| {
            (self.source.get(entry.index())).is_some_and(|value| {
                (entry.value - ratio * value).abs() <= tolerance * entry.value.abs()
            })
        };
        (base.len() == other.len() && other.iter().all(matches)).then_some(ratio)
    }
}
