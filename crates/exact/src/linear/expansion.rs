//! A vector's `p`-adic digits, and the fractions that they stand for.

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use super::field::PRIME_BITS;
use super::reconstruct;
use crate::budget::{Meter, Result};
use crate::fractions::Fractions;
use crate::tolerances::SPARE_BITS;

pub struct Expansion {
    prime: u64,
    /// One digit of every entry, and then the next higher one of every entry.
    digits: Vec<u64>,
    places: usize,
    /// The prime to the power of `places`.
    modulus: UBig,
    /// A random combination of the entries has nearly all of their common denominator. So only this
    /// one number is reconstructed until there are digits enough.
    weights: Vec<u16>,
    combination: UBig,
}

impl Expansion {
    pub fn new(length: usize, prime: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(0);
        let weights = (0..length).map(|_| random.u16(1..)).collect();
        let (modulus, combination) = (UBig::ONE, UBig::ZERO);
        Expansion { prime, digits: Vec::new(), places: 0, modulus, weights, combination }
    }

    pub fn places(&self) -> usize {
        self.places
    }

    /// With room for the vector of digits to double, and for the fractions.
    pub fn bytes(&self) -> usize {
        3 * size_of_val(&self.digits[..])
    }

    pub fn push(&mut self, digits: &[u64]) {
        let terms = digits.iter().zip(&self.weights).map(|(&x, &w)| u128::from(x) * u128::from(w));
        self.combination += &self.modulus * terms.sum::<u128>();
        self.modulus *= self.prime;
        self.digits.extend_from_slice(digits);
        self.places += 1;
    }

    /// The vector that the digits most likely stand for, or `None` if they are too few to tell.
    pub fn fractions(&self, meter: &Meter) -> Result<Option<Fractions>> {
        let Some(mut denominator) =
            reconstruct::denominator(&self.combination, &self.modulus, meter)?
        else {
            return Ok(None);
        };
        // With the denominator known, the numerators need only the digits that it did not.
        let places = self.places.min(self.places + 2 - denominator.bit_len() / PRIME_BITS);
        let radix = Radix::new(self.prime, places);
        let mut numerators: Vec<IBig> = Vec::with_capacity(self.weights.len());
        let mut digits = Vec::with_capacity(places);
        for j in 0..self.weights.len() {
            meter.check_time()?;
            digits.clear();
            digits.extend(self.digits[j..].iter().step_by(self.weights.len()).take(places));
            let residue = radix.value(&digits) * &denominator % &radix.divisor;
            if let Some(numerator) = radix.small_integer(&residue) {
                numerators.push(numerator);
                continue;
            }
            // The combination has lost a factor of the denominator.
            let Some(factor) = reconstruct::denominator(&residue, &radix.modulus, meter)? else {
                return Ok(None);
            };
            let Some(numerator) = radix.small_integer(&(residue * &factor % &radix.divisor)) else {
                return Ok(None);
            };
            numerators.iter_mut().for_each(|earlier| *earlier *= &factor);
            numerators.push(numerator);
            denominator *= factor;
        }
        Ok(Some(Fractions { numerators, denominator }))
    }
}

/// Numbers with a fixed count of digits to the base of a prime.
struct Radix {
    /// The prime to the powers 1, 2, 4, 8, ….
    powers: Vec<UBig>,
    modulus: UBig,
    divisor: ConstDivisor,
}

impl Radix {
    fn new(prime: u64, places: usize) -> Self {
        let mut powers = vec![UBig::from(prime)];
        while 1 << powers.len() < places {
            powers.push(powers[powers.len() - 1].sqr());
        }
        let modulus = UBig::from(prime).pow(places);
        Radix { powers, divisor: ConstDivisor::new(modulus.clone()), modulus }
    }

    /// The number with these digits, lowest first. Halving them lets fast multiplication work.
    fn value(&self, digits: &[u64]) -> UBig {
        if digits.len() < 2 {
            return digits.first().map_or(UBig::ZERO, |&digit| digit.into());
        }
        let level = (digits.len() - 1).ilog2() as usize;
        let (low, high) = digits.split_at(1 << level);
        self.value(high) * &self.powers[level] + self.value(low)
    }

    /// The integer of either sign with this residue, if it is too small to be chance.
    fn small_integer(&self, residue: &UBig) -> Option<IBig> {
        let is_small = |size: &UBig| size.bit_len() + SPARE_BITS < self.modulus.bit_len();
        if is_small(residue) {
            return Some(residue.clone().into());
        }
        Some(&self.modulus - residue).filter(is_small).map(|size| -IBig::from(size))
    }
}
