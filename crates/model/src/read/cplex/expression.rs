//! A sum of terms in a CPLEX LP file.

use super::Parser;
use super::scanner::signed;
use super::variables::check_name;
use crate::read::error::{Result, malformed};
use crate::read::value::Value;

const JOINED: &str = "a sign without blanks parts two terms, and is no part of a name";

impl<N: Value> Parser<'_, N> {
    /// Fills `terms`, and returns the constant if there is one.
    pub(super) fn expression(&mut self, is_objective: bool) -> Result<Option<N>> {
        self.terms.clear();
        let mut constant = None;
        // Among spaced signs, `rail-road` looks like one name.
        let mut has_spaced_sign = self.scanner.is_at_spaced_sign(false);
        let mut joined = None;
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
            let is_cut_off = may_end && self.scanner.is_first_on_line && self.is_past_objective();
            let start = self.scanner.clone();
            let variable = if is_cut_off { None } else { self.variable()? };
            self.room.take_entry::<N>()?;
            match (variable, has_number, sign) {
                (Some(j), ..) => self.terms.push((j, value)),
                (None, true, _) => {
                    self.check_constant(is_objective).map_err(|error| error.at(line))?;
                    *constant.get_or_insert_with(N::default) += value;
                }
                (None, false, Some(_)) => return Err(self.scanner.expected("a term")),
                (None, false, None) => {}
            }
            has_spaced_sign |= self.scanner.is_at_spaced_sign(true);
            if variable.is_some() && self.scanner.is_at_joining_sign() {
                joined.get_or_insert(start);
            }
            sign = self.scanner.sign();
            if sign.is_none() {
                if let Some(start) = joined.filter(|_| has_spaced_sign) {
                    self.warnings.note(start.line, JOINED, start.spaced_word());
                }
                return Ok(constant);
            }
        }
    }

    fn is_past_objective(&self) -> bool {
        // Whatever its place, a sense that opens an objective is one of its variables.
        let is_sense = self.section_ahead().is_some_and(|keyword| keyword.is_sense());
        self.is_at_section() && !(is_sense && self.terms.is_empty())
    }

    /// Gurobi may name a variable `7`, and writes no constant where that would be ambiguous.
    fn check_constant(&self, is_objective: bool) -> Result<()> {
        let is_followed = || matches!(self.scanner.clone().number::<f64>(), Ok(Some(_)));
        let fault = match self.scanner.is_by_gurobi {
            true if is_followed() => "two numbers stand in a row",
            true if !is_objective => "a constant stands among the terms",
            _ => return Ok(()),
        };
        Err(malformed(format!(
            "{fault}; in a file from Gurobi a name may be a number, so have it write MPS"
        )))
    }

    pub(super) fn variable(&mut self) -> Result<Option<u32>> {
        let line = self.scanner.line;
        let Some(name) = self.scanner.name() else { return Ok(None) };
        let (j, is_new) = self.variables.index(name, line);
        if is_new {
            self.room.take_column::<N>(name)?;
            check_name(name, line, self.scanner.is_by_gurobi, &mut self.warnings)
                .map_err(|error| error.at(line))?;
        }
        Ok(Some(j))
    }
}
