//! Rational vectors with a common denominator, whose sums and products need no gcd.

use std::cmp::Ordering;

use dashu_int::ops::{BitTest, Gcd};
use dashu_int::{IBig, UBig};
use dashu_ratio::{RBig, Relaxed};

use crate::budget::{Meter, Result};

/// A vector of rational numbers: integers over one positive denominator, not always the least.
#[derive(Clone, Debug)]
pub struct Fractions {
    pub(crate) numerators: Vec<IBig>,
    pub(crate) denominator: UBig,
}

impl Fractions {
    pub(crate) fn zeros(length: usize) -> Self {
        Fractions { numerators: vec![IBig::ZERO; length], denominator: UBig::ONE }
    }

    pub(crate) fn from_rationals<'a>(
        values: impl Iterator<Item = &'a RBig> + Clone,
        meter: &Meter,
    ) -> Result<Self> {
        let denominator = common_denominator(values.clone(), meter)?;
        let (mut numerators, mut bytes) = (Vec::new(), 0);
        for value in values {
            let numerator = numerator_over(value, &denominator);
            if numerator.bit_len() > u128::BITS as usize {
                bytes += numerator.bit_len() / 8;
                meter.check(bytes)?;
            }
            numerators.push(numerator);
        }
        Ok(Fractions { numerators, denominator })
    }

    pub fn numerators(&self) -> &[IBig] {
        &self.numerators
    }

    pub fn denominator(&self) -> &UBig {
        &self.denominator
    }

    /// The entries in lowest terms, at the price of a gcd each.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = RBig> + '_ {
        self.numerators.iter().map(|top| RBig::from_parts(top.clone(), self.denominator.clone()))
    }

    /// The entries, each rounded to the nearest double.
    pub fn to_doubles(&self) -> Vec<f64> {
        self.doubles_over(&self.denominator)
    }

    /// The numerators over another denominator, each rounded to the nearest double.
    pub(crate) fn doubles_over(&self, denominator: &UBig) -> Vec<f64> {
        let round = |top: &IBig| match top.is_zero() {
            true => 0.0,
            false => Relaxed::from_parts(top.clone(), denominator.clone()).to_f64().value(),
        };
        self.numerators.iter().map(round).collect()
    }

    /// The length of the longest numerator.
    pub(crate) fn bits(&self) -> usize {
        self.numerators.iter().map(BitTest::bit_len).max().unwrap_or(0)
    }

    /// Entry `j` less `value`, times the denominators of both.
    pub(crate) fn excess(&self, j: usize, value: &RBig) -> IBig {
        &self.numerators[j] * value.denominator() - value.numerator() * &self.denominator
    }

    pub(crate) fn compare(&self, j: usize, value: &RBig) -> Ordering {
        match value.is_zero() {
            true => self.numerators[j].cmp(&IBig::ZERO),
            false => self.excess(j, value).cmp(&IBig::ZERO),
        }
    }
}

/// The least common multiple of the denominators.
pub fn common_denominator<'a>(
    values: impl Iterator<Item = &'a RBig>,
    meter: &Meter,
) -> Result<UBig> {
    let mut multiple = UBig::ONE;
    for value in values.filter(|value| !value.is_int()) {
        if multiple.bit_len() > u128::BITS as usize {
            meter.check_time()?;
        }
        extend_multiple(&mut multiple, value.denominator());
    }
    Ok(multiple)
}

/// Makes `multiple` the least common multiple of itself and `factor`.
pub fn extend_multiple(multiple: &mut UBig, factor: &UBig) {
    let remainder = &*multiple % factor;
    if !remainder.is_zero() {
        *multiple *= factor / factor.gcd(&remainder);
    }
}

/// `value × multiple`, where that is a multiple of the value's denominator.
pub fn numerator_over(value: &RBig, multiple: &UBig) -> IBig {
    if value.is_zero() { IBig::ZERO } else { value.numerator() * (multiple / value.denominator()) }
}
