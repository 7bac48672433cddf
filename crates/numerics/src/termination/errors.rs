//! How far a point is from optimal, and whether that is near enough.

use lpbench_model::{Lp, Measures};

use super::tolerance::Tolerance;
use crate::tolerances::{ACCEPTABLE_ERROR, FEASIBLE, MOST_NONZEROS_IN_DOUBT, SETTLED_RESIDUAL};

/// The errors of a point. All are infinite if it is not finite.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Errors {
    /// The largest violation of a bound, and the largest wrong sign, each relative to its terms.
    pub primal: f64,
    pub dual: f64,
    /// Complementarity and the weighed residuals over the objective, with nothing cancelling.
    pub gap: f64,
    /// The largest violation of a bound that is more than rounding, however large its terms are.
    /// It is zero on a large LP, where only the relative error counts.
    pub violation: f64,
    /// The larger of `primal` and `dual`, without what rounding in the largest values could leave.
    pub residual: f64,
    /// The gap that rounding in large terms could hide.
    pub hidden_gap: f64,
    /// How far the values and multipliers are from those of the answer's basis, if it has one. It
    /// counts for no grade.
    pub basis: f64,
}

/// How good an answer is, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grade {
    /// It must not be claimed.
    Failed,
    /// It may be claimed if no better one is found.
    Acceptable,
    /// It is within the tolerance, but an ill-conditioned LP could magnify its residuals.
    Converged,
    /// Its residuals are so small that more work is most unlikely to change it.
    Settled,
}

impl Grade {
    /// The least grade of an answer to `lp` that ends the search for a better one. Doubt alone
    /// does not justify solving a large LP again.
    pub fn sufficient_for(lp: &Lp) -> Grade {
        if lp.nonzeros() <= MOST_NONZEROS_IN_DOUBT { Grade::Settled } else { Grade::Acceptable }
    }
}

impl Errors {
    pub const INFINITE: Errors = Errors {
        primal: f64::INFINITY,
        dual: f64::INFINITY,
        gap: f64::INFINITY,
        violation: f64::INFINITY,
        residual: f64::INFINITY,
        hidden_gap: f64::INFINITY,
        basis: f64::INFINITY,
    };

    /// The largest of the primal error, the dual error and the gap.
    pub fn largest(&self) -> f64 {
        self.primal.max(self.dual).max(self.gap)
    }

    /// The errors that more iterations could lower. Only refinement can look into a hidden gap.
    pub fn without_hidden_gap(self) -> Self {
        Errors { hidden_gap: 0.0, ..self }
    }

    /// What a monitor is told of a point with these errors.
    pub fn measures(&self, objective: f64) -> Measures {
        Measures {
            objective,
            primal_residual: self.primal,
            dual_residual: self.dual,
            gap: self.gap,
        }
    }

    /// Whether the answer's basis may be claimed with it.
    pub fn fits_basis(&self, tolerance: Tolerance) -> bool {
        self.basis <= tolerance.value().max(ACCEPTABLE_ERROR)
    }

    pub fn grade(&self, tolerance: Tolerance) -> Grade {
        let looseness = tolerance.looseness();
        let is_feasible = self.violation <= FEASIBLE || looseness > 1.0;
        let is_settled =
            self.residual <= SETTLED_RESIDUAL && self.hidden_gap <= Tolerance::default().value();
        if !is_feasible || self.largest() > tolerance.value().max(ACCEPTABLE_ERROR) {
            Grade::Failed
        } else if self.largest() > tolerance.value() {
            Grade::Acceptable
        } else if is_settled || looseness > 1.0 {
            Grade::Settled
        } else {
            Grade::Converged
        }
    }
}
