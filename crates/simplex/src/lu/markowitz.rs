//! Gaussian elimination of the nucleus: Markowitz's rule with threshold pivoting while it is
//! sparse, and partial pivoting once it has filled in.

use lpbench_numerics::dense::larger;
use lpbench_numerics::sparse::{Entry, Lists};

use super::basis::{BasisMatrix, Pivot, Singular};
use super::buckets::Buckets;
use super::singletons::{Singletons, refill};
use crate::tolerances::{DENSE_SHARE, LINES_SEARCHED, NEGLIGIBLE};

/// A pivot in the nucleus's own numbering.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub row: usize,
    pub column: usize,
    pub value: f64,
}

/// What the singletons leave of a basis, and its factors.
#[derive(Clone, Debug, Default)]
pub struct Nucleus {
    /// The basis's row for each row here, and its position for each column.
    pub basis_rows: Vec<u32>,
    pub positions: Vec<u32>,
    pub steps: Vec<Step>,
    /// The multipliers of each step, by row.
    pub lower: Lists<Entry>,
    /// The entries above the diagonal in each column, by step.
    pub upper: Lists<Entry>,
    pub work: u64,

    columns: Lists<Entry>,
    rows: Lists<u32>,
    nonzeros: usize,
    /// The largest size in each column.
    largest: Vec<f64>,
    column_buckets: Buckets,
    row_buckets: Buckets,
    is_row_done: Vec<bool>,
    is_column_done: Vec<bool>,
    /// The pivot column, scattered, and the last column in which each row was met.
    multipliers: Vec<f64>,
    met_in: Vec<u32>,
    visits: u32,
    local_rows: Vec<u32>,
    open_rows: Vec<u32>,
    open_columns: Vec<u32>,
    dense: Vec<f64>,
}

impl Nucleus {
    pub fn load(&mut self, basis: BasisMatrix<'_>, singletons: &Singletons) {
        let size = singletons.remaining.len();
        self.positions.clone_from(&singletons.remaining);
        self.basis_rows.clear();
        self.steps.clear();
        self.lower.clear();
        self.work = 0;
        if size == 0 {
            return;
        }
        self.local_rows.resize(basis.rows, 0);
        for row in (0..basis.rows).filter(|&row| !singletons.is_row_done[row]) {
            self.local_rows[row] = self.basis_rows.len() as u32;
            self.basis_rows.push(row as u32);
        }

        let room = |&position: &u32| basis.column(position as usize).len() as u32 + 2;
        self.columns.reset(self.positions.iter().map(room));
        self.upper.reset(self.positions.iter().map(room));
        refill(&mut self.largest, size, 0.0);
        refill(&mut self.met_in, size, 4);
        for (column, &position) in self.positions.iter().enumerate() {
            for entry in basis.column(position as usize) {
                if !singletons.is_row_done[entry.index()] {
                    let row = self.local_rows[entry.index()] as usize;
                    self.columns.push(column, Entry::new(row, entry.value));
                    self.largest[column] = larger(self.largest[column], entry.value.abs());
                    self.met_in[row] += 1;
                }
            }
        }
        self.rows.reset(self.met_in.iter().copied());
        self.column_buckets.reset(size);
        self.row_buckets.reset(size);
        self.nonzeros = 0;
        for column in 0..size {
            self.columns[column].iter().for_each(|e| self.rows.push(e.index(), column as u32));
            self.column_buckets.place(column, self.columns.len(column));
            self.nonzeros += self.columns.len(column);
        }
        (0..size).for_each(|row| self.row_buckets.place(row, self.rows.len(row)));
        refill(&mut self.is_row_done, size, false);
        refill(&mut self.is_column_done, size, false);
        refill(&mut self.multipliers, size, 0.0);
        refill(&mut self.met_in, size, 0);
        self.visits = 0;
        self.work = (8 * size + 4 * self.nonzeros) as u64;
    }

