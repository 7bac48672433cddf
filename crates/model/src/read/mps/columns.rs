//! The columns of an MPS file: the COLUMNS and BOUNDS sections.

use foldhash::{HashMap, HashSet};

use super::bounds::Bound;
use super::fields::Record;
use super::rows::{Role, Rows};
use super::sets::Target;
use crate::read::error::{Quoted, RELAXED, Result, Warnings, malformed, unsupported};
use crate::read::number::coefficient;
use crate::read::room::Room;
use crate::read::value::Value;

struct Column<'a, N> {
    name: &'a str,
    lower: Option<N>,
    upper: Option<N>,
    /// The line that gave the upper bound.
    upper_line: usize,
    is_integer: bool,
}

#[derive(Default)]
pub(super) struct Columns<'a, N> {
    columns: Vec<Column<'a, N>>,
    by_name: HashMap<&'a str, u32>,
    current: Option<u32>,
    is_marked: bool,
    repeats: Repeats,
    pub cost: Vec<N>,
    pub entries: Vec<(u32, u32, N)>,
}

impl<'a, N: Value> Columns<'a, N> {
    pub fn contains(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    /// A line of COLUMNS.
    pub fn add(
        &mut self,
        record: &Record<'a>,
        rows: &Rows<N>,
        line: usize,
        room: &mut Room,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let [(a, b), (c, d)] = record.pairs;
        let is_marker = |word: &str| word.trim_matches('\'').eq_ignore_ascii_case("MARKER");
        if (is_marker(a) || a.is_empty() && is_marker(b)) && rows.find(a).is_err() {
            return self.marker([d, c, b].into_iter().find(|word| !word.is_empty()).unwrap_or(""));
        }
        let j = self.select(record.name, line, room, warnings)?;
        for (name, field) in record.pairs() {
            room.take_entry::<N>()?;
            let row = rows.find(name)?;
            let value = N::from_literal(coefficient(field)?, field);
            if self.repeats.is_repeat(row, j, rows.len()) {
                let (row, column) = (Quoted(name), Quoted(self.columns[j as usize].name));
                return Err(malformed(format!("row {row} appears twice in column {column}")));
            }
            match rows.role(row) {
                Role::Constraint(i) => self.entries.push((i, j, value)),
                Role::Objective => self.cost[j as usize] = value,
                Role::Dropped => {}
            }
        }
        Ok(())
    }

    fn marker(&mut self, word: &str) -> Result<()> {
        self.is_marked = match word.trim_matches('\'').to_ascii_uppercase().as_str() {
            "INTORG" => true,
            "INTEND" => false,
            "SOSORG" | "SOSEND" => return Err(unsupported("SOS is no part of an LP")),
            _ => return Err(malformed(format!("{} is not 'INTORG' or 'INTEND'", Quoted(word)))),
        };
        Ok(())
    }

    /// The column of this name, which is new unless it has been seen. No name means the last one.
    fn select(
        &mut self,
        name: &'a str,
        line: usize,
        room: &mut Room,
        warnings: &mut Warnings,
    ) -> Result<u32> {
        match self.current {
            Some(j) if name.is_empty() || self.columns[j as usize].name == name => return Ok(j),
            None if name.is_empty() => return Err(malformed("the column's name is missing")),
            _ => {}
        }
        let next = self.columns.len() as u32;
        let j = *self.by_name.entry(name).or_insert(next);
        if j == next {
            room.take_column::<N>(name)?;
            self.declare(name, self.is_marked);
            if self.is_marked {
                warnings.note(line, RELAXED, name);
            }
        } else {
            self.repeats.expect_any_order();
        }
        self.current = Some(j);
        Ok(j)
    }

    fn declare(&mut self, name: &'a str, is_integer: bool) {
        self.columns.push(Column { name, lower: None, upper: None, upper_line: 0, is_integer });
        self.cost.push(N::default());
    }

    pub fn bounds(&self, warnings: &mut Warnings) -> Vec<(N, N)> {
        const FREED: &str = "a negative upper bound without a lower bound makes that -infinity";
        let bounds = |column: &Column<N>| match (column.lower.clone(), column.upper.clone()) {
            (None, None) if column.is_integer => (N::default(), N::implied(1.0)),
            (None, Some(upper)) if upper.double() < 0.0 => {
                warnings.note(column.upper_line, FREED, column.name);
                (N::implied(f64::NEG_INFINITY), upper)
            }
            (lower, upper) => {
                (lower.unwrap_or_default(), upper.unwrap_or(N::implied(f64::INFINITY)))
            }
        };
        self.columns.iter().map(bounds).collect()
    }

    pub fn names(&self) -> Vec<String> {
        self.columns.iter().map(|column| column.name.to_owned()).collect()
    }
}

impl<'a, N: Value> Target<Bound<'a, N>> for Columns<'a, N> {
    fn is_given(&self, bound: &Bound<'a, N>) -> bool {
        self.by_name.get(bound.column).is_some_and(|&j| {
            let Column { lower, upper, .. } = &self.columns[j as usize];
            lower.is_some() && bound.lower.is_some() || upper.is_some() && bound.upper.is_some()
        })
    }

    fn give(&mut self, bound: Bound<'a, N>, line: usize, warnings: &mut Warnings) -> Result<()> {
        let Bound { column: name, lower, upper, makes_integer } = bound;
        let next = self.columns.len() as u32;
        let j = *self.by_name.entry(name).or_insert(next);
        if j == next {
            self.declare(name, false);
            warnings.note(line, "a column that is only in BOUNDS has no cost and no entries", name);
        }
        let column = &mut self.columns[j as usize];
        if makes_integer && !column.is_integer {
            column.is_integer = true;
            warnings.note(line, RELAXED, name);
        }
        let replaces = |old: &Option<N>, new: &Option<N>| {
            let [old, new] = [old, new].map(|bound| bound.as_ref().map(N::double));
            old.zip(new).is_some_and(|(old, new)| old.is_finite() && old != new)
        };
        if replaces(&column.lower, &lower) || replaces(&column.upper, &upper) {
            warnings.note(line, "a bound is given twice, and the later one counts", name);
        }
        column.lower = lower.or(column.lower.take());
        if upper.is_some() {
            (column.upper, column.upper_line) = (upper, line);
        }
        Ok(())
    }
}

/// Finds a row that is named twice in one column.
enum Repeats {
    /// While each column's lines stand together, a row's last column tells.
    Grouped {
        last_column: Vec<u32>,
        seen: Vec<(u32, u32)>,
    },
    Scattered(HashSet<(u32, u32)>),
}

impl Default for Repeats {
    fn default() -> Self {
        Repeats::Grouped { last_column: Vec::new(), seen: Vec::new() }
    }
}

impl Repeats {
    fn is_repeat(&mut self, row: usize, column: u32, rows: usize) -> bool {
        match self {
            Repeats::Grouped { last_column, seen } => {
                last_column.resize(rows, u32::MAX);
                seen.push((row as u32, column));
                std::mem::replace(&mut last_column[row], column) == column
            }
            Repeats::Scattered(seen) => !seen.insert((row as u32, column)),
        }
    }

    fn expect_any_order(&mut self) {
        if let Repeats::Grouped { seen, .. } = self {
            *self = Repeats::Scattered(seen.drain(..).collect());
        }
    }
}
