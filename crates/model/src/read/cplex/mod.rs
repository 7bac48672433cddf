//! The CPLEX LP reader.

mod expression;
mod gurobi;
mod keyword;
mod scanner;
mod statements;
mod variables;

use foldhash::HashSet;

pub(super) use gurobi::is_by_gurobi;
pub(crate) use keyword::{Keyword, split_keyword};
use scanner::Scanner;
use variables::Variables;

use super::error::{Quoted, Result, Warnings, malformed, several_objectives, unsupported};
use super::room::Room;
use super::value::Value;
use crate::{Model, Sense, WrittenLp};

pub(super) fn parse<N: Value>(text: &str, room: Room) -> Result<Model> {
    room.foresee_constraints(text.len(), || count_relations(text))?;
    let scanner = Scanner::new(text);
    let parser = Parser::<N> {
        indents_all_data: scanner.is_by_gurobi && !scanner.is_indented,
        scanner,
        variables: Variables::default(),
        terms: Vec::new(),
        entries: Vec::new(),
        labels: Vec::new(),
        row_bounds: Vec::new(),
        warnings: Warnings::default(),
        room,
    };
    parser.model(name_in_comment(text))
}

/// How many runs of `<`, `=` and `>` the text has.
fn count_relations(text: &str) -> usize {
    let is_part = |byte: u8| (b'<'..=b'>').contains(&byte);
    let pairs = text.bytes().zip(text.bytes().skip(1));
    pairs.filter(|&(before, byte)| !is_part(before) & is_part(byte)).count()
}

/// The model's name, where CPLEX, GLPK or Gurobi has left it in an opening comment.
fn name_in_comment(text: &str) -> &str {
    let gurobis = is_by_gurobi(text).then_some("Model ");
    let keys = || ["Problem:", "Problem name:"].into_iter().chain(gurobis);
    let mut comments = gurobi::opening_comments(text);
    comments.find_map(|line| keys().find_map(|key| line.strip_prefix(key))).map_or("", str::trim)
}

struct Parser<'a, N> {
    scanner: Scanner<'a>,
    /// Whether an indented line never opens a section, as Gurobi has it.
    indents_all_data: bool,
    variables: Variables<'a, N>,
    /// The columns and coefficients of the last expression.
    terms: Vec<(u32, N)>,
    entries: Vec<(u32, u32, N)>,
    labels: Vec<Option<&'a str>>,
    row_bounds: Vec<(N, N)>,
    warnings: Warnings,
    room: Room,
}

impl<'a, N: Value> Parser<'a, N> {
    fn model(mut self, name: &str) -> Result<Model> {
        let has_objective = !matches!(self.scanner.keyword(), Some((Keyword::SubjectTo, _)));
        let (sense, objective_name, constant) =
            if has_objective { self.objective()? } else { (Sense::Minimize, "obj", N::default()) };
        let objective = std::mem::take(&mut self.terms);
        let end = self.sections(has_objective)?;
        if self.scanner.is_by_gurobi {
            self.variables.warn_of_lost_blanks(&mut self.warnings);
        }

        let mut cost = vec![N::default(); self.variables.len()];
        objective.into_iter().for_each(|(j, value)| cost[j as usize] += value);
        let Parser { terms, entries, row_bounds, .. } = self;
        drop(terms);
        let column_bounds = self.variables.bounds();
        let (lp, decimals) =
            N::finish(WrittenLp { sense, constant, cost, entries, row_bounds, column_bounds })
                .map_err(|error| malformed(error.to_string()).at(end))?;
        Ok(Model {
            name: name.to_owned(),
            lp,
            decimals,
            objective_name: objective_name.to_owned(),
            row_names: row_names(&self.labels),
            column_names: self.variables.names(),
            warnings: self.warnings.into_messages(),
        })
    }

    /// Its sense, name and constant. It leaves its terms in `terms`.
    fn objective(&mut self) -> Result<(Sense, &'a str, N)> {
        let sense = match self.keyword() {
            Some(Keyword::Minimize) => Sense::Minimize,
            Some(Keyword::Maximize) => Sense::Maximize,
            _ => return Err(self.scanner.expected("Minimize or Maximize")),
        };
        if self.scanner.spaced_word().eq_ignore_ascii_case("multi-objectives") {
            return Err(several_objectives().at(self.scanner.line));
        }
        let name = self.scanner.checked_label()?.unwrap_or("obj");
        let constant = self.expression(true)?.unwrap_or_default();
        let mut ahead = self.scanner.clone();
        if !self.is_at_section() && ahead.label().is_some() {
            return Err(match ahead.rest.contains(['<', '>', '=']) {
                true => self.scanner.expected("Subject To before the constraints"),
                false => several_objectives().at(self.scanner.line),
            });
        }
        Ok((sense, name, constant))
    }

