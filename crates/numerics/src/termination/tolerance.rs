//! The stopping tolerance that a user chooses.

use crate::tolerances::DEFAULT_TOLERANCE;

/// The relative error at which a solver stops: 10⁻⁸ by default.
///
/// An answer found with a tolerance above 10⁻⁷ may well fail the verifier.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance(f64);

/// It is never a NaN.
impl Eq for Tolerance {}

impl Default for Tolerance {
    fn default() -> Self {
        Tolerance(DEFAULT_TOLERANCE)
    }
}

impl Tolerance {
    /// `None` unless `value` is strictly between 0 and 1.
    pub fn new(value: f64) -> Option<Self> {
        (value > 0.0 && value < 1.0).then_some(Tolerance(value))
    }

    pub fn value(self) -> f64 {
        self.0
    }

    /// How many times the default it is, or 1 if it is tighter.
    pub fn looseness(self) -> f64 {
        (self.0 / DEFAULT_TOLERANCE).max(1.0)
    }
}
