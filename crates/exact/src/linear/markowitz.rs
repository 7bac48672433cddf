//! Sparse Gaussian elimination modulo a prime. There is no rounding, so only fill guides the pivots.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::field::Field;
use crate::budget::{Meter, Result};
use crate::tolerances::BYTES_PER_FACTOR_ENTRY;

/// A column and a residue.
pub type Entry = (u32, u64);

/// One step of the elimination.
pub struct Pivot {
    pub row: u32,
    pub column: u32,
    pub inverse: u64,
    /// The rest of the pivot's row, over minus the pivot.
    pub upper: Vec<Entry>,
    /// The rest of the pivot's column, by row, over minus the pivot.
    pub lower: Vec<Entry>,
}

/// The pivots of a matrix, which are as many as its rank.
pub fn eliminate(
    rows: Vec<Vec<Entry>>,
    columns: usize,
    field: Field,
    meter: &Meter,
) -> Result<Vec<Pivot>> {
    let mut active = Active::new(rows, columns, field);
    let mut pivots = Vec::new();
    while let Some((row, column)) = active.choose_pivot() {
        meter.check(active.entries * BYTES_PER_FACTOR_ENTRY)?;
        pivots.push(active.pivot(row, column));
    }
    Ok(pivots)
}

/// The part of the matrix that is still to be eliminated. It holds no zeros.
struct Active {
    field: Field,
    rows: Vec<Vec<Entry>>,
    columns: Vec<Vec<u32>>,
    short_rows: Shortest,
    short_columns: Shortest,
    /// The pivot row in full, without the entries that the row being updated has met.
    pending: Vec<u64>,
    /// All entries so far, those of the factors included.
    entries: usize,
}

impl Active {
    fn new(rows: Vec<Vec<Entry>>, width: usize, field: Field) -> Self {
        let mut columns = vec![Vec::new(); width];
        for (i, row) in (0..).zip(&rows) {
            row.iter().for_each(|&(j, _)| columns[j as usize].push(i));
        }
        Active {
            field,
            short_rows: Shortest::new(&rows),
            short_columns: Shortest::new(&columns),
            pending: vec![0; width],
            entries: rows.iter().map(Vec::len).sum(),
            rows,
            columns,
        }
    }

    /// The entry with the least Markowitz count in a shortest column or a shortest row.
    fn choose_pivot(&mut self) -> Option<(u32, u32)> {
        let Active { rows, columns, .. } = self;
        let column = self.short_columns.peek(columns)?;
        let row = self.short_rows.peek(rows)?;
        let in_column = columns[column as usize].iter().map(|&i| (i, column));
        let in_row = rows[row as usize].iter().map(|&(j, _)| (row, j));
        let count =
            |&(i, j): &(u32, u32)| (rows[i as usize].len() - 1) * (columns[j as usize].len() - 1);
        in_column.chain(in_row).min_by_key(count)
    }

    fn pivot(&mut self, row: u32, column: u32) -> Pivot {
        let field = self.field;
        let mut upper = std::mem::take(&mut self.rows[row as usize]);
        upper.iter().for_each(|&(j, _)| remove(&mut self.columns[j as usize], row));
        let inverse = field.invert(take_entry(&mut upper, column));
        let factor = field.negate(inverse);
        upper.iter_mut().for_each(|(_, value)| *value = field.multiply(*value, factor));

        let others = std::mem::take(&mut self.columns[column as usize]);
        let mut lower = Vec::with_capacity(others.len());
        for i in others {
            let multiplier = take_entry(&mut self.rows[i as usize], column);
            self.add_multiple(i, multiplier, &upper);
            self.short_rows.update(i, &self.rows);
            lower.push((i, field.multiply(multiplier, factor)));
        }
        for &(j, _) in &upper {
            self.short_columns.update(j, &self.columns);
        }
        Pivot { row, column, inverse, upper, lower }
    }

    fn add_multiple(&mut self, i: u32, multiplier: u64, pivot_row: &[Entry]) {
        let Active { field, columns, pending, .. } = self;
        let row = &mut self.rows[i as usize];
        pivot_row.iter().for_each(|&(j, value)| pending[j as usize] = value);
        row.retain_mut(|(j, value)| {
            *value =
                field.multiply_add(multiplier, std::mem::take(&mut pending[*j as usize]), *value);
            if *value == 0 {
                remove(&mut columns[*j as usize], i);
            }
            *value != 0
        });
        for &(j, value) in pivot_row {
            if std::mem::take(&mut pending[j as usize]) != 0 {
                row.push((j, field.multiply(multiplier, value)));
                columns[j as usize].push(i);
                self.entries += 1;
            }
        }
    }
}

fn take_entry(row: &mut Vec<Entry>, column: u32) -> u64 {
    row.iter().position(|&(j, _)| j == column).map_or(0, |place| row.swap_remove(place).1)
}

fn remove(column: &mut Vec<u32>, row: u32) {
    if let Some(place) = column.iter().position(|&i| i == row) {
        column.swap_remove(place);
    }
}

/// Finds the shortest line. A length that is out of date is dropped when it is met.
struct Shortest(BinaryHeap<Reverse<(u32, u32)>>);

impl Shortest {
    fn new<T>(lines: &[Vec<T>]) -> Self {
        Shortest((0..).zip(lines).map(|(k, line)| Reverse((line.len() as u32, k))).collect())
    }

    fn update<T>(&mut self, k: u32, lines: &[Vec<T>]) {
        self.0.push(Reverse((lines[k as usize].len() as u32, k)));
    }

    /// Of the lines that are not empty.
    fn peek<T>(&mut self, lines: &[Vec<T>]) -> Option<u32> {
        loop {
            let &Reverse((length, k)) = self.0.peek()?;
            let line = &lines[k as usize];
            if length as usize == line.len() && length > 0 {
                return Some(k);
            }
            self.0.pop();
        }
    }
}
