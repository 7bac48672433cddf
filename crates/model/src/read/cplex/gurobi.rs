//! The dialect that Gurobi writes. Only blanks part its words, so `rail-road` and `2nd` are names.

use super::keyword::{Keyword, split_keyword};
use crate::read::number::{is_false_sign, literal_length};
use crate::read::text::lines;

/// The comments before the first line of the model, without their marks.
pub(super) fn opening_comments(text: &str) -> impl Iterator<Item = &str> {
    let filled = lines(text).map(|(_, line)| line.trim_ascii()).filter(|line| !line.is_empty());
    let comments = filled.map_while(|line| line.strip_prefix('\\'));
    comments.map(|comment| comment.trim_matches(['*', '\\', ' ', '\t']))
}

pub(crate) fn is_by_gurobi(text: &str) -> bool {
    // A word processor may have changed the dash between the two halves.
    opening_comments(text)
        .any(|comment| comment.starts_with("LP format") && comment.contains("for model browsing"))
}

/// A line up to its comment. A `\` within a word belongs to the name.
pub(super) fn without_comment(line: &str) -> &str {
    let opens_word = |&at: &usize| at == 0 || line.as_bytes()[at - 1].is_ascii_whitespace();
    memchr::memchr_iter(b'\\', line.as_bytes()).find(opens_word).map_or(line, |at| &line[..at])
}

/// All that comes before the first blank.
pub(super) fn first_word(text: &str) -> &str {
    &text[..text.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(text.len())]
}

/// Whether the word is a sign, or a number or an infinity that has one.
pub(super) fn is_signed(word: &str) -> bool {
    word.strip_prefix(['+', '-']).is_some_and(|rest| {
        rest.is_empty()
            || is_number(rest)
            || ["inf", "infinity"].iter().any(|infinity| rest.eq_ignore_ascii_case(infinity))
    })
}

pub(super) fn is_number(word: &str) -> bool {
    !word.is_empty() && word != "." && literal_length(word) == word.len()
}

pub(super) fn is_relation(word: &str) -> bool {
    matches!(word, "<" | "<=" | "=<" | ">" | ">=" | "=>" | "=" | "==")
}

pub(super) fn is_name(word: &str) -> bool {
    !(word.ends_with(':') || word == "[" || is_signed(word) || is_number(word) || is_relation(word))
}

/// The keyword that opens `text` as a whole word, and the rest of the text.
pub(super) fn split_section(text: &str) -> Option<(Keyword, &str)> {
    if first_word(text) == "Scenario" {
        return Some((Keyword::Foreign("changes for a scenario"), &text["Scenario".len()..]));
    }
    let (keyword, rest) = split_keyword(text)?;
    let is_whole = rest.is_empty() || rest == ":" || text[..text.len() - rest.len()].ends_with(' ');
    // `Lazy Constraints 2` gives their level.
    let is_level = keyword == Keyword::SubjectTo && is_number(rest);
    is_whole.then_some((keyword, if is_level { "" } else { rest }))
}

/// What is left of `c1:x`, `-x` or `3x` without the parts that a blank would have cut off.
pub(super) fn bare_name(name: &str) -> &str {
    let is_sign = |character| matches!(character, '+' | '-') || is_false_sign(character);
    let term = name.rsplit(':').next().unwrap_or(name).trim_start_matches(is_sign);
    &term[literal_length(term)..]
}
