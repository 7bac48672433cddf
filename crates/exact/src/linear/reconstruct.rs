//! Rational reconstruction: from `n/d` modulo a large number back to `d`.
//!
//! Euclid's algorithm on the modulus and the residue passes through `n`, with cofactor `d`, and the
//! next quotient is about `modulus / (n d)`. So the largest quotient marks the fraction, and needs
//! no bound on either part (Monagan's maximal quotient reconstruction).

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::budget::{Meter, Result};
use crate::tolerances::SPARE_BITS;

/// Lehmer's steps look at this many leading bits, which leaves an `i128` room for their sums.
const LEADING_BITS: usize = 124;

/// The denominator of the fraction that `residue` most likely is, unless none stands out.
pub fn denominator(residue: &UBig, modulus: &UBig, meter: &Meter) -> Result<Option<UBig>> {
    let mut remainders = (IBig::from(modulus.clone()), IBig::from(residue % modulus));
    if remainders.1.is_zero() {
        return Ok(Some(UBig::ONE));
    }
    let mut cofactors = (IBig::ZERO, IBig::ONE);
    let (mut best, mut best_bits) = (None, SPARE_BITS);
    // Once the remainders are shorter than the best quotient, no other can be larger.
    while !remainders.1.is_zero() && remainders.0.bit_len() > best_bits {
        meter.check_time()?;
        if let Some(steps) = small_steps(&remainders) {
            (remainders, cofactors) = (apply(steps, &remainders), apply(steps, &cofactors));
            continue;
        }
        let (quotient, remainder) = (&remainders.0).div_rem(&remainders.1);
        if quotient.bit_len() > best_bits {
            (best, best_bits) = (Some((&cofactors.1).unsigned_abs()), quotient.bit_len());
        }
        let cofactor = cofactors.0 - quotient * &cofactors.1;
        (remainders, cofactors) = ((remainders.1, remainder), (cofactors.1, cofactor));
    }
    Ok(best)
}

/// The product of as many steps with small quotients as the leading bits decide (Lehmer's method).
fn small_steps((larger, smaller): &(IBig, IBig)) -> Option<[i64; 4]> {
    let shift = larger.bit_len().saturating_sub(LEADING_BITS);
    let leading = |value: &IBig| i128::try_from(value >> shift).ok();
    let (mut u, mut v) = (leading(larger)?, leading(smaller)?);
    let [mut a, mut b, mut c, mut d] = [1_i64, 0, 0, 1];
    while v + i128::from(c.min(d)) > 0 {
        let quotient = (u + i128::from(a)) / (v + i128::from(c));
        if quotient >> SPARE_BITS != 0 || quotient != (u + i128::from(b)) / (v + i128::from(d)) {
            break;
        }
        let next = |old: i64, new: i64| old.checked_sub((quotient as i64).checked_mul(new)?);
        let (Some(next_c), Some(next_d)) = (next(a, c), next(b, d)) else { break };
        [a, b, c, d] = [c, d, next_c, next_d];
        (u, v) = (v, u - quotient * v);
    }
    (b != 0).then_some([a, b, c, d])
}

fn apply([a, b, c, d]: [i64; 4], (first, second): &(IBig, IBig)) -> (IBig, IBig) {
    (first * a + second * b, first * c + second * d)
}
