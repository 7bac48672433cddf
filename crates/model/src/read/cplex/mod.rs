//! The CPLEX LP reader.

mod scanner;
mod variables;

use foldhash::HashSet;

pub(crate) use scanner::{Keyword, split_keyword};
use scanner::{Relation, Scanner, signed};
use variables::Variables;

use super::error::{Quoted, RELAXED, Result, Warnings, malformed, unsupported};
use super::text::lines;
use super::value::Value;
use crate::{Model, Sense, WrittenLp};

pub(super) fn parse<N: Value>(text: &str) -> Result<Model> {
    let parser = Parser::<N> {
        scanner: Scanner::new(lines(text)),
        variables: Variables::default(),
        terms: Vec::new(),
        entries: Vec::new(),
        labels: Vec::new(),
        row_bounds: Vec::new(),
        warnings: Warnings::default(),
    };
    parser.model(name_in_comment(text))
}

/// The model's name, where CPLEX or GLPK has left it in an opening comment.
fn name_in_comment(text: &str) -> &str {
    let comments = lines(text).map_while(|(_, line)| line.strip_prefix('\\'));
    let mut fields =
        comments.filter_map(|line| line.trim_matches(['*', '\\', ' ']).split_once(':'));
    let name = fields.find(|(key, _)| ["Problem", "Problem name"].contains(key));
    name.map_or("", |(_, name)| name.trim())
}

struct Parser<'a, N> {
    scanner: Scanner<'a>,
    variables: Variables<'a, N>,
    /// The columns and coefficients of the last expression.
    terms: Vec<(u32, N)>,
    entries: Vec<(u32, u32, N)>,
    labels: Vec<Option<&'a str>>,
    row_bounds: Vec<(N, N)>,
    warnings: Warnings,
}

