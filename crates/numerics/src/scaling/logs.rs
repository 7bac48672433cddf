//! Logarithms in fixed point, read off the bits of a float.

use crate::tolerances::MAX_EXPONENT;

/// A base-2 logarithm with [`FRACTION_BITS`] binary places.
pub type Log = i32;

const FRACTION_BITS: u32 = 12;
pub const DOUBLING: Log = 1 << FRACTION_BITS;

/// The bits of a float are its logarithm, exactly at powers of two and within 0.09 between them.
pub fn log(value: f64) -> Log {
    (value.abs().to_bits() >> (52 - FRACTION_BITS)) as Log - 1023 * DOUBLING
}

pub fn exponent(log: Log) -> Log {
    ((log + DOUBLING / 2) >> FRACTION_BITS).clamp(-MAX_EXPONENT, MAX_EXPONENT)
}

pub fn power_of_two(log: Log) -> f64 {
    f64::from_bits(((exponent(log) + 1023) as u64) << 52)
}
