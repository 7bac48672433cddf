//! What the readers compute with: doubles, or decimals that keep what the file wrote.

use std::ops::{AddAssign, Neg};
use std::sync::Arc;

use super::number::as_bound;
use crate::decimal::{Decimal, WrittenLp};
use crate::{InvalidLp, Lp};

/// A number of a model. Its double decides all that is not arithmetic: which bounds are infinite,
/// and what is an error or a warning. So a file has the same [`Lp`] whichever type reads it.
pub(super) trait Value: Clone + Default + Neg<Output = Self> + AddAssign {
    /// The number in `field`, which rounds to `double`.
    fn from_literal(double: f64, field: &str) -> Self;

    /// A whole number or an infinity that the format implies.
    fn implied(double: f64) -> Self;

    fn double(&self) -> f64;

    /// The lesser of a literal and 1.
    fn at_most_one(self) -> Self;

    fn finish(written: WrittenLp<Self>) -> Result<(Lp, Option<Arc<WrittenLp>>), InvalidLp>;

    /// Whether a literal has a minus sign, which its double keeps even if it underflows.
    fn has_minus_sign(&self) -> bool {
        self.double().is_sign_negative()
    }

    /// The absolute value of a literal.
    fn magnitude(self) -> Self {
        if self.has_minus_sign() { -self } else { self }
    }

    fn plus(mut self, other: Self) -> Self {
        self += other;
        self
    }

    /// As a bound or right-hand side, which is infinite if it is large enough.
    fn into_bound(self) -> Self {
        let bound = as_bound(self.double());
        if bound.is_infinite() { Self::implied(bound) } else { self }
    }

    /// The bounds of what has none.
    fn free() -> (Self, Self) {
        (Self::implied(f64::NEG_INFINITY), Self::implied(f64::INFINITY))
    }
}

impl Value for f64 {
    fn from_literal(double: f64, _: &str) -> Self {
        double
    }

    fn implied(double: f64) -> Self {
        double
    }

    fn double(&self) -> f64 {
        *self
    }

    fn at_most_one(self) -> Self {
        self.min(1.0)
    }

    fn finish(mut written: WrittenLp<f64>) -> Result<(Lp, Option<Arc<WrittenLp>>), InvalidLp> {
        written.entries.shrink_to_fit();
        Ok((written.into_lp()?, None))
    }
}

impl Value for Decimal {
    fn from_literal(double: f64, field: &str) -> Self {
        Decimal::from_literal(double, field)
    }

    fn implied(double: f64) -> Self {
        Decimal::implied(double)
    }

    fn double(&self) -> f64 {
        Decimal::double(self)
    }

    fn at_most_one(self) -> Self {
        // A literal that rounds to 1 is below it if it starts with a 9.
        let starts_with_nine = || {
            self.terms().next().is_some_and(|term| term.significand.to_string().starts_with('9'))
        };
        let is_below = self.double() < 1.0 || self.double() == 1.0 && starts_with_nine();
        if is_below { self } else { Decimal::implied(1.0) }
    }

    fn finish(written: WrittenLp) -> Result<(Lp, Option<Arc<WrittenLp>>), InvalidLp> {
        Ok((written.to_lp()?, Some(Arc::new(written))))
    }
}
