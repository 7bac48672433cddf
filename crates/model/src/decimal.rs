//! The numbers of a file as it writes them, before they are rounded to doubles.

use std::ops::{AddAssign, Neg};

use crate::builder::assemble;
use crate::{InvalidLp, Lp, Sense};

/// The most decimal digits that always fit an `i64`.
const DIGITS_PER_TERM: usize = 18;

/// `significand × 10^exponent`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DecimalTerm {
    pub significand: i64,
    /// One that is out of range in the file is the nearest that fits.
    pub exponent: i32,
}

/// A number of a file: the sum of its [`terms`](Self::terms), unless it is infinite.
///
/// A literal has a term for every 18 digits, and a sum has the terms of its parts. Nothing is
/// multiplied out, so a number takes no more room than its text, whatever its exponent.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Decimal {
    double: f64,
    /// Most numbers have one term, which needs no allocation. It is zero only if all are.
    first: DecimalTerm,
    rest: Vec<DecimalTerm>,
}

impl Decimal {
    /// The number in `field`, which has been found to be well formed and to round to `double`.
    pub(crate) fn from_literal(double: f64, field: &str) -> Self {
        let mut decimal = Decimal { double, ..Decimal::default() };
        if double.is_infinite() {
            return decimal;
        }
        let end = field.bytes().position(|byte| byte.is_ascii_alphabetic()).unwrap_or(field.len());
        let (digits, exponent) = field.split_at(end);
        let places = digits.bytes().rev().position(|byte| byte == b'.').unwrap_or(0);
        let sign = if digits.starts_with('-') { -1 } else { 1 };
        let digits = digits.bytes().filter(u8::is_ascii_digit).skip_while(|&digit| digit == b'0');

        let mut digits_left = digits.clone().count();
        let last_exponent = exponent.get(1..).map_or(0, parse_exponent) - places as i64;
        let mut significand = 0;
        for digit in digits {
            significand = 10 * significand + sign * i64::from(digit - b'0');
            digits_left -= 1;
            if digits_left.is_multiple_of(DIGITS_PER_TERM) {
                let exponent = last_exponent + digits_left as i64;
                let exponent = exponent.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
                decimal.push(DecimalTerm { significand, exponent });
                significand = 0;
            }
        }
        decimal
    }

    /// A whole number or an infinity that the format implies.
    pub(crate) fn implied(double: f64) -> Self {
        let significand = if double.is_finite() { double as i64 } else { 0 };
        Decimal { double, first: DecimalTerm { significand, exponent: 0 }, rest: Vec::new() }
    }

    /// What the model's [`Lp`] has in its place. If that is infinite, so is this number.
    pub fn double(&self) -> f64 {
        self.double
    }

    /// The terms that are not zero. Those of one literal come largest first.
    pub fn terms(&self) -> impl Iterator<Item = DecimalTerm> + '_ {
        let first = (self.first.significand != 0).then_some(self.first);
        first.into_iter().chain(self.rest.iter().copied())
    }

    fn push(&mut self, term: DecimalTerm) {
        match (self.first.significand, term.significand) {
            (_, 0) => {}
            (0, _) => self.first = term,
            _ => self.rest.push(term),
        }
    }
}

/// Saturates far beyond any `i32`, so that no count of decimal places brings it back in range.
fn parse_exponent(text: &str) -> i64 {
    const LIMIT: i64 = 1 << 56;
    let digits = text.bytes().filter(u8::is_ascii_digit);
    let size = digits.fold(0, |size, digit| LIMIT.min(10 * size + i64::from(digit - b'0')));
    if text.starts_with('-') { -size } else { size }
}

impl Neg for Decimal {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.double = -self.double;
        for term in std::iter::once(&mut self.first).chain(&mut self.rest) {
            term.significand = -term.significand;
        }
        self
    }
}

impl AddAssign for Decimal {
    fn add_assign(&mut self, other: Self) {
        self.double += other.double;
        other.terms().for_each(|term| self.push(term));
    }
}

/// An LP as its file writes it. See [`Model::decimals`](crate::Model::decimals).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WrittenLp<N = Decimal> {
    pub sense: Sense,
    pub constant: N,
    pub cost: Vec<N>,
    /// Row, column and value, in the file's order. Repeated entries add up.
    pub entries: Vec<(u32, u32, N)>,
    /// The lower and upper bound of each row.
    pub row_bounds: Vec<(N, N)>,
    /// The lower and upper bound of each column.
    pub column_bounds: Vec<(N, N)>,
}

impl WrittenLp<f64> {
    pub(crate) fn into_lp(self) -> Result<Lp, InvalidLp> {
        let matrix = assemble(self.row_bounds.len(), self.cost.len(), &self.entries)?;
        let [rows, columns] =
            [self.row_bounds, self.column_bounds].map(|bounds| bounds.into_iter().collect());
        Lp::new(self.sense, self.constant, self.cost, matrix, rows, columns)
    }
}

impl WrittenLp {
    /// The LP that the ordinary read gives.
    pub(crate) fn to_lp(&self) -> Result<Lp, InvalidLp> {
        let doubles = |bounds: &[(Decimal, Decimal)]| {
            bounds.iter().map(|(lower, upper)| (lower.double, upper.double)).collect()
        };
        let written = WrittenLp {
            sense: self.sense,
            constant: self.constant.double,
            cost: self.cost.iter().map(Decimal::double).collect(),
            entries: self.entries.iter().map(|(i, j, value)| (*i, *j, value.double)).collect(),
            row_bounds: doubles(&self.row_bounds),
            column_bounds: doubles(&self.column_bounds),
        };
        written.into_lp()
    }
}
