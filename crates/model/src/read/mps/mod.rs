//! The MPS reader: its sections, and the choice between the free and the fixed layout.

mod columns;
mod fields;
mod rows;

use columns::Columns;
use fields::{Record, Section};
use rows::Rows;

pub(super) use fields::{split_fixed, surplus};

use super::error::{Quoted, Result, Warnings, malformed, unsupported};
use super::number;
use super::text::lines;
use super::value::Value;
use crate::{Model, Sense, WrittenLp};

/// Reads the text as free MPS or, failing that, as fixed. One layout holds for the whole file.
pub(super) fn parse<N: Value>(text: &str) -> Result<Model> {
    let mut reader = Reader::<N>::default();
    let outcome = reader.read(text);
    // What looks like a comment may be part of a fixed name, as in `US $`.
    let has_comments = reader.has_comments;
    match outcome.and_then(|last_line| reader.finish(last_line)) {
        Ok(model) if has_comments => Ok(parse_fixed::<N>(text).unwrap_or(model)),
        Ok(model) => Ok(model),
        // The layout that gets further is the one that was meant.
        Err(free) => parse_fixed::<N>(text)
            .map_err(|fixed| if fixed.line > free.line { fixed } else { free }),
    }
}

fn parse_fixed<N: Value>(text: &str) -> Result<Model> {
    let mut reader = Reader { is_fixed: true, ..Reader::<N>::default() };
    let last_line = reader.read(text)?;
    reader.finish(last_line)
}

/// Of several RHS, RANGES or BOUNDS sets, only the first counts.
#[derive(Default)]
struct Sets<'a> {
    first: Option<&'a str>,
    current: &'a str,
}

impl<'a> Sets<'a> {
    /// Whether a line of this set counts. A line that names none goes on with the set before it.
    fn admit(&mut self, name: &'a str, line: usize, warnings: &mut Warnings) -> bool {
        let first = *self.first.get_or_insert(name);
        if !name.is_empty() && name != self.current {
            self.current = name;
            if name != first {
                warnings.note(line, "a later RHS, RANGES or BOUNDS set is ignored", name);
            }
        }
        self.current == first
    }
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
    has_comments: bool,
    rhs_sets: Sets<'a>,
    range_sets: Sets<'a>,
    bound_sets: Sets<'a>,
    warnings: Warnings,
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
            false => fields::split_free(line, self.section, self.bound_sets.first, |name| {
                self.columns.contains(name)
            })?,
        };
        self.has_comments |= record.has_comment;
        let is_bare = record.code.is_empty() && record.pairs().next().is_none();
        if is_bare && record.has_comment && record.name.is_empty() {
            return Ok(());
        }
        match self.section {
            Section::Rows => self.rows.declare(&record, number, &mut self.warnings),
            Section::Bounds => {
                let counts = self.bound_sets.admit(record.name, number, &mut self.warnings);
                self.columns.bound(&record, counts, number, &mut self.warnings)
            }
            _ if !record.code.is_empty() => Err(fields::surplus(record.code)),
            _ if is_bare && (!record.has_comment || record.name.contains(' ')) => {
                Err(malformed(format!("a row and a value must follow {}", Quoted(record.name))))
            }
            Section::Columns => self.columns.add(&record, &self.rows, number, &mut self.warnings),
            _ => self.row_values(&record, number),
        }
    }

    /// A line of RHS or RANGES.
    fn row_values(&mut self, record: &Record<'a>, number: usize) -> Result<()> {
        let is_range = self.section == Section::Ranges;
        let sets = if is_range { &mut self.range_sets } else { &mut self.rhs_sets };
        let counts = sets.admit(record.name, number, &mut self.warnings);
        for (name, field) in record.pairs() {
            let row = self.rows.find(name)?;
            let value = N::from_literal(number::number(field)?, field);
            match (counts, is_range) {
                (false, _) => {}
                (true, false) => self.rows.set_rhs(row, value)?,
                (true, true) => self.rows.set_range(row, value, number, &mut self.warnings)?,
            }
        }
        Ok(())
    }

    fn finish(mut self, last_line: usize) -> Result<Model> {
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
        "SOS" | "SETS" | "CSECTION" | "INDICATORS" | "GENCONS" | "PWLOBJ" | "USERCUTS" => {
            Err(unsupported(format!("{keyword} is no part of an LP; only LPs are read")))
        }
        _ => Ok(()),
    }
}
