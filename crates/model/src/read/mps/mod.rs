//! The MPS reader: its sections, and the choice between the free and the fixed layout.

mod bounds;
mod columns;
mod fields;
mod rows;
mod sets;

use bounds::Bound;
use columns::Columns;
use fields::{Record, Section};
use rows::{RowValue, Rows};
use sets::Sets;

pub(super) use fields::{split_fixed, surplus};

use super::error::{Quoted, ReadErrorKind, Result, Warnings, malformed, unsupported};
use super::number;
use super::room::Room;
use super::text::lines;
use super::value::Value;
use crate::{Model, Sense, WrittenLp};

/// Reads the text as free MPS or, failing that, as fixed. One layout holds for the whole file.
pub(super) fn parse<N: Value>(text: &str, room: Room) -> Result<Model> {
    let read = |is_fixed| {
        let mut reader = Reader { is_fixed, room, ..Reader::<N>::default() };
        let last_line = reader.read(text)?;
        let may_be_fixed = reader.may_be_fixed;
        reader.finish(last_line).map(|model| (model, may_be_fixed))
    };
    let outcome = match read(false) {
        // One model is held at a time, at the price of a third reading of these rare files.
        Ok((model, true)) => {
            drop(model);
            read(true).or_else(|_| read(false))
        }
        Ok(free) => Ok(free),
        Err(error) if error.kind == ReadErrorKind::OutOfMemory => Err(error),
        // The layout that gets further is the one that was meant.
        Err(free) => read(true).map_err(|fixed| {
            let is_further = fixed.line > free.line || fixed.kind == ReadErrorKind::OutOfMemory;
            if is_further { fixed } else { free }
        }),
    };
    outcome.map(|(model, _)| model)
}

#[derive(Default)]
struct Reader<'a, N> {
    is_fixed: bool,
    section: Section,
    name: &'a str,
    sense: Option<Sense>,
    rows: Rows<'a, N>,
    columns: Columns<'a, N>,
    has_columns_section: bool,
    /// Whether a line could be a misread fixed one. What looks like a comment may be part of a
    /// name, as in `US $`, and what looks like a new column may be part of a set's name.
    may_be_fixed: bool,
    rhs_sets: Sets<'a, RowValue<N>>,
    range_sets: Sets<'a, RowValue<N>>,
    bound_sets: Sets<'a, Bound<'a, N>>,
    warnings: Warnings,
    room: Room,
}

impl<'a, N: Value> Reader<'a, N> {
    /// Returns the number of the last line.
    fn read(&mut self, text: &'a str) -> Result<usize> {
        let mut last = 0;
        for (number, line) in lines(text) {
            let line = if self.is_fixed { fields::without_sequence_number(line) } else { line };
            match line.as_bytes().first() {
                None => Ok(()),
                Some(b'*') => {
                    self.comment(number, line);
                    Ok(())
                }
                Some(_) if self.section == Section::End => self.trailer(number, line),
                Some(b' ' | b'\t') => self.data(number, line),
                Some(_) => self.header(line.trim_ascii_start()),
            }
            .map_err(|error| error.at(number))?;
            last = number;
        }
        if self.section != Section::End {
            return Err(malformed("the file ends without ENDATA; is it cut short?").at(last + 1));
        }
        Ok(last)
    }

    fn comment(&mut self, number: usize, line: &str) {
        if line.eq_ignore_ascii_case("*SENSE:Maximize") {
            self.warnings.note(number, "a comment does not set the sense; OBJSENSE does", line);
        }
    }

    /// What follows ENDATA is ignored, unless it is the quadratic part of the model.
    fn trailer(&mut self, number: usize, line: &str) -> Result<()> {
        refuse_nonlinear(&first_word(line).0.to_ascii_uppercase())?;
        self.warnings.note(number, "text after ENDATA is ignored", line);
        Ok(())
    }

    fn header(&mut self, line: &'a str) -> Result<()> {
        let (word, rest) = first_word(line);
        let keyword = word.to_ascii_uppercase();
        if self.section == Section::Sense {
            return self.set_sense(line);
        }
        self.section = match keyword.as_str() {
            "NAME" if self.section == Section::None => {
                self.name = rest;
                return Ok(());
            }
            "OBJSENSE" | "OBJSENS" if !rest.is_empty() => return self.set_sense(rest),
            "OBJSENSE" | "OBJSENS" => Section::Sense,
            "OBJNAME" if !rest.is_empty() => return self.set_objective_name(rest),
            "OBJNAME" => Section::ObjectiveName,
            "ROWS" | "LAZYCONS" if !self.has_columns_section => Section::Rows,
            "NAME" | "ROWS" => return Err(malformed(format!("{keyword} comes too late"))),
            "COLUMNS" => Section::Columns,
            "RHS" => Section::Rhs,
            "RANGES" => Section::Ranges,
            "BOUNDS" => Section::Bounds,
            "ENDATA" => Section::End,
            _ => {
                refuse_nonlinear(&keyword)?;
                let word = Quoted(word);
                return Err(malformed(format!("{word} is no section; data lines are indented")));
            }
        };
        self.has_columns_section |= self.section == Section::Columns;
        if !rest.is_empty() && !rest.starts_with(['$', '*']) && self.section != Section::End {
            let rest = Quoted(rest);
            return Err(malformed(format!("{rest} follows {keyword}; data lines are indented")));
        }
        Ok(())
    }

