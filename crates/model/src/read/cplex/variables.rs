//! The variables of a CPLEX LP file, each of which is declared by its first use.

use foldhash::HashMap;

use super::gurobi;
use super::scanner::{false_sign, semicolon};
use crate::read::error::{Quoted, Result, Warnings, malformed};
use crate::read::number::is_false_sign;
use crate::read::value::Value;

struct Variable<'a, N> {
    name: &'a str,
    /// Of its first use.
    line: usize,
    is_used_again: bool,
    bounds: (N, N),
    is_binary: bool,
}

#[derive(Default)]
pub(super) struct Variables<'a, N> {
    variables: Vec<Variable<'a, N>>,
    by_name: HashMap<&'a str, u32>,
}

impl<'a, N: Value> Variables<'a, N> {
    pub fn len(&self) -> usize {
        self.variables.len()
    }

    pub fn contains(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    /// The variable's index, and whether this is its first use.
    pub fn index(&mut self, name: &'a str, line: usize) -> (u32, bool) {
        let next = self.variables.len() as u32;
        let j = *self.by_name.entry(name).or_insert(next);
        if j == next {
            let bounds = (N::default(), N::implied(f64::INFINITY));
            self.variables.push(Variable {
                name,
                line,
                is_used_again: false,
                bounds,
                is_binary: false,
            });
        } else {
            self.variables[j as usize].is_used_again = true;
        }
        (j, j == next)
    }

    /// Someone who edits a file from Gurobi may write `3x` for `3 x`, and so make a new variable.
    pub fn warn_of_lost_blanks(&self, warnings: &mut Warnings) {
        const TEXT: &str =
            "in a file from Gurobi this is one name; part it with blanks if it is none";
        for &Variable { name, line, .. } in
            self.variables.iter().filter(|variable| !variable.is_used_again)
        {
            let bare = gurobi::bare_name(name);
            if bare.len() < name.len() && self.contains(bare) {
                warnings.note(line, TEXT, name);
            }
        }
    }

    pub fn bounds_mut(&mut self, j: u32) -> &mut (N, N) {
        &mut self.variables[j as usize].bounds
    }

    pub fn make_binary(&mut self, j: u32) {
        self.variables[j as usize].is_binary = true;
    }

    pub fn bounds(&self) -> Vec<(N, N)> {
        let bounds = |variable: &Variable<N>| match variable.bounds.clone() {
            bounds if !variable.is_binary => bounds,
            (lower, upper) if lower.has_minus_sign() => (N::default(), upper.at_most_one()),
            (lower, upper) => (lower, upper.at_most_one()),
        };
        self.variables.iter().map(bounds).collect()
    }

    pub fn names(&self) -> Vec<String> {
        self.variables.iter().map(|variable| variable.name.to_owned()).collect()
    }
}

/// Nearly any run of characters is a name, so a slip would silently make a new variable.
pub(super) fn check_name(
    name: &str,
    line: usize,
    is_by_gurobi: bool,
    warnings: &mut Warnings,
) -> Result<()> {
    let count = |symbols: [u8; 2]| name.bytes().filter(|byte| symbols.contains(byte)).count();
    let is_balanced = count(*b"([") == count(*b")]");
    let fault = if ["nan", "inf", "infinity"].iter().any(|word| name.eq_ignore_ascii_case(word)) {
        "is neither a finite number nor a name"
    } else if is_by_gurobi {
        return Ok(());
    } else if let Some(sign) = name.chars().find(|&character| is_false_sign(character)) {
        return Err(false_sign(sign));
    } else if name.starts_with([',', '/']) {
        "is no name; is it a part of a number?"
    } else if name.ends_with(';') {
        return Err(semicolon());
    } else if name.starts_with('(') && !is_balanced {
        "opens a group of terms; multiply it out"
    } else {
        if !is_balanced {
            warnings.note(line, "a name has an unmatched bracket, and may be half of one", name);
        }
        return Ok(());
    };
    Err(malformed(format!("{} {fault}", Quoted(name))))
}
