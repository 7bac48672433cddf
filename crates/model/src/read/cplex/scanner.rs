//! The words of a CPLEX LP file. What a word is depends on where it stands, so the parser asks.

use super::gurobi;
use super::keyword::{Keyword, is_in_name, split_keyword};
use crate::read::error::{LP_SOLVE, Quoted, ReadError, Result, malformed, unsupported};
use crate::read::number::{is_false_sign, literal_length};
use crate::read::text::{Lines, lines};
use crate::read::value::Value;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

impl Relation {
    /// The same relation with its sides exchanged.
    pub fn reversed(self) -> Self {
        match self {
            Relation::AtMost => Relation::AtLeast,
            Relation::AtLeast => Relation::AtMost,
            Relation::Equal => Relation::Equal,
        }
    }

    /// Sets the sides of `bounds` that this relation to `value` names.
    pub fn apply<N: Value>(self, value: N, bounds: &mut (N, N)) {
        match self {
            Relation::AtMost => bounds.1 = value,
            Relation::AtLeast => bounds.0 = value,
            Relation::Equal => *bounds = (value.clone(), value),
        }
    }
}

/// A position in the file, always at a word or at the end. A copy serves to look ahead.
#[derive(Clone)]
pub(super) struct Scanner<'a> {
    lines: Lines<'a>,
    /// What is left of the line, without its comment. Empty only at the end of the file.
    pub rest: &'a str,
    pub line: usize,
    pub is_first_on_line: bool,
    pub is_indented: bool,
    /// Whether a blank parts `rest` from a word before it on the line.
    pub follows_blank: bool,
    /// Whether the file is in [Gurobi's dialect](gurobi).
    pub is_by_gurobi: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut scanner = Scanner {
            lines: lines(text),
            rest: "",
            line: 0,
            is_first_on_line: true,
            is_indented: false,
            follows_blank: false,
            is_by_gurobi: gurobi::is_by_gurobi(text),
        };
        scanner.move_to("");
        scanner
    }

    /// Goes on to `rest`, which is an end of the current line, or to the next word after it.
    pub fn move_to(&mut self, rest: &'a str) {
        self.rest = rest.trim_ascii_start();
        self.is_first_on_line = self.rest.is_empty();
        self.follows_blank = self.rest.len() < rest.len();
        while self.rest.is_empty() {
            self.line += 1;
            let Some((_, line)) = self.lines.next() else { return };
            let code = match self.is_by_gurobi {
                true => gurobi::without_comment(line),
                false => line.split_once('\\').map_or(line, |(code, _)| code),
            };
            self.rest = code.trim_ascii();
            self.is_indented = line.starts_with([' ', '\t']);
        }
    }

    /// Whether the dialect lets what lies ahead be of this kind. Gurobi's takes whole words only.
    fn may_be(&self, is_of_kind: fn(&str) -> bool) -> bool {
        !self.is_by_gurobi || is_of_kind(gurobi::first_word(self.rest))
    }

    /// The keyword ahead and the rest of its line, whether or not it is meant as one.
    pub fn keyword(&self) -> Option<(Keyword, &'a str)> {
        if self.is_by_gurobi { gurobi::split_section(self.rest) } else { split_keyword(self.rest) }
    }

    /// Whether a sign lies ahead that touches the words on both sides, as in `a-b`.
    pub fn is_at_joining_sign(&self) -> bool {
        matches!(self.rest.as_bytes(), [b'+' | b'-', next, ..] if is_in_name(*next))
            && !(self.follows_blank || self.is_first_on_line)
    }

    /// Whether a sign lies ahead with a blank after it or, if that counts, before it.
    pub fn is_at_spaced_sign(&self, counts_before: bool) -> bool {
        match self.rest.as_bytes() {
            [b'+' | b'-', b' ' | b'\t', ..] => true,
            [b'+' | b'-', ..] => counts_before && self.follows_blank,
            _ => false,
        }
    }

    /// The product of the signs ahead, if there are any.
    pub fn sign(&mut self) -> Option<f64> {
        let mut sign = None;
        while let Some(symbol @ (b'+' | b'-')) = self.rest.bytes().next()
            && self.may_be(gurobi::is_signed)
        {
            sign = Some(sign.unwrap_or(1.0) * if symbol == b'-' { -1.0 } else { 1.0 });
            self.move_to(&self.rest[1..]);
        }
        sign
    }

    pub fn relation(&mut self) -> Option<Relation> {
        let (relation, length) = match self.rest.as_bytes() {
            _ if !self.may_be(gurobi::is_relation) => return None,
            [b'<', b'=', ..] | [b'=', b'<', ..] => (Relation::AtMost, 2),
            [b'>', b'=', ..] | [b'=', b'>', ..] => (Relation::AtLeast, 2),
            [b'=', b'=', ..] => (Relation::Equal, 2),
            [b'<', ..] => (Relation::AtMost, 1),
            [b'>', ..] => (Relation::AtLeast, 1),
            [b'=', ..] => (Relation::Equal, 1),
            _ => return None,
        };
        self.move_to(&self.rest[length..]);
        Some(relation)
    }

    /// An unsigned number, which a name may follow without a space.
    pub fn number<N: Value>(&mut self) -> Result<Option<N>> {
        let bytes = self.rest.as_bytes();
        let mut end = literal_length(self.rest);
        if end == 0 || !self.may_be(gurobi::is_number) {
            return Ok(None);
        }
        let runs_on = matches!(bytes[end..], [b',' | b'.', ..] | [b'/' | b'\'', b'0'..=b'9', ..]);
        if runs_on {
            end += bytes[end..].iter().take_while(|b| b"0123456789,./'".contains(b)).count();
        }
        let (field, rest) = self.rest.split_at(end);
        let value = crate::read::number::number(field).map_err(|error| error.at(self.line))?;
        self.move_to(rest);
        Ok(Some(N::from_literal(value, field)))
    }

    /// A signed number or infinity. Nothing is consumed if there is none.
    pub fn bound<N: Value>(&mut self) -> Result<Option<N>> {
        let mut ahead = self.clone();
        let sign = ahead.sign();
        let value = match ahead.number()? {
            None if ahead.take_word("inf") || ahead.take_word("infinity") => {
                N::implied(f64::INFINITY)
            }
            None => return Ok(None),
            Some(value) => value,
        };
        *self = ahead;
        Ok(Some(signed(sign, value).into_bound()))
    }

    pub fn take_word(&mut self, word: &str) -> bool {
        let is_ahead = self.word().eq_ignore_ascii_case(word);
        if is_ahead {
            self.move_to(&self.rest[word.len()..]);
        }
        is_ahead
    }

    /// The run of name characters ahead. Between square brackets, as in `x[-1]`, signs belong to it.
    pub fn word(&self) -> &'a str {
        if self.is_by_gurobi {
            return Some(gurobi::first_word(self.rest))
                .filter(|w| gurobi::is_name(w))
                .unwrap_or("");
        }
        let (mut end, mut depth) = (0, 0_usize);
        for (k, byte) in self.rest.bytes().enumerate() {
            match byte {
                b'[' if k > 0 => depth += 1,
                b']' => depth = depth.saturating_sub(1),
                b'+' | b'-' if depth > 0 => {}
                b'[' => break,
                _ if !is_in_name(byte) => break,
                _ => {}
            }
            end = k + 1;
        }
        &self.rest[..end]
    }

    pub fn name(&mut self) -> Option<&'a str> {
        let word = self.word();
        let opens_as_number = word.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        if word.is_empty() || opens_as_number && !self.is_by_gurobi {
            return None;
        }
        self.move_to(&self.rest[word.len()..]);
        Some(word)
    }

    /// A word and a colon. Nothing is consumed if there is none.
    pub fn label(&mut self) -> Option<&'a str> {
        let word = match self.is_by_gurobi {
            true => gurobi::first_word(self.rest).strip_suffix(':').unwrap_or(self.word()),
            false => self.word(),
        };
        let rest = self.rest[word.len()..].trim_ascii_start().strip_prefix(':')?;
        self.move_to(rest);
        Some(word)
    }

    /// As [`Scanner::label`], where one may stand. `a-b:` would otherwise pass for two terms.
    pub fn checked_label(&mut self) -> Result<Option<&'a str>> {
        let label = self.label();
        if label.is_none() && !self.is_by_gurobi {
            let word = self.spaced_word();
            if word.contains(['+', '-']) && self.rest[word.len()..].trim_start().starts_with(':') {
                return Err(sign_in_name(word).at(self.line));
            }
        }
        Ok(label)
    }

    /// What lies ahead up to a blank, a colon or a relation.
    pub fn spaced_word(&self) -> &'a str {
        let is_end = |byte| !is_in_name(byte) && byte != b'+' && byte != b'-';
        &self.rest[..self.rest.bytes().position(is_end).unwrap_or(self.rest.len())]
    }

    /// The error of finding what lies ahead, and not `wanted`.
    pub fn expected(&self, wanted: &str) -> ReadError {
        let found = Quoted(self.rest);
        match self.rest.chars().next() {
            None => malformed(format!("the file ends before {wanted}; is it cut short?")),
            Some('[' | '^') if self.word().is_empty() => {
                unsupported("the term is quadratic; only LPs are read")
            }
            Some(';') => semicolon(),
            Some('*') => unsupported("`*` is quadratic, or else not needed: write `3 x`"),
            Some(sign) if is_false_sign(sign) => false_sign(sign),
            Some(_) if self.is_by_gurobi => malformed(format!(
                "expected {wanted}, but found {found}; in a file from Gurobi, only blanks part words"
            )),
            Some(_) => malformed(format!("expected {wanted}, but found {found}")),
        }
        .at(self.line)
    }
}

/// `value` with what [`Scanner::sign`] found before it.
pub(super) fn signed<N: Value>(sign: Option<f64>, value: N) -> N {
    if sign == Some(-1.0) { -value } else { value }
}

pub(super) fn false_sign(sign: char) -> ReadError {
    malformed(format!("`{sign}` is no operator; write it in ASCII"))
}

pub(super) fn sign_in_name(word: &str) -> ReadError {
    let (word, sign) = (Quoted(word), if word.contains('-') { '-' } else { '+' });
    malformed(format!("{word} is no name, since the sign `{sign}` parts terms; write `_` for it"))
}

pub(super) fn semicolon() -> ReadError {
    malformed(format!("a semicolon ends nothing in CPLEX LP format; {LP_SOLVE}"))
}
