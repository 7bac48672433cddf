//! The variables of a CPLEX LP file, each of which is declared by its first use.

use foldhash::HashMap;

use super::scanner::false_sign;
use crate::read::error::{Quoted, Result, Warnings, malformed};
use crate::read::number::is_false_sign;
use crate::read::value::Value;

struct Variable<'a, N> {
    name: &'a str,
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

    pub fn index(&mut self, name: &'a str, line: usize, warnings: &mut Warnings) -> Result<u32> {
        let next = self.variables.len() as u32;
        let j = *self.by_name.entry(name).or_insert(next);
        if j == next {
            check_name(name, line, warnings)?;
            let bounds = (N::default(), N::implied(f64::INFINITY));
            self.variables.push(Variable { name, bounds, is_binary: false });
        }
        Ok(j)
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
fn check_name(name: &str, line: usize, warnings: &mut Warnings) -> Result<()> {
    let count = |symbols: [u8; 2]| name.bytes().filter(|byte| symbols.contains(byte)).count();
    let is_balanced = count(*b"([") == count(*b")]");
    let fault = if let Some(sign) = name.chars().find(|&character| is_false_sign(character)) {
        return Err(false_sign(sign));
    } else if ["nan", "inf", "infinity"].iter().any(|word| name.eq_ignore_ascii_case(word)) {
        "is neither a finite number nor a name"
    } else if name.starts_with([',', '/']) {
        "is no name; is it a part of a number?"
    } else if name.ends_with(';') {
        "ends in a semicolon, which ends nothing in CPLEX LP format"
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
