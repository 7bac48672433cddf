//! Splits a data line of an MPS file into its six fields, by blanks or by position.

use crate::read::error::{Quoted, Result, malformed, several_objectives};
use crate::read::number;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Section {
    #[default]
    None,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    Rhs,
    Ranges,
    Bounds,
    End,
}

/// A data line. An absent field is empty.
#[derive(Default)]
pub(crate) struct Record<'a> {
    /// Field 1: the type of a row or bound.
    pub code: &'a str,
    /// Field 2: the name of a row, a column or a set.
    pub name: &'a str,
    /// Fields 3 and 4, and fields 5 and 6: a name and a value.
    pub pairs: [(&'a str, &'a str); 2],
    /// Whether a `$` comment ends the line.
    pub has_comment: bool,
}

impl<'a> Record<'a> {
    fn new([code, name, a, b, c, d]: [&'a str; 6], has_comment: bool) -> Self {
        Record { code, name, pairs: [(a, b), (c, d)], has_comment }
    }

    /// The pairs that are given, even if only by half.
    pub fn pairs(&self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        self.pairs.into_iter().filter(|(name, value)| !name.is_empty() || !value.is_empty())
    }
}

/// Whether a bound of this type needs a value.
pub(super) fn takes_value(code: &str) -> bool {
    !["FR", "MI", "PL", "BV"].iter().any(|bare| code.eq_ignore_ascii_case(bare))
}

/// Splits at blanks. Whether a set is named shows in the number of words, and in which are columns.
pub(super) fn split_free<'a>(
    line: &'a str,
    section: Section,
    first_bound_set: Option<&str>,
    is_column: impl Fn(&str) -> bool,
) -> Result<Record<'a>> {
    let has_code = matches!(section, Section::Rows | Section::Bounds);
    let (mut words, mut count, mut has_comment) = ([""; 6], 0, false);
    for word in line.split_ascii_whitespace() {
        if word.starts_with('$') && (count > usize::from(has_code) || word == "$" && count == 0) {
            has_comment = true;
            break;
        }
        if count == 5 {
            // Gurobi gives each of several objectives a priority, a weight and two tolerances.
            if section == Section::Rows && words[0] == "N" && number::parse(word).is_some() {
                return Err(several_objectives());
            }
            return Err(surplus(word));
        }
        words[count] = word;
        count += 1;
    }
    let [a, b, c, d, e, _] = words;
    let is_number = |word| number::parse(word).is_some();
    let fields = match section {
        Section::Bounds => {
            let lacks_set = match count {
                3 if takes_value(a) => is_column(b) || !is_column(c),
                3 if !is_number(c) => false,
                3 if is_column(b) != is_column(c) => is_column(b),
                // `BV 2 1` with columns named by numbers: go by the lines before, or by custom.
                3 => {
                    first_bound_set.map_or(a.eq_ignore_ascii_case("BV") && c == "1", str::is_empty)
                }
                _ => count < 3,
            };
            if lacks_set { [a, "", b, c, "", ""] } else { [a, b, c, d, e, ""] }
        }
        Section::Rows => words,
        // A line that ends in a name has lost a value, not its set.
        Section::Rhs | Section::Ranges if count == 2 || count == 4 => {
            let last = words[count - 1];
            let is_value = last.starts_with(|c: char| !c.is_alphabetic()) || is_number(last);
            if is_value { ["", "", a, b, c, d] } else { ["", a, b, c, d, ""] }
        }
        _ => ["", a, b, c, d, e],
    };
    Ok(Record::new(fields, has_comment))
}

pub(crate) fn surplus(word: &str) -> crate::read::error::ReadError {
    malformed(format!("the line has too many fields, from {} on", Quoted(word)))
}

/// The positions of the fixed fields, from 0. A value may run on into the blanks that follow it.
const FIELDS: [(usize, usize); 6] = [(1, 3), (4, 12), (14, 22), (24, 38), (39, 47), (49, 72)];

/// A punched card's line without its sequence number, in columns 73 to 80.
pub(super) fn without_sequence_number(line: &str) -> &str {
    match line.split_at_checked(72) {
        Some((card, number)) if card.ends_with(' ') && number.len() <= 8 => card.trim_ascii_end(),
        _ => line,
    }
}

/// Splits by position. Editors count characters, but programs that pad UTF-8 often count bytes.
pub(crate) fn split_fixed(line: &str) -> Result<Record<'_>> {
    split_by_width(line, |_| 1).or_else(|_| split_by_width(line, char::len_utf8))
}

fn split_by_width(line: &str, width: fn(char) -> usize) -> Result<Record<'_>> {
    const TAB_STOP: usize = 8;
    let mut spans = [None; 6];
    let (mut position, mut has_comment) = (0, false);
    for (offset, character) in line.char_indices() {
        if !character.is_ascii_whitespace() {
            let field = FIELDS.iter().position(|&(start, end)| (start..end).contains(&position));
            let Some(field) = field else {
                let column = position + 1;
                return Err(malformed(format!("column {column} lies outside the fixed fields")));
            };
            if character == '$' && spans[field].is_none() && (field == 2 || field == 4) {
                has_comment = true;
                break;
            }
            spans[field].get_or_insert((offset, 0)).1 = offset + character.len_utf8();
        }
        position +=
            if character == '\t' { TAB_STOP - position % TAB_STOP } else { width(character) };
    }
    let fields = spans.map(|span| span.map_or("", |(start, end)| &line[start..end]));
    Ok(Record::new(fields, has_comment))
}
