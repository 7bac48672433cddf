//! Numbers with twice the digits of a double.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

/// The unevaluated sum of two doubles, after Dekker. It holds about 31 digits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct DoubleDouble {
    high: f64,
    low: f64,
}

impl DoubleDouble {
    /// The nearest double.
    #[inline]
    pub fn value(self) -> f64 {
        self.high
    }

    /// Knuth's sum without error.
    #[inline]
    fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let taken = high - a;
        DoubleDouble { high, low: (a - (high - taken)) + (b - taken) }
    }
}

impl From<f64> for DoubleDouble {
    #[inline]
    fn from(high: f64) -> Self {
        DoubleDouble { high, low: 0.0 }
    }
}

impl Neg for DoubleDouble {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        DoubleDouble { high: -self.high, low: -self.low }
    }
}

impl<T: Into<Self>> Add<T> for DoubleDouble {
    type Output = Self;

    #[inline]
    fn add(self, other: T) -> Self {
        let other = other.into();
        let leading = Self::sum(self.high, other.high);
        Self::sum(leading.high, leading.low + (self.low + other.low))
    }
}

impl<T: Into<Self>> Sub<T> for DoubleDouble {
    type Output = Self;

    #[inline]
    fn sub(self, other: T) -> Self {
        self.add(-other.into())
    }
}

impl<T: Into<Self>> Mul<T> for DoubleDouble {
    type Output = Self;

    #[inline]
    fn mul(self, other: T) -> Self {
        let other = other.into();
        let high = self.high * other.high;
        let lost = self.high.mul_add(other.high, -high);
        Self::sum(high, lost + (self.high * other.low + self.low * other.high))
    }
}

impl Div for DoubleDouble {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        let first = self.high / other.high;
        Self::sum(first, (self - other * first).high / other.high)
    }
}

impl<T: Into<Self>> AddAssign<T> for DoubleDouble {
    #[inline]
    fn add_assign(&mut self, other: T) {
        *self = *self + other;
    }
}

impl<T: Into<Self>> SubAssign<T> for DoubleDouble {
    #[inline]
    fn sub_assign(&mut self, other: T) {
        *self = *self - other;
    }
}

#[cfg(test)]
mod tests {
    use super::DoubleDouble;

    #[test]
    fn digits_that_a_double_loses_are_kept() {
        let one = DoubleDouble::from(1.0);
        assert_eq!((one + 1e-25 - 1.0).value(), 1e-25);
        let near_one = one + f64::EPSILON;
        let square = near_one * near_one - 1.0 - 2.0 * f64::EPSILON;
        assert_eq!(square.value(), f64::EPSILON * f64::EPSILON);
        assert!((one / 3.0.into() * 3.0 - 1.0).value().abs() < 1e-31);
    }
}
