//! The reader of MPS basis files.

use super::error::{Quoted, ReadError, Result, malformed};
use super::text::lines;
use super::{mps, number};
use crate::names::Names;
use crate::{Basis, BasisStatus, Model};

/// What CLP puts in the row's field of a line that has no row.
pub(crate) const NO_ROW: &str = "_dummy_";

pub(super) fn parse(text: &str, model: &Model) -> Result<Basis> {
    let mut reader = Reader::new(model);
    let mut last = None;
    for (number, line) in lines(text) {
        let mut words = line.split_ascii_whitespace();
        let Some(first) = words.next().filter(|word| !word.starts_with('*')) else { continue };
        match first.to_ascii_uppercase().as_str() {
            "NAME" if last.is_none() => reader.has_coded_values = line.contains("IEEE"),
            "ENDATA" => return Ok(reader.basis.fitted(&model.lp)),
            code => reader.read(code, line).map_err(|error| error.at(number))?,
        }
        last = Some(number);
    }
    Err(match last {
        Some(number) => malformed("there is no ENDATA, so the file may be cut short").at(number),
        None => malformed("the file holds no basis"),
    })
}

struct Reader<'a> {
    model: &'a Model,
    columns: Names<'a>,
    rows: Names<'a>,
    has_spaced_names: bool,
    /// CLP can write a value's bits as letters.
    has_coded_values: bool,
    basis: Basis,
}

impl<'a> Reader<'a> {
    fn new(model: &'a Model) -> Self {
        let mut names = model.column_names.iter().chain(&model.row_names);
        Reader {
            model,
            columns: Names::new("column", &model.column_names),
            rows: Names::new("row", &model.row_names),
            has_spaced_names: names.any(|name| name.contains(' ')),
            has_coded_values: false,
            basis: Basis {
                columns: vec![BasisStatus::Lower; model.lp.columns()],
                rows: vec![BasisStatus::Basic; model.lp.rows()],
            },
        }
    }

    fn read(&mut self, code: &str, line: &str) -> Result<()> {
        let words: Vec<&str> = line.split_ascii_whitespace().collect();
        let (column_status, row_status) = match code {
            "XU" => (BasisStatus::Basic, Some(BasisStatus::Upper)),
            "XL" => (BasisStatus::Basic, Some(BasisStatus::Lower)),
            "UL" => (BasisStatus::Upper, None),
            "LL" => (BasisStatus::Lower, None),
            "BS" => (BasisStatus::Basic, None),
            _ => return Err(unknown_code(words[0])),
        };
        let Some(fields) = self.spaced_fields(line) else {
            return self.set(column_status, row_status, &words[1..]);
        };
        self.set(column_status, row_status, &fields)
            .or_else(|error| self.set(column_status, row_status, &words[1..]).map_err(|_| error))
    }

    /// The fixed fields after the code, if they may hold a name with a space.
    fn spaced_fields<'l>(&self, line: &'l str) -> Option<Vec<&'l str>> {
        // A value with all its digits overruns its field.
        let without_value = || {
            let (names, value) = line.rsplit_once(' ')?;
            number::parse(value).and_then(|_| mps::split_fixed(names).ok())
        };
        let split = || mps::split_fixed(line).ok().or_else(without_value);
        let record = self.has_spaced_names.then(split)??;
        let [(row, value), (name, other_value)] = record.pairs;
        let mut fields = vec![record.name, row, value, name, other_value];
        fields.retain(|field| !field.is_empty());
        fields.iter().any(|field| field.contains(' ')).then_some(fields)
    }

    /// Changes nothing if it fails.
    fn set(
        &mut self,
        mut column_status: BasisStatus,
        row_status: Option<BasisStatus>,
        fields: &[&str],
    ) -> Result<()> {
        let (j, rest) = take_name(&self.columns, fields)?;
        if let Some(status) = row_status {
            let (i, rest) = take_name(&self.rows, rest)?;
            self.check_value(rest)?;
            self.basis.rows[i] = status;
        } else if let Some(rest) = rest.strip_prefix(&[NO_ROW]) {
            self.check_value(rest)?;
            let bounds = self.model.lp.column_bounds();
            if bounds.lower[j].is_infinite() && bounds.upper[j].is_infinite() {
                column_status = BasisStatus::Zero;
            }
        } else {
            // Other writers fill the unused field with a row.
            let has_row = rest.first().is_some_and(|name| self.rows.find(name).is_some());
            self.check_value(&rest[usize::from(has_row)..])?;
        }
        self.basis.columns[j] = column_status;
        Ok(())
    }

    fn check_value(&self, fields: &[&str]) -> Result<()> {
        match fields {
            [] => Ok(()),
            [_] if self.has_coded_values => Ok(()),
            [value] => number::number(value).map(drop),
            [_, surplus, ..] => Err(mps::surplus(surplus)),
        }
    }
}

/// The index of the name in the first field, and the other fields.
fn take_name<'f>(names: &Names<'_>, fields: &'f [&'f str]) -> Result<(usize, &'f [&'f str])> {
    let (name, rest) = (fields.split_first())
        .ok_or_else(|| malformed(format!("the {}'s name is missing", names.kind)))?;
    let index = names.find(name).ok_or_else(|| malformed(names.unknown(name).to_string()))?;
    Ok((index, rest))
}

fn unknown_code(word: &str) -> ReadError {
    let hint = match word {
        "ROWS" | "OBJSENSE" => "; this is a model, not a basis",
        "HiGHS" | "HiGHS_basis_file" => "; HiGHS's own basis format is not read",
        _ => "",
    };
    malformed(format!("expected XU, XL, UL, LL, BS or ENDATA, not {}{hint}", Quoted(word)))
}
