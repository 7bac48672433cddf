//! Numbers as both formats spell them.

use super::error::{Quoted, Result, malformed};
use crate::tolerances::INFINITE_BOUND;

/// The value of a field that is wholly a number or an infinity.
pub(super) fn parse(field: &str) -> Option<f64> {
    let value = field.parse().or_else(|_| field.replacen(['D', 'd'], "e", 1).parse());
    value.ok().filter(|value: &f64| !value.is_nan())
}

/// The length of the unsigned number that opens `text` in LP format, or 0.
pub(super) fn literal_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digits = |from: usize| bytes[from..].iter().take_while(|b| b.is_ascii_digit()).count();
    let mut end = digits(0);
    if bytes.get(end) == Some(&b'.') {
        end += 1 + digits(end + 1);
    }
    match bytes[end..] {
        _ if end == 0 => 0,
        [b'e' | b'E', b'0'..=b'9', ..] => end + 1 + digits(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => end + 2 + digits(end + 2),
        _ => end,
    }
}

pub(super) fn number(field: &str) -> Result<f64> {
    parse(field).ok_or_else(|| {
        if field.is_empty() {
            return malformed("a value is missing");
        }
        let hint = if parse(&field.replace(',', "")).is_some() {
            ": a comma is ambiguous, so write a decimal point and no thousands separator"
        } else if field.contains(is_false_sign) {
            ": write its sign as an ASCII `-` or `+`"
        } else {
            ""
        };
        malformed(format!("{} is not a number{hint}", Quoted(field)))
    })
}

/// A number that must be finite.
pub(super) fn coefficient(field: &str) -> Result<f64> {
    match number(field)? {
        value if value.is_finite() => Ok(value),
        _ => Err(malformed(format!("the coefficient {} is not finite", Quoted(field)))),
    }
}

/// A bound or right-hand side, which is infinite if it is large enough.
pub(crate) fn as_bound(value: f64) -> f64 {
    if value.abs() >= INFINITE_BOUND { f64::INFINITY.copysign(value) } else { value }
}

/// Whether a word processor may have put this character in place of an operator.
pub(super) fn is_false_sign(character: char) -> bool {
    matches!(character, '\u{2010}'..='\u{2015}' | '−' | '－' | '＋' | '≤' | '≥' | '×' | '∞')
}
