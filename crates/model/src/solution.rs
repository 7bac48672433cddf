//! What a solver claims.

use serde::{Deserialize, Serialize};

use crate::{Basis, Limit};

/// How a solve ended. The first three are claims, which count only once they are verified.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// `x` is optimal, and `y` proves it.
    Optimal,
    /// No point is within the bounds, and `ray` proves it. The dual may be infeasible too.
    Infeasible,
    /// `x` is feasible, and the objective improves for ever along `ray`.
    Unbounded,
    /// A monitor stopped the solve with [`Limit::Time`].
    TimeLimit,
    /// A monitor's limit on iterations was reached, or the method's own.
    IterationLimit,
    /// The solve needed more memory than it was allowed.
    MemoryLimit,
    /// Rounding errors kept the method from an answer.
    NumericalError,
    /// The solver does not take this LP, or these options.
    Unsupported,
    /// The solver's process ended without an answer.
    Crashed,
    /// A monitor stopped the solve with [`Limit::Cancelled`].
    Cancelled,
}

impl Status {
    /// Whether this says something about the LP, rather than about the solve.
    pub fn is_claim(self) -> bool {
        matches!(self, Status::Optimal | Status::Infeasible | Status::Unbounded)
    }

    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Status::Optimal => "optimal",
            Status::Infeasible => "infeasible",
            Status::Unbounded => "unbounded",
            Status::TimeLimit => "time_limit",
            Status::IterationLimit => "iteration_limit",
            Status::MemoryLimit => "memory_limit",
            Status::NumericalError => "numerical_error",
            Status::Unsupported => "unsupported",
            Status::Crashed => "crashed",
            Status::Cancelled => "cancelled",
        }
    }
}

impl std::fmt::Display for Status {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(self.name())
    }
}

impl From<Limit> for Status {
    fn from(limit: Limit) -> Self {
        match limit {
            Limit::Time => Status::TimeLimit,
            Limit::Iterations => Status::IterationLimit,
            Limit::Cancelled => Status::Cancelled,
        }
    }
}

/// A solver's answer, in the terms of the LP that it was given. An absent vector is empty.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    pub status: Status,
    /// The objective at `x`, in the LP's own sense and with its constant.
    pub objective: Option<f64>,
    /// The optimum, a feasible point of an unbounded LP, or else the last iterate.
    pub x: Vec<f64>,
    /// Row duals, such that the reduced costs are `c − Aᵀy` with `c` in the LP's own sense.
    pub y: Vec<f64>,
    /// For `Unbounded`, an improving direction over the columns.
    ///
    /// For `Infeasible`, a Farkas ray `y` over the rows, whatever the sense: with `d = −Aᵀy`, and
    /// each positive `yᵢ` or `dⱼ` weighing its lower bound and each negative one its upper bound,
    /// the weighted bounds sum to more than zero. Contradictory bounds are their own proof, and
    /// come with a ray of zeros.
    pub ray: Vec<f64>,
    /// For `Optimal`, the basis that `x` and `y` belong to, from a method that ends at one.
    pub basis: Option<Basis>,
    /// Pivots, or interior-point steps, over all phases.
    pub iterations: u64,
    /// Why there is no claim, where the status alone does not say.
    pub message: Option<String>,
}

impl Solution {
    /// An answer with nothing but a status.
    pub fn new(status: Status) -> Self {
        Solution {
            status,
            objective: None,
            x: Vec::new(),
            y: Vec::new(),
            ray: Vec::new(),
            basis: None,
            iterations: 0,
            message: None,
        }
    }
}
