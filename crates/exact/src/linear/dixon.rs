//! Dixon's `p`-adic lifting: an exact solution from one factorisation modulo a prime.
//!
//! Each step solves modulo `p` for one digit of the solution, and divides the residual by `p`. The
//! numbers stay as short as the data until the digits are turned into fractions at the end.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::expansion::Expansion;
use super::field::PRIME_BITS;
use super::lu::Lu;
use crate::budget::{Meter, Result};
use crate::fractions::Fractions;
use crate::tolerances::{BYTES_PER_FACTOR_ENTRY, LIFTING_GROWTH};

/// A square system of integer equations, with its factors.
pub struct Dixon {
    pub equations: Vec<Equation>,
    pub lu: Lu,
}

impl Dixon {
    pub fn solve(&self, rhs: &[IBig], meter: &Meter) -> Result<Fractions> {
        if rhs.iter().all(IBig::is_zero) {
            return Ok(Fractions::zeros(rhs.len()));
        }
        let mut residuals = rhs.to_vec();
        let mut digits = vec![0; rhs.len()];
        let mut expansion = Expansion::new(rhs.len(), self.lu.field.prime);
        loop {
            for _ in 0..2 + expansion.places() / LIFTING_GROWTH {
                meter.check(expansion.bytes() + self.lu.entries() * BYTES_PER_FACTOR_ENTRY)?;
                self.lift(&mut residuals, &mut digits);
                expansion.push(&digits);
            }
            if let Some(x) = expansion.fractions(meter)?
                && self.is_solution(&x, rhs, meter)?
            {
                return Ok(x);
            }
        }
    }

    /// Finds the next digits, and takes them out of the residuals.
    fn lift(&self, residuals: &mut [IBig], digits: &mut [u64]) {
        let field = self.lu.field;
        digits.iter_mut().zip(&*residuals).for_each(|(x, residual)| *x = field.residue(residual));
        self.lu.solve(digits);
        for (residual, equation) in residuals.iter_mut().zip(&self.equations) {
            *residual -= equation.at_digits(digits);
            *residual /= field.prime;
        }
    }

    fn is_solution(&self, x: &Fractions, rhs: &[IBig], meter: &Meter) -> Result<bool> {
        for (equation, rhs) in self.equations.iter().zip(rhs) {
            meter.check_time()?;
            if equation.at(&x.numerators) != rhs * &x.denominator {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The left-hand side of an equation.
pub struct Equation {
    /// The terms whose products with digits add up within an `i128`, which nearly all do.
    short: Vec<(u32, i64)>,
    long: Vec<(u32, IBig)>,
}

impl Equation {
    pub fn new<'a>(terms: impl Iterator<Item = (u32, &'a IBig)> + Clone) -> Self {
        let count = terms.clone().count();
        let most_bits = i128::BITS as usize - 2 - PRIME_BITS - count.bit_len();
        let mut equation = Equation { short: Vec::with_capacity(count), long: Vec::new() };
        for (j, coefficient) in terms {
            match i64::try_from(coefficient) {
                Ok(short) if coefficient.bit_len() <= most_bits => equation.short.push((j, short)),
                _ => equation.long.push((j, coefficient.clone())),
            }
        }
        equation
    }

    fn at_digits(&self, x: &[u64]) -> IBig {
        let product = |&(j, a): &(u32, i64)| i128::from(a) * i128::from(x[j as usize] as i64);
        let short = IBig::from(self.short.iter().map(product).sum::<i128>());
        self.long.iter().fold(short, |sum, (j, a)| sum + a * x[*j as usize])
    }

    fn at(&self, x: &[IBig]) -> IBig {
        let short = self.short.iter().map(|&(j, a)| &x[j as usize] * a);
        short.chain(self.long.iter().map(|(j, a)| a * &x[*j as usize])).sum()
    }
}
