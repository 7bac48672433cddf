//! The bounds of one row, column or dual value.

use lpbench_numerics::Side;

use crate::tolerances::ROUNDING;

/// `a + b`, or exactly zero where the two cancel up to rounding.
pub fn sum(a: f64, b: f64) -> f64 {
    let sum = a + b;
    if sum.abs() < ROUNDING * a.abs() { 0.0 } else { sum }
}

/// Which ends of an interval were changed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sides {
    pub lower: bool,
    pub upper: bool,
}

impl Sides {
    pub fn any(self) -> bool {
        self.lower || self.upper
    }

    /// Whether `multiplier` belongs to one of these ends.
    pub fn carry(self, multiplier: f64) -> bool {
        (self.lower && multiplier > 0.0) || (self.upper && multiplier < 0.0)
    }
}

/// A closed interval, either end of which may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub lower: f64,
    pub upper: f64,
}

impl Interval {
    pub const FREE: Interval = Interval { lower: f64::NEG_INFINITY, upper: f64::INFINITY };

    pub fn point(value: f64) -> Self {
        Interval { lower: value, upper: value }
    }

    pub fn end(self, side: Side) -> f64 {
        match side {
            Side::Lower => self.lower,
            Side::Upper => self.upper,
        }
    }

    pub fn with_end(self, side: Side, value: f64) -> Self {
        match side {
            Side::Lower => Interval { lower: value, ..self },
            Side::Upper => Interval { upper: value, ..self },
        }
    }

    pub fn without_end(self, side: Side) -> Self {
        self.with_end(side, Interval::FREE.end(side))
    }

    pub fn has(self, side: Side) -> bool {
        self.end(side).is_finite()
    }

    pub fn is_point(self) -> bool {
        self.lower == self.upper
    }

    pub fn is_empty(self) -> bool {
        self.lower > self.upper
    }

    pub fn times(self, factor: f64) -> Self {
        Self::ordered(self.lower * factor, self.upper * factor, factor)
    }

    pub fn over(self, divisor: f64) -> Self {
        Self::ordered(self.lower / divisor, self.upper / divisor, divisor)
    }

    fn ordered(lower: f64, upper: f64, sign: f64) -> Self {
        if sign > 0.0 { Interval { lower, upper } } else { Interval { lower: upper, upper: lower } }
    }

    pub fn shifted(self, shift: f64) -> Self {
        self.plus(Interval::point(shift))
    }

    /// All sums of a value from each interval.
    pub fn plus(self, other: Interval) -> Self {
        Interval { lower: sum(self.lower, other.lower), upper: sum(self.upper, other.upper) }
    }

    /// The part that lies in `other` too, and the ends that `other` gave it.
    pub fn intersect(self, other: Interval) -> (Self, Sides) {
        let common =
            Interval { lower: self.lower.max(other.lower), upper: self.upper.min(other.upper) };
        (common, Sides { lower: other.lower > self.lower, upper: other.upper < self.upper })
    }

    pub fn clamp(self, value: f64) -> f64 {
        value.max(self.lower).min(self.upper)
    }

    /// Where a column rests that has no reason to be anywhere: at its smaller bound, or else zero.
    pub fn resting_point(self) -> f64 {
        let end = if self.lower.abs() <= self.upper.abs() { self.lower } else { self.upper };
        if end.is_finite() { end } else { 0.0 }
    }

    /// The directions in which the interval goes on for ever.
    pub fn recession_cone(self) -> Self {
        let end = |bound: f64| if bound.is_finite() { 0.0 } else { bound };
        Interval { lower: end(self.lower), upper: end(self.upper) }
    }

    /// The signs that a multiplier of these bounds may have.
    pub fn multiplier_signs(self) -> Self {
        Interval {
            lower: if self.has(Side::Upper) { f64::NEG_INFINITY } else { 0.0 },
            upper: if self.has(Side::Lower) { f64::INFINITY } else { 0.0 },
        }
    }
}

impl From<(f64, f64)> for Interval {
    fn from((lower, upper): (f64, f64)) -> Self {
        Interval { lower, upper }
    }
}