    /// Reads all that follows the objective, and returns the line of `End`.
    fn sections(&mut self, has_objective: bool) -> Result<usize> {
        let late_objective = |line| match has_objective {
            true => several_objectives().at(line),
            false => malformed("the objective must come before the constraints").at(line),
        };
        loop {
            let start = self.scanner.clone();
            let statement: fn(&mut Self) -> Result<()> = match self.keyword() {
                Some(Keyword::SubjectTo) => Self::constraint,
                Some(Keyword::Bounds) => Self::bound,
                Some(Keyword::General) => |parser| parser.integer(false),
                Some(Keyword::Binary) => |parser| parser.integer(true),
                Some(Keyword::Minimize | Keyword::Maximize) => {
                    return Err(late_objective(start.line));
                }
                Some(Keyword::Foreign(_)) if self.is_at_section() => continue,
                Some(Keyword::Foreign(content)) => {
                    let section = Quoted(start.rest);
                    let cause = format!("{section} holds {content}, which are no part of an LP");
                    return Err(unsupported(cause).at(start.line));
                }
                Some(Keyword::End) => return self.trailer().map(|()| start.line),
                None => return Err(start.expected("`+`, `-`, a section or End")),
            };
            if !self.indents_all_data && self.variables.contains(start.word()) {
                let text = "a variable's name is read as a section; indent it if it is none";
                self.warnings.note(start.line, text, start.word());
            }
            while !self.is_at_section() {
                // An indented sense may be a new variable, which only the statement can show.
                let sense = self.section_ahead().map(|_| self.scanner.line);
                statement(self).map_err(|error| sense.map_or(error, late_objective))?;
            }
        }
    }

    fn trailer(&mut self) -> Result<()> {
        let Scanner { rest, line, .. } = self.scanner;
        if rest.starts_with(['+', '-', '<', '>', '=']) {
            return Err(malformed("an expression goes on after End").at(line));
        }
        if !rest.is_empty() {
            self.warnings.note(line, "text after End is ignored", rest);
        }
        Ok(())
    }

    fn keyword(&mut self) -> Option<Keyword> {
        let (keyword, rest) = self.scanner.keyword()?;
        self.scanner.move_to(rest.strip_prefix(':').unwrap_or(rest));
        Some(keyword)
    }

    /// Whether a section starts here, where a name might stand as well, or the file ends.
    fn is_at_section(&self) -> bool {
        match self.section_ahead() {
            Some(keyword) if keyword.is_sense() => self.stands_out() && !self.is_at_variable(),
            Some(_) => true,
            None => self.scanner.rest.is_empty(),
        }
    }

    /// The keyword ahead, unless it is used as a name.
    fn section_ahead(&self) -> Option<Keyword> {
        let (keyword, rest) = self.scanner.keyword()?;
        if self.indents_all_data && !self.stands_out() {
            return None;
        }
        let is_used_as_name = match rest.as_bytes() {
            b":" => !matches!(keyword, Keyword::SubjectTo | Keyword::Bounds),
            [b'+' | b'-', ..] if keyword == Keyword::Bounds => {
                let mut ahead = self.scanner.clone();
                ahead.move_to(rest);
                !(matches!(ahead.bound::<f64>(), Ok(Some(_))) && ahead.relation().is_some())
            }
            [b':' | b'+' | b'-' | b'<' | b'>' | b'=', ..] => true,
            _ => rest.eq_ignore_ascii_case("free"),
        };
        let is_variable = !self.stands_out() && self.is_at_variable();
        (!is_used_as_name && !is_variable).then_some(keyword)
    }

    fn stands_out(&self) -> bool {
        self.scanner.is_first_on_line && !self.scanner.is_indented
    }

    fn is_at_variable(&self) -> bool {
        self.variables.contains(self.scanner.word())
    }
}

/// A row without a label is called `c` and its number, unless another row is.
fn row_names(labels: &[Option<&str>]) -> Vec<String> {
    let any_missing = labels.contains(&None);
    let taken: HashSet<&str> = labels.iter().flatten().copied().filter(|_| any_missing).collect();
    let invent = |number: usize| {
        let mut name = format!("c{number}");
        while taken.contains(name.as_str()) {
            name.push('_');
        }
        name
    };
    let names = (1..).zip(labels);
    names.map(|(number, label)| label.map_or_else(|| invent(number), str::to_owned)).collect()
}