    pub fn eliminate(&mut self, threshold: f64, least_pivot: f64) -> Result<(), Singular> {
        let size = self.positions.len();
        while self.steps.len() < size {
            let open = size - self.steps.len();
            if self.nonzeros as f64 > DENSE_SHARE * (open * open) as f64 {
                self.eliminate_densely(least_pivot);
                break;
            }
            let Some((row, column)) = self.search(threshold, least_pivot) else { break };
            self.pivot_on(row, column, least_pivot);
        }
        if self.steps.len() == size {
            return Ok(());
        }
        let rows = (0..size).filter(|&row| !self.is_row_done[row]);
        let columns = (0..size).filter(|&column| !self.is_column_done[column]);
        let repair =
            |(row, column)| Pivot { row: self.basis_rows[row], position: self.positions[column] };
        Err(Singular(rows.zip(columns).map(repair).collect()))
    }

    /// The stable pivot with the least product of other entries in its row and in its column.
    fn search(&mut self, threshold: f64, least_pivot: f64) -> Option<(usize, usize)> {
        let is_stable = |value: f64, column: usize| {
            value.abs() >= threshold * self.largest[column] && value.abs() > least_pivot
        };
        let (mut best, mut least, mut lines) = (None, usize::MAX, 0);
        for count in 1..=self.positions.len() - self.steps.len() {
            let others = count - 1;
            for column in self.column_buckets.with_count(count) {
                for entry in &self.columns[column] {
                    let merit = others * (self.rows.len(entry.index()) - 1);
                    if merit < least && is_stable(entry.value, column) {
                        (best, least) = (Some((entry.index(), column)), merit);
                    }
                }
                self.work += count as u64;
                lines += 1;
                if least <= others * others || (best.is_some() && lines >= LINES_SEARCHED) {
                    return best;
                }
            }
            for row in self.row_buckets.with_count(count) {
                for column in self.rows[row].iter().map(|&column| column as usize) {
                    let merit = others * (self.columns.len(column) - 1);
                    let is_pivot = |e: &Entry| e.index() == row && is_stable(e.value, column);
                    if merit < least && self.columns[column].iter().any(is_pivot) {
                        (best, least) = (Some((row, column)), merit);
                    }
                }
                self.work += 2 * count as u64;
                lines += 1;
                if least <= others * count || (best.is_some() && lines >= LINES_SEARCHED) {
                    return best;
                }
            }
        }
        best
    }

    fn pivot_on(&mut self, row: usize, column: usize, least_pivot: f64) {
        let step = self.steps.len();
        self.nonzeros -= self.columns.len(column) + self.rows.len(row) - 1;
        let value = self.take_entry(row, column);
        self.record(Step { row, column, value });
        self.row_buckets.remove(row);
        self.column_buckets.remove(column);

        self.lower
            .append(self.columns[column].iter().map(|e| Entry::new(e.index(), e.value / value)));
        for entry in &self.lower[step] {
            self.multipliers[entry.index()] = entry.value;
            self.rows.take(entry.index(), |other| other as usize == column);
            self.work += 4 + self.rows.len(entry.index()) as u64 / 2;
        }
        for offset in 0..self.rows.len(row) {
            let other = self.rows[row][offset] as usize;
            if other != column {
                let above = self.take_entry(row, other);
                if above.abs() > NEGLIGIBLE {
                    self.upper.push(other, Entry::new(step, above));
                }
                let has_cancelled = self.subtract_pivot_column(other, above);
                if self.largest[other] <= least_pivot {
                    self.drop_entries(other, least_pivot);
                } else if has_cancelled {
                    self.drop_entries(other, NEGLIGIBLE);
                }
                self.column_buckets.place(other, self.columns.len(other));
            }
        }
        for entry in &self.lower[step] {
            self.multipliers[entry.index()] = 0.0;
            self.row_buckets.place(entry.index(), self.rows.len(entry.index()));
        }
    }

    fn take_entry(&mut self, row: usize, column: usize) -> f64 {
        self.columns.take(column, |entry| entry.index() == row).map_or(0.0, |entry| entry.value)
    }