    fn set_sense(&mut self, text: &str) -> Result<()> {
        let sense = match first_word(text).0.to_ascii_uppercase().as_str() {
            "MAX" | "MAXIMIZE" | "MAXIMISE" => Sense::Maximize,
            "MIN" | "MINIMIZE" | "MINIMISE" => Sense::Minimize,
            _ => return Err(malformed(format!("OBJSENSE is MAX or MIN, not {}", Quoted(text)))),
        };
        if self.sense.replace(sense).is_some_and(|earlier| earlier != sense) {
            return Err(malformed("OBJSENSE is given as both MAX and MIN"));
        }
        self.section = Section::None;
        Ok(())
    }

    fn set_objective_name(&mut self, name: &'a str) -> Result<()> {
        self.section = Section::None;
        self.rows.choose_objective(name)
    }

    fn data(&mut self, number: usize, line: &'a str) -> Result<()> {
        let text = line.trim_ascii_start();
        match self.section {
            Section::Sense => return self.set_sense(text),
            Section::ObjectiveName => return self.set_objective_name(text),
            Section::None => {
                let text = Quoted(text);
                return Err(malformed(format!(
                    "{text} is in no section; sections start in column 1"
                )));
            }
            _ => {}
        }
        let record = match self.is_fixed {
            true => fields::split_fixed(line)?,
            false => fields::split_free(line, self.section, self.bound_sets.first(), |name| {
                self.columns.contains(name)
            })?,
        };
        self.may_be_fixed |= record.has_comment;
        let is_bare = record.code.is_empty() && record.pairs().next().is_none();
        if is_bare && record.has_comment && record.name.is_empty() {
            return Ok(());
        }
        match self.section {
            Section::Rows => {
                self.room.take_row::<N>(record.name)?;
                self.rows.declare(&record, number, &mut self.warnings)
            }
            Section::Bounds => self.bound(&record, number),
            _ if !record.code.is_empty() => Err(fields::surplus(record.code)),
            _ if is_bare && (!record.has_comment || record.name.contains(' ')) => {
                Err(malformed(format!("a row and a value must follow {}", Quoted(record.name))))
            }
            Section::Columns => {
                self.columns.add(&record, &self.rows, number, &mut self.room, &mut self.warnings)
            }
            _ => self.row_values(&record, number),
        }
    }

    /// A line of RHS or RANGES.
    fn row_values(&mut self, record: &Record<'a>, number: usize) -> Result<()> {
        let is_range = self.section == Section::Ranges;
        let sets = if is_range { &mut self.range_sets } else { &mut self.rhs_sets };
        sets.enter(record.name);
        for (name, field) in record.pairs() {
            let row = self.rows.find(name)?;
            let value = N::from_literal(number::number(field)?, field).into_bound();
            let value =
                if is_range { RowValue::Range(row, value) } else { RowValue::Rhs(row, value) };
            sets.add((value, number), &mut self.rows, &mut self.room, &mut self.warnings)?;
        }
        Ok(())
    }

    fn bound(&mut self, record: &Record<'a>, number: usize) -> Result<()> {
        let bound = Bound::parse(record)?;
        if !self.columns.contains(bound.column) {
            if record.name.is_empty() && self.bound_sets.first() == Some(bound.column) {
                return Err(malformed("the column's name or its value is missing"));
            }
            self.may_be_fixed = true;
            self.room.take_column::<N>(bound.column)?;
        }
        self.bound_sets.enter(record.name);
        self.bound_sets.add((bound, number), &mut self.columns, &mut self.room, &mut self.warnings)
    }

    fn finish(mut self, last_line: usize) -> Result<Model> {
        self.rhs_sets.finish(&mut self.rows, &mut self.warnings)?;
        self.range_sets.finish(&mut self.rows, &mut self.warnings)?;
        self.bound_sets.finish(&mut self.columns, &mut self.warnings)?;
        let (objective_name, constant) =
            self.rows.objective().map_err(|error| error.at(last_line))?;
        let (row_names, row_bounds): (Vec<_>, Vec<_>) = self.rows.constraints().unzip();
        let column_bounds = self.columns.bounds(&mut self.warnings);
        let column_names = self.columns.names();
        let Columns { cost, entries, .. } = self.columns;
        let sense = self.sense.unwrap_or_default();
        let (lp, decimals) =
            N::finish(WrittenLp { sense, constant, cost, entries, row_bounds, column_bounds })
                .map_err(|error| malformed(error.to_string()).at(last_line))?;
        Ok(Model {
            name: self.name.to_owned(),
            lp,
            decimals,
            objective_name: objective_name.to_owned(),
            row_names,
            column_names,
            warnings: self.warnings.into_messages(),
        })
    }
}

fn first_word(line: &str) -> (&str, &str) {
    let (word, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
    (word, rest.trim_ascii_start())
}

fn refuse_nonlinear(keyword: &str) -> Result<()> {
    match keyword {
        "QUADOBJ" | "QMATRIX" | "QSECTION" | "QCMATRIX" | "QUADS" => {
            Err(unsupported(format!("{keyword} holds quadratic terms; only LPs are read")))
        }
        "SOS" | "SOS1" | "SOS2" | "SETS" => Err(unsupported(format!(
            "{keyword} holds special ordered sets (SOS), which are no part of an LP"
        ))),
        "CSECTION" | "INDICATORS" | "GENCONS" | "PWLOBJ" | "USERCUTS" => {
            Err(unsupported(format!("{keyword} is no part of an LP; only LPs are read")))
        }
        _ => Ok(()),
    }
}
