//! The constraints, bounds and integer marks of a CPLEX LP file.

use super::Parser;
use super::scanner::{Relation, sign_in_name};
use crate::read::error::{RELAXED, Result, malformed, unsupported};
use crate::read::value::Value;

impl<N: Value> Parser<'_, N> {
    /// `label: expression <= b`, or `label: a <= expression <= b`.
    pub(super) fn constraint(&mut self) -> Result<()> {
        let line = self.scanner.line;
        let label = self.scanner.checked_label()?.filter(|label| !label.is_empty());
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
        self.room.take_constraint::<N>(label.unwrap_or(""))?;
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
    pub(super) fn bound(&mut self) -> Result<()> {
        let line = self.scanner.line;
        let left = self.left_side()?;
        let j = self.lone_variable("a bound on one variable")?;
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

    pub(super) fn integer(&mut self, is_binary: bool) -> Result<()> {
        let (line, name) = (self.scanner.line, self.scanner.word());
        let j = self.lone_variable("a variable")?;
        self.warnings.note(line, RELAXED, name);
        if is_binary {
            self.variables.make_binary(j);
        }
        Ok(())
    }

    /// A variable outside an expression, where a sign can only be meant as part of its name.
    fn lone_variable(&mut self, wanted: &str) -> Result<u32> {
        let start = self.scanner.clone();
        let j = self.variable()?.ok_or_else(|| start.expected(wanted))?;
        if self.scanner.is_at_joining_sign() {
            return Err(sign_in_name(start.spaced_word()).at(start.line));
        }
        Ok(j)
    }
}

fn require_opposite(left: Relation, right: Relation, line: usize) -> Result<()> {
    if left == right.reversed() && left != right {
        return Ok(());
    }
    Err(malformed("two relations in a row must both be `<=` or both be `>=`").at(line))
}
