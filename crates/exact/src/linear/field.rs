//! Arithmetic modulo a prime just below 2⁶⁰, where reduction needs no division.

use dashu_int::IBig;

/// The length of a prime. It lets a `u128` hold [`TERMS_PER_SUM`] products and a residue.
pub const PRIME_BITS: usize = 60;
const TERMS_PER_SUM: usize = 255;

/// Two folds reduce any `u128` if the prime is no further than this below 2⁶⁰.
const LARGEST_OFFSET: u64 = 1 << 24;

/// The integers modulo a prime.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub prime: u64,
    /// `2⁶⁰ − prime`.
    offset: u64,
}

impl Field {
    /// That of the largest prime below 2⁶⁰.
    pub const FIRST: Field = Field::with_offset(93);

    /// Some 400,000 fields, always in the same order.
    pub fn all() -> impl Iterator<Item = Field> {
        let odd_offsets = (Field::FIRST.offset..LARGEST_OFFSET).step_by(2);
        odd_offsets.map(Field::with_offset).filter(|candidate| candidate.is_prime())
    }

    const fn with_offset(offset: u64) -> Self {
        Field { prime: (1 << PRIME_BITS) - offset, offset }
    }

    #[inline]
    pub fn reduce(self, value: u128) -> u64 {
        const LOW: u64 = (1 << PRIME_BITS) - 1;
        let once = (value >> PRIME_BITS) * u128::from(self.offset) + (value & u128::from(LOW));
        let twice = (once >> PRIME_BITS) as u64 * self.offset + (once as u64 & LOW);
        twice.min(twice.wrapping_sub(self.prime))
    }

    pub fn residue(self, value: &IBig) -> u64 {
        let remainder = value % self.prime as i64;
        (if remainder < 0 { remainder + self.prime as i64 } else { remainder }) as u64
    }

    #[inline]
    pub fn negate(self, a: u64) -> u64 {
        if a == 0 { 0 } else { self.prime - a }
    }

    #[inline]
    pub fn multiply(self, a: u64, b: u64) -> u64 {
        self.multiply_add(a, b, 0)
    }

    #[inline]
    pub fn multiply_add(self, a: u64, b: u64, addend: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b) + u128::from(addend))
    }

    /// `addend + Σ values[k] × x[indices[k]]`.
    #[inline]
    pub fn dot(self, addend: u64, indices: &[u32], values: &[u64], x: &[u64]) -> u64 {
        let chunks = indices.chunks(TERMS_PER_SUM).zip(values.chunks(TERMS_PER_SUM));
        chunks.fold(addend, |sum, (indices, values)| {
            let product = |(&j, &a): (&u32, &u64)| u128::from(a) * u128::from(x[j as usize]);
            self.reduce(indices.iter().zip(values).map(product).sum::<u128>() + u128::from(sum))
        })
    }

    /// The inverse of a residue that is not zero, by Euclid's algorithm.
    pub fn invert(self, a: u64) -> u64 {
        let (mut remainders, mut cofactors) = ((self.prime as i64, a as i64), (0_i64, 1_i64));
        while remainders.1 != 0 {
            let quotient = remainders.0 / remainders.1;
            remainders = (remainders.1, remainders.0 - quotient * remainders.1);
            cofactors = (cofactors.1, cofactors.0 - quotient * cofactors.1);
        }
        cofactors.0.rem_euclid(self.prime as i64) as u64
    }

    /// The Miller-Rabin test, which these bases make certain for 64 bits.
    fn is_prime(self) -> bool {
        const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
        let minus_one = self.prime - 1;
        let twos = minus_one.trailing_zeros();
        let passes = |base: &u64| {
            let first = self.power(*base, minus_one >> twos);
            let squares = std::iter::successors(Some(first), |&x| Some(self.multiply(x, x)));
            first == 1 || squares.take(twos as usize).any(|x| x == minus_one)
        };
        BASES.iter().all(|base| !self.prime.is_multiple_of(*base)) && BASES.iter().all(passes)
    }

    fn power(self, base: u64, exponent: u64) -> u64 {
        (0..PRIME_BITS).rev().fold(1, |power, bit| {
            let square = self.multiply(power, power);
            if exponent >> bit & 1 == 1 { self.multiply(square, base) } else { square }
        })
    }
}
