//! The least and the most that a sum of bounded terms can be.

use lpbench_numerics::Side;

use crate::interval::Interval;
use crate::tolerances::{HUGE_TERM, ROUNDING};

/// One end of the range of a sum.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extreme {
    /// The sum of the bounded terms.
    pub sum: f64,
    /// The sum of their magnitudes, which rounding errors are relative to.
    pub size: f64,
    pub unbounded_terms: u32,
}

impl Extreme {
    pub fn add(&mut self, term: f64) {
        let is_bounded = term.abs() < HUGE_TERM;
        let term = if is_bounded { term } else { 0.0 };
        self.sum += term;
        self.size += term.abs();
        self.unbounded_terms += u32::from(!is_bounded);
    }

    pub fn is_bounded(self) -> bool {
        self.unbounded_terms == 0
    }

    /// The extreme of the other terms, if they are all bounded.
    pub fn without(self, term: f64) -> Option<Extreme> {
        match (self.unbounded_terms, term.abs() < HUGE_TERM) {
            (0, _) => Some(Extreme { sum: self.sum - term, size: self.size - term.abs(), ..self }),
            (1, false) => Some(Extreme { unbounded_terms: 0, ..self }),
            _ => None,
        }
    }

    /// How far the sum can be off by rounding, when it is compared with a number of size `other`.
    pub fn noise(self, other: f64) -> f64 {
        ROUNDING * (self.size + other.abs())
    }
}

/// Both ends of the range of a sum.
#[derive(Clone, Copy, Debug, Default)]
pub struct Activity {
    least: Extreme,
    most: Extreme,
}

impl Activity {
    pub fn of(terms: impl Iterator<Item = Interval>) -> Self {
        let mut activity = Activity::default();
        for term in terms {
            activity.least.add(term.lower);
            activity.most.add(term.upper);
        }
        activity
    }

    pub fn end(&self, side: Side) -> Extreme {
        match side {
            Side::Lower => self.least,
            Side::Upper => self.most,
        }
    }

    /// Whether keeping the sum within `bounds` could put a bound on any of its terms.
    pub fn can_bound_a_term(&self, bounds: Interval) -> bool {
        (bounds.has(Side::Lower) && self.most.unbounded_terms <= 1)
            || (bounds.has(Side::Upper) && self.least.unbounded_terms <= 1)
    }

    /// Whether keeping the sum within `bounds` keeps `term`, one of its terms, within its `side`.
    pub fn implies(&self, bounds: Interval, term: Interval, side: Side) -> bool {
        let Some(others) = self.end(side.opposite()).without(term.end(side.opposite())) else {
            return false;
        };
        let overshoot = side.outward() * (bounds.end(side) - others.sum - term.end(side));
        term.has(side) && overshoot <= others.noise(term.end(side))
    }
}
