//! The words of a CPLEX LP file. What a word is depends on where it stands, so the parser asks.

use crate::read::error::{Quoted, ReadError, Result, malformed, unsupported};
use crate::read::number::is_false_sign;
use crate::read::text::Lines;
use crate::read::value::Value;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Keyword {
    Minimize,
    Maximize,
    SubjectTo,
    Bounds,
    General,
    Binary,
    /// A section that makes the model more than an LP, unless it is empty.
    Foreign,
    End,
}

/// Where one spelling begins another, the longer comes first.
const KEYWORDS: [(Keyword, &[&str]); 8] = [
    (Keyword::Minimize, &["min", "minimize", "minimise", "minimum"]),
    (Keyword::Maximize, &["max", "maximize", "maximise", "maximum"]),
    (Keyword::SubjectTo, &["subject to", "such that", "st", "s.t.", "st.", "lazy constraints"]),
    (Keyword::Bounds, &["bounds", "bound"]),
    (Keyword::Foreign, &["semi-continuous", "semis", "semi", "sos", "general constraints"]),
    (Keyword::General, &["general", "generals", "gen", "integer", "integers"]),
    (Keyword::Binary, &["binary", "binaries", "bin"]),
    (Keyword::End, &["end"]),
];

/// The keyword that opens `text`, and the rest of the text.
pub(crate) fn split_keyword(text: &str) -> Option<(Keyword, &str)> {
    let after = |spelling: &str| {
        let rest = spelling.split(' ').try_fold(text, |rest, word| {
            let (start, rest) = rest.trim_ascii_start().split_at_checked(word.len())?;
            start.eq_ignore_ascii_case(word).then_some(rest)
        })?;
        (!rest.bytes().next().is_some_and(is_in_name)).then(|| rest.trim_ascii_start())
    };
    let first = text.bytes().next()?.to_ascii_lowercase();
    KEYWORDS.iter().find_map(|&(keyword, spellings)| {
        let mut likely = spellings.iter().filter(|spelling| spelling.as_bytes()[0] == first);
        Some((keyword, likely.find_map(|spelling| after(spelling))?))
    })
}

fn is_in_name(byte: u8) -> bool {
    !matches!(byte, 0..=b' ' | b'+' | b'-' | b'<' | b'>' | b'=' | b':' | b'*' | b'^' | 0x7F)
}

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
}

impl<'a> Scanner<'a> {
    pub fn new(lines: Lines<'a>) -> Self {
        let mut scanner =
            Scanner { lines, rest: "", line: 0, is_first_on_line: true, is_indented: false };
        scanner.move_to("");
        scanner
    }

    /// Goes on to `rest`, which is an end of the current line, or to the next word after it.
    pub fn move_to(&mut self, rest: &'a str) {
        self.rest = rest.trim_ascii_start();
        self.is_first_on_line = self.rest.is_empty();
        while self.rest.is_empty() {
            self.line += 1;
            let Some((_, line)) = self.lines.next() else { return };
            self.rest = line.split_once('\\').map_or(line, |(code, _)| code).trim_ascii();
            self.is_indented = line.starts_with([' ', '\t']);
        }
    }

    /// The product of the signs ahead, if there are any.
    pub fn sign(&mut self) -> Option<f64> {
        let mut sign = None;
        while let Some(symbol @ (b'+' | b'-')) = self.rest.bytes().next() {
            sign = Some(sign.unwrap_or(1.0) * if symbol == b'-' { -1.0 } else { 1.0 });
            self.move_to(&self.rest[1..]);
        }
        sign
    }

    pub fn relation(&mut self) -> Option<Relation> {
        let (relation, length) = match self.rest.as_bytes() {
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
        let digits = |from: usize| bytes[from..].iter().take_while(|b| b.is_ascii_digit()).count();
        let mut end = digits(0);
        if bytes.get(end) == Some(&b'.') {
            end += 1 + digits(end + 1);
        }
        if end == 0 {
            return Ok(None);
        }
        match bytes[end..] {
            [b'e' | b'E', b'0'..=b'9', ..] => end += 1 + digits(end + 1),
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => end += 2 + digits(end + 2),
            _ => {}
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
        if word.is_empty() || word.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return None;
        }
        self.move_to(&self.rest[word.len()..]);
        Some(word)
    }

    /// A word and a colon. Nothing is consumed if there is none.
    pub fn label(&mut self) -> Option<&'a str> {
        let word = self.word();
        let rest = self.rest[word.len()..].trim_ascii_start().strip_prefix(':')?;
        self.move_to(rest);
        Some(word)
    }

    /// The error of finding what lies ahead, and not `wanted`.
    pub fn expected(&self, wanted: &str) -> ReadError {
        let found = Quoted(self.rest);
        match self.rest.chars().next() {
            None => malformed(format!("the file ends before {wanted}; is it cut short?")),
            Some('[' | '^') => unsupported("the term is quadratic; only LPs are read"),
            Some('*') => unsupported("`*` is quadratic, or else not needed: write `3 x`"),
            Some(sign) if is_false_sign(sign) => false_sign(sign),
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