impl<'a, N: Value> Parser<'a, N> {
    fn model(mut self, name: &str) -> Result<Model> {
        let sense = match self.keyword() {
            Some(Keyword::Minimize) => Sense::Minimize,
            Some(Keyword::Maximize) => Sense::Maximize,
            _ => return Err(self.scanner.expected("Minimize or Maximize")),
        };
        let objective_name = self.scanner.label().unwrap_or("obj");
        let constant = self.expression(true)?.unwrap_or_default();
        let objective = std::mem::take(&mut self.terms);
        let end = self.sections()?;

        let mut cost = vec![N::default(); self.variables.len()];
        objective.into_iter().for_each(|(j, value)| cost[j as usize] += value);
        let Parser { entries, row_bounds, .. } = self;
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

    /// Reads all that follows the objective, and returns the line of `End`.
    fn sections(&mut self) -> Result<usize> {
        loop {
            let start = self.scanner.clone();
            let statement: fn(&mut Self) -> Result<()> = match self.keyword() {
                Some(Keyword::SubjectTo) => Self::constraint,
                Some(Keyword::Bounds) => Self::bound,
                Some(Keyword::General) => |parser| parser.integer(false),
                Some(Keyword::Binary) => |parser| parser.integer(true),
                Some(Keyword::Foreign) if self.is_at_section() => continue,
                Some(Keyword::Foreign) => {
                    let cause = format!("{} is no part of an LP", Quoted(start.rest));
                    return Err(unsupported(cause).at(start.line));
                }
                Some(Keyword::End) => return self.trailer().map(|()| start.line),
                _ => return Err(start.expected("`+`, `-`, a section or End")),
            };
            if self.variables.contains(start.word()) {
                let text = "a variable's name is read as a section; indent it if it is none";
                self.warnings.note(start.line, text, start.word());
            }
            while !self.is_at_section() {
                statement(self)?;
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
        let (keyword, rest) = split_keyword(self.scanner.rest)?;
        self.scanner.move_to(rest.strip_prefix(':').unwrap_or(rest));
        Some(keyword)
    }

    /// Whether a section starts here, where a name might stand as well, or the file ends.
    fn is_at_section(&self) -> bool {
        let Some((keyword, rest)) = split_keyword(self.scanner.rest) else {
            return self.scanner.rest.is_empty();
        };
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
        let stands_out = self.scanner.is_first_on_line && !self.scanner.is_indented;
        let is_variable = !stands_out && self.variables.contains(self.scanner.word());
        let is_sense = matches!(keyword, Keyword::Minimize | Keyword::Maximize);
        !(is_used_as_name || is_variable || is_sense)
    }

    /// Fills `terms`, and returns the constant if there is one.
    fn expression(&mut self, is_objective: bool) -> Result<Option<N>> {
        self.terms.clear();
        let mut constant = None;
        let mut sign = self.scanner.sign();
        loop {
            let line = self.scanner.line;
            let number = self.scanner.number()?;
            let has_number = number.is_some();
            let value = signed(sign, number.unwrap_or(N::implied(1.0)));
            if !value.double().is_finite() {
                return Err(malformed("the coefficient is not finite").at(line));
            }
            // Only an objective can end with a constant, or be empty.
            let may_end = is_objective && (has_number || sign.is_none());
            let is_cut_off = may_end && self.scanner.is_first_on_line && self.is_at_section();
            let variable = if is_cut_off { None } else { self.variable()? };
            match (variable, has_number, sign) {
                (Some(j), ..) => self.terms.push((j, value)),
                (None, true, _) => *constant.get_or_insert_with(N::default) += value,
                (None, false, Some(_)) => return Err(self.scanner.expected("a term")),
                (None, false, None) => {}
            }
            sign = self.scanner.sign();
            if sign.is_none() {
                return Ok(constant);
            }
        }
    }

    fn variable(&mut self) -> Result<Option<u32>> {
        let line = self.scanner.line;
        let Some(name) = self.scanner.name() else { return Ok(None) };
        let index = self.variables.index(name, line, &mut self.warnings);
        index.map(Some).map_err(|error| error.at(line))
    }

    /// `label: expression <= b`, or `label: a <= expression <= b`.
    fn constraint(&mut self) -> Result<()> {
        let line = self.scanner.line;
        let label = self.scanner.label().filter(|label| !label.is_empty());
        let left = self.left_side()?;
        let constant = self.expression(false)?.unwrap_or_default();
        let (relation, value) = self.right_side()?;

        let mut bounds = N::free();
        if let Some((left_relation, left_value)) = left {
            require_opposite(left_relation, relation, line)?;
            left_relation.apply(left_value.plus(-constant.clone()), &mut bounds);
        }
        relation.apply(value.plus(-constant), &mut bounds);
        let is_complete = self.scanner.is_first_on_line
            || self.scanner.clone().label().is_some()
            || self.is_at_section();
        if !is_complete {
            return Err(match self.scanner.rest.starts_with("->") {
                true => unsupported("an indicator is no part of an LP").at(self.scanner.line),
                false => self.scanner.expected("nothing but one number on the right-hand side"),
            });
        }
        let i = self.labels.len() as u32;
        self.entries.extend(self.terms.drain(..).map(|(j, value)| (i, j, value)));
        self.labels.push(label);
        self.row_bounds.push(bounds);
        Ok(())
    }

    /// `a <=` before an expression, as that expression's relation to `a`.
    fn left_side(&mut self) -> Result<Option<(Relation, N)>> {
        let mut ahead = self.scanner.clone();
        let Some(value) = ahead.bound()? else { return Ok(None) };
        let Some(relation) = ahead.relation() else { return Ok(None) };
        // `0 <= 5` is a whole constraint, without variables.
        let mut beyond = ahead.clone();
        if beyond.bound::<f64>()?.is_some() && beyond.is_first_on_line {
            return Ok(None);
        }
        self.scanner = ahead;
        Ok(Some((relation.reversed(), value)))
    }

    fn right_side(&mut self) -> Result<(Relation, N)> {
        let relation = self.scanner.relation();
        let relation = relation.ok_or_else(|| self.scanner.expected("an operator"))?;
        Ok((relation, self.scanner.bound()?.ok_or_else(|| self.scanner.expected("a number"))?))
    }

    /// `a <= x <= b`, either half of it, or `x free`.
    fn bound(&mut self) -> Result<()> {
        let line = self.scanner.line;
        let left = self.left_side()?;
        let j = self.variable()?.ok_or_else(|| self.scanner.expected("a bound on one variable"))?;
        if left.is_none() && self.scanner.take_word("free") {
            *self.variables.bounds_mut(j) = N::free();
            return Ok(());
        }
        let has_right = left.is_none() || self.scanner.clone().relation().is_some();
        let right = has_right.then(|| self.right_side()).transpose()?;
        if let (Some((left, _)), Some((right, _))) = (&left, &right) {
            require_opposite(*left, *right, line)?;
        }
        for (relation, value) in left.into_iter().chain(right) {
            relation.apply(value, self.variables.bounds_mut(j));
        }
        Ok(())
    }

    fn integer(&mut self, is_binary: bool) -> Result<()> {
        let (line, name) = (self.scanner.line, self.scanner.word());
        let j = self.variable()?.ok_or_else(|| self.scanner.expected("a variable"))?;
        self.warnings.note(line, RELAXED, name);
        if is_binary {
            self.variables.make_binary(j);
        }
        Ok(())
    }
}

fn require_opposite(left: Relation, right: Relation, line: usize) -> Result<()> {
    if left == right.reversed() && left != right {
        return Ok(());
    }
    Err(malformed("two relations in a row must both be `<=` or both be `>=`").at(line))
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
