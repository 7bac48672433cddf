//! The rows of an MPS file: the ROWS, RHS and RANGES sections.

use foldhash::HashMap;

use super::fields::{Record, surplus};
use super::sets::Target;
use crate::read::error::{Quoted, Result, Warnings, malformed};
use crate::read::value::Value;

/// What becomes of a row.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Objective,
    Dropped,
    /// The LP's row of this index.
    Constraint(u32),
}

struct Row<'a, N> {
    name: &'a str,
    /// `N`, `L`, `G` or `E`.
    code: u8,
    rhs: Option<N>,
    range: Option<N>,
}

/// What RHS or RANGES gives to the row of this position.
pub(super) enum RowValue<N> {
    Rhs(usize, N),
    Range(usize, N),
}

#[derive(Default)]
pub(super) struct Rows<'a, N> {
    rows: Vec<Row<'a, N>>,
    /// Apart from `rows`, since every matrix entry looks here.
    roles: Vec<Role>,
    by_name: HashMap<&'a str, u32>,
    constraints: u32,
    objective_name: Option<&'a str>,
}

impl<'a, N: Value> Rows<'a, N> {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn choose_objective(&mut self, name: &'a str) -> Result<()> {
        if !self.rows.is_empty() {
            return Err(malformed("OBJNAME must come before ROWS"));
        }
        self.objective_name = Some(name);
        Ok(())
    }

    pub fn declare(
        &mut self,
        record: &Record<'a>,
        line: usize,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let name = record.name;
        let code = match record.code.as_bytes() {
            [code] if b"NLGE".contains(&code.to_ascii_uppercase()) => code.to_ascii_uppercase(),
            _ => return Err(malformed(format!("{} is no row type", Quoted(record.code)))),
        };
        if name.is_empty() {
            return Err(malformed("the row's name is missing"));
        }
        if let Some((first, second)) = record.pairs().next() {
            return Err(surplus(if first.is_empty() { second } else { first }));
        }
        if self.by_name.insert(name, self.rows.len() as u32).is_some() {
            return Err(malformed(format!("row {} is declared twice", Quoted(name))));
        }
        if name.starts_with('$') {
            warnings.note(line, "where a row is named, a `$` starts a comment instead", name);
        }
        self.roles.push(if code != b'N' {
            self.constraints += 1;
            Role::Constraint(self.constraints - 1)
        } else if *self.objective_name.get_or_insert(name) == name {
            Role::Objective
        } else {
            warnings.note(line, "an N row that is not the objective is ignored", name);
            Role::Dropped
        });
        self.rows.push(Row { name, code, rhs: None, range: None });
        Ok(())
    }

    /// The row's position among all that are declared.
    pub fn find(&self, name: &str) -> Result<usize> {
        match self.by_name.get(name) {
            Some(&row) => Ok(row as usize),
            None if name.is_empty() => Err(malformed("a row's name is missing")),
            None => Err(malformed(format!("row {} is not declared in ROWS", Quoted(name)))),
        }
    }

    pub fn role(&self, row: usize) -> Role {
        self.roles[row]
    }

    /// The objective's name and constant.
    pub fn objective(&self) -> Result<(&'a str, N)> {
        let Some(name) = self.objective_name else { return Ok(("", N::default())) };
        match self.find(name) {
            Ok(row) if self.roles[row] == Role::Objective => {
                Ok((name, N::default().plus(-self.rows[row].rhs.clone().unwrap_or_default())))
            }
            _ => Err(malformed(format!("OBJNAME names {}, which is no N row", Quoted(name)))),
        }
    }

    /// The names and bounds of the LP's rows.
    pub fn constraints(&self) -> impl Iterator<Item = (String, (N, N))> {
        let constraints = self.rows.iter().filter(|row| row.code != b'N');
        constraints.map(|row| (row.name.to_owned(), row.bounds()))
    }
}

impl<N: Value> Target<RowValue<N>> for Rows<'_, N> {
    fn is_given(&self, value: &RowValue<N>) -> bool {
        match *value {
            RowValue::Rhs(row, _) => self.rows[row].rhs.is_some(),
            RowValue::Range(row, _) => self.rows[row].range.is_some(),
        }
    }

    fn give(&mut self, value: RowValue<N>, line: usize, warnings: &mut Warnings) -> Result<()> {
        match value {
            RowValue::Rhs(row, value) => {
                if self.roles[row] == Role::Objective && value.double().is_infinite() {
                    return Err(malformed("the objective's constant is infinite"));
                }
                let Row { name, rhs, .. } = &mut self.rows[row];
                set_once(rhs, value, name, "right-hand sides")
            }
            RowValue::Range(row, value) => {
                let Row { name, code, range, .. } = &mut self.rows[row];
                if *code == b'N' {
                    warnings.note(line, "a range on an N row is ignored", name);
                }
                set_once(range, value, name, "ranges")
            }
        }
    }
}

impl<N: Value> Row<'_, N> {
    fn bounds(&self) -> (N, N) {
        let rhs = self.rhs.clone().unwrap_or_default();
        let width = || self.range.clone().map_or(N::implied(f64::INFINITY), N::magnitude);
        let range = match self.code {
            b'G' => width(),
            b'L' => -width(),
            _ => self.range.clone().unwrap_or_default(),
        };
        let is_downward = range.has_minus_sign();
        let other = if range.double().is_infinite() { range } else { rhs.clone().plus(range) };
        if is_downward { (other, rhs) } else { (rhs, other) }
    }
}

fn set_once<N: Value>(slot: &mut Option<N>, value: N, row: &str, what: &str) -> Result<()> {
    let later = value.double();
    match slot.replace(value).map(|earlier| earlier.double()) {
        Some(earlier) if earlier != later => {
            Err(malformed(format!("row {} has two {what}, {earlier} and {later}", Quoted(row))))
        }
        _ => Ok(()),
    }
}