    /// `column -= factor * multipliers`, with fill-in. Says whether an entry has cancelled.
    fn subtract_pivot_column(&mut self, column: usize, factor: f64) -> bool {
        self.visits += 1;
        let (mut largest, mut has_cancelled) = (0.0, false);
        let (multipliers, met_in) = (&self.multipliers[..], &mut self.met_in[..]);
        for entry in &mut self.columns[column] {
            entry.value -= factor * multipliers[entry.index()];
            met_in[entry.index()] = self.visits;
            largest = larger(largest, entry.value.abs());
            has_cancelled |= entry.value.abs() <= NEGLIGIBLE;
        }
        let pivot_column = &self.lower[self.steps.len() - 1];
        for entry in pivot_column.iter().filter(|entry| met_in[entry.index()] != self.visits) {
            let fill = -factor * entry.value;
            if fill.abs() > NEGLIGIBLE {
                self.columns.push(column, Entry::new(entry.index(), fill));
                self.rows.push(entry.index(), column as u32);
                largest = larger(largest, fill.abs());
                self.nonzeros += 1;
            }
        }
        self.largest[column] = largest;
        self.work += (8 + 2 * self.columns.len(column) + pivot_column.len()) as u64;
        has_cancelled
    }

    /// Takes out the entries up to `size`, which every later search would meet again.
    fn drop_entries(&mut self, column: usize, size: f64) {
        while let Some(entry) = self.columns.take(column, |entry| entry.value.abs() <= size) {
            let row = entry.index();
            self.rows.take(row, |other| other as usize == column);
            self.row_buckets.place(row, self.rows.len(row));
            self.nonzeros -= 1;
            self.work += (4 + self.rows.len(row) / 2 + self.columns.len(column) / 2) as u64;
        }
    }

    fn record(&mut self, step: Step) {
        self.is_row_done[step.row] = true;
        self.is_column_done[step.column] = true;
        self.steps.push(step);
    }

    /// Copies the open rows and columns into a square array, sparsest column first.
    fn gather_densely(&mut self) -> usize {
        let all = 0..self.positions.len() as u32;
        self.open_rows.clear();
        self.open_rows.extend(all.clone().filter(|&row| !self.is_row_done[row as usize]));
        self.open_columns.clear();
        self.open_columns.extend(all.filter(|&column| !self.is_column_done[column as usize]));
        self.open_columns.sort_unstable_by_key(|&column| self.columns.len(column as usize));
        let size = self.open_rows.len();
        for (offset, &row) in self.open_rows.iter().enumerate() {
            self.met_in[row as usize] = offset as u32;
        }
        refill(&mut self.dense, size * size, 0.0);
        for (dense, &column) in self.dense.chunks_exact_mut(size).zip(&self.open_columns) {
            for entry in &self.columns[column as usize] {
                dense[self.met_in[entry.index()] as usize] = entry.value;
            }
        }
        size
    }

    fn eliminate_densely(&mut self, least_pivot: f64) {
        let size = self.gather_densely();
        let mut done = 0;
        for offset in 0..size {
            let column = self.open_columns[offset] as usize;
            let (current, later) = self.dense[offset * size..].split_at_mut(size);
            let by_size = |&a: &usize, &b: &usize| current[a].abs().total_cmp(&current[b].abs());
            let chosen = (done..size).max_by(by_size).unwrap_or(done);
            let value = current[chosen];
            if value.abs() <= least_pivot {
                continue;
            }
            self.open_rows.swap(done, chosen);
            current.swap(done, chosen);
            let multipliers = &mut current[done + 1..];
            multipliers.iter_mut().for_each(|multiplier| *multiplier /= value);
            let entries = self.open_rows[done + 1..].iter().zip(&*multipliers);
            let entries = entries.map(|(&row, &multiplier)| Entry::new(row as usize, multiplier));
            self.lower.append(entries.filter(|entry| entry.value.abs() > NEGLIGIBLE));

            for (other, &id) in later.chunks_exact_mut(size).zip(&self.open_columns[offset + 1..]) {
                other.swap(done, chosen);
                let above = other[done];
                if above.abs() > NEGLIGIBLE {
                    self.upper.push(id as usize, Entry::new(self.steps.len(), above));
                    let below = other[done + 1..].iter_mut().zip(&*multipliers);
                    below.for_each(|(value, multiplier)| *value -= above * multiplier);
                    self.work += 2 + multipliers.len() as u64 / 4;
                }
            }
            self.record(Step { row: self.open_rows[done] as usize, column, value });
            done += 1;
        }
    }
}
