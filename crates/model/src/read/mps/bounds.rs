//! A line of the BOUNDS section.

use super::fields::{Record, surplus, takes_value};
use crate::read::error::{Quoted, Result, malformed, unsupported};
use crate::read::number::number;
use crate::read::value::Value;

/// The sides that a line sets.
pub(super) struct Bound<'a, N> {
    pub column: &'a str,
    pub lower: Option<N>,
    pub upper: Option<N>,
    pub makes_integer: bool,
}

impl<'a, N: Value> Bound<'a, N> {
    pub fn parse(record: &Record<'a>) -> Result<Self> {
        let [(name, field), (extra, extra_value)] = record.pairs;
        let value = match field {
            "" if name.is_empty() || !takes_value(record.code) => Ok(N::default()),
            _ => number(field).map(|double| N::from_literal(double, field).into_bound()),
        };
        let code = <[u8; 2]>::try_from(record.code.as_bytes()).unwrap_or_default();
        let code = code.map(|letter| letter.to_ascii_uppercase());
        let implied = |bound: f64| Some(N::implied(bound));
        let (lower, upper) = match &code {
            b"LO" | b"LI" => (Some(value?), None),
            b"UP" | b"UI" => (None, Some(value?)),
            b"FX" => (Some(value.clone()?), Some(value?)),
            b"FR" => value.map(|_| (implied(f64::NEG_INFINITY), implied(f64::INFINITY)))?,
            b"MI" => value.map(|_| (implied(f64::NEG_INFINITY), None))?,
            b"PL" => value.map(|_| (None, implied(f64::INFINITY)))?,
            b"BV" => value.map(|_| (implied(0.0), implied(1.0)))?,
            b"SC" | b"SI" => {
                return Err(unsupported("a semi-continuous column is no part of an LP"));
            }
            _ => return Err(malformed(format!("{} is no bound type", Quoted(record.code)))),
        };
        if let Some(word) = [extra, extra_value].into_iter().find(|word| !word.is_empty()) {
            return Err(surplus(word));
        }
        if name.is_empty() {
            return Err(malformed("the column's name is missing"));
        }
        let makes_integer = matches!(&code, b"LI" | b"UI" | b"BV");
        Ok(Bound { column: name, lower, upper, makes_integer })
    }
}
