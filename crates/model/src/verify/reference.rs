//! The second test of a claim: against what is known or proved of the LP.

use serde::{Deserialize, Serialize};

use super::rejection::{Rejection, agrees};
use crate::Status;

/// The true outcome of an LP.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Truth {
    /// The optimum, in the LP's own sense and with its constant.
    Optimal(f64),
    Infeasible,
    /// Infeasible, but feasible once each bound is relaxed by 10⁻⁷ or by its last digits as a
    /// double. Rounded data does this, so any claim that holds by tolerance stands.
    BarelyInfeasible,
    Unbounded,
}

/// An LP's true outcome, and where it comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reference {
    /// Taken on trust, as from a suite's manifest.
    Known(Truth),
    /// Proved in rational arithmetic.
    Exact(Truth),
}

/// The strongest test that a claim was put to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Evidence {
    /// The test by tolerance, and a comparison with an outcome proved in rational arithmetic.
    Exact,
    /// The test by tolerance, and a comparison with a published outcome.
    Known,
    /// The test by tolerance alone.
    #[default]
    Tolerance,
}

impl Evidence {
    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Evidence::Exact => "exact",
            Evidence::Known => "known",
            Evidence::Tolerance => "tolerance",
        }
    }
}

impl Reference {
    pub fn truth(self) -> Truth {
        let (Reference::Known(truth) | Reference::Exact(truth)) = self;
        truth
    }

    pub(super) fn evidence(self, claim: Status) -> Evidence {
        match self {
            _ if self.truth() == Truth::BarelyInfeasible && claim != Status::Infeasible => {
                Evidence::Tolerance
            }
            Reference::Known(_) => Evidence::Known,
            Reference::Exact(_) => Evidence::Exact,
        }
    }

    pub(super) fn note(self) -> Option<String> {
        let note = "the LP is infeasible as written, but feasible once its bounds are relaxed by \
                    1e-7 or by their last digits, so either claim stands by tolerance";
        (self.truth() == Truth::BarelyInfeasible).then(|| note.to_owned())
    }

    /// Whether a claim, with the objective at its `x`, is the truth.
    pub(super) fn check(self, claim: Status, objective: Option<f64>) -> Result<(), Rejection> {
        let (is_said, optimum_name) = match self {
            Reference::Known(_) => ("is known", "known optimum"),
            Reference::Exact(_) => ("is proved", "exact optimum"),
        };
        let outcome = match (self.truth(), claim) {
            (Truth::Optimal(optimum), Status::Optimal) => {
                return objective.map_or(Ok(()), |value| agrees(value, optimum_name, optimum));
            }
            (Truth::Infeasible, Status::Infeasible)
            | (Truth::Unbounded, Status::Unbounded)
            | (Truth::BarelyInfeasible, _) => return Ok(()),
            (Truth::Optimal(optimum), _) => format!("have the optimum {optimum}"),
            (Truth::Infeasible, _) => "be infeasible".to_owned(),
            (Truth::Unbounded, _) => "be unbounded".to_owned(),
        };
        Err(Rejection::new(format!("the LP {is_said} to {outcome}")))
    }
}
