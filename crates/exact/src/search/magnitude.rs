//! Approximate quotients of long integers, with an exponent that cannot overflow.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

/// `mantissa × 2^exponent`, with a mantissa that is zero or within a few doublings of ±1.
#[derive(Clone, Copy, Debug)]
pub struct Magnitude {
    mantissa: f64,
    pub exponent: i64,
}

impl Magnitude {
    /// `numerator × factor` over the product of `divisors`.
    pub fn of(numerator: &IBig, factor: &UBig, divisors: &[&UBig]) -> Self {
        let mut quotient = leading(numerator);
        let factor = leading(factor.as_ibig());
        quotient.mantissa *= factor.mantissa;
        quotient.exponent += factor.exponent;
        for divisor in divisors.iter().map(|divisor| leading(divisor.as_ibig())) {
            quotient.mantissa /= divisor.mantissa;
            quotient.exponent -= divisor.exponent;
        }
        quotient
    }

    /// The double nearest to this number over `2^exponent`, which may be zero or infinite.
    pub fn in_units_of(self, exponent: i64) -> f64 {
        if self.mantissa == 0.0 {
            return 0.0;
        }
        self.mantissa * 2_f64.powi((self.exponent - exponent).clamp(-2000, 2000) as i32)
    }
}

fn leading(value: &IBig) -> Magnitude {
    let bits = value.bit_len();
    let shift = bits.saturating_sub(u64::BITS as usize);
    let mantissa = (value >> shift).to_f64().value() / 2_f64.powi((bits - shift) as i32);
    Magnitude { mantissa, exponent: bits as i64 }
}
