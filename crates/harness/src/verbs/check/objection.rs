//! Why a solution is rejected, in a user's words.

use lpbench_model::solution_file::ROUNDING_ADVICE;
use lpbench_model::{Model, Place, Solution, Status, Verdict, verify};
use lpbench_runner::proof;

/// A reason, and the place to blame.
pub type Objection = (String, Option<Place>);

pub fn against_point(answer: &Solution, verdict: &Verdict) -> Option<Objection> {
    let blamed = proof::violation(verdict);
    proof::fault_of_point(answer.objective, verdict).map(|reason| (reason, blamed))
}

/// The verifier's objection, in a user's words where that is a missing vector.
pub fn against_claim(answer: &Solution, verdict: &Verdict) -> Option<Objection> {
    let reason = verdict.reason.clone()?;
    let lacks =
        |what| Some((format!("the file has no {what}; --complete supplies what is missing"), None));
    match answer.status {
        Status::Optimal if verdict.dual_error.is_none() => {
            against_point(answer, verdict).or_else(|| lacks("duals"))
        }
        Status::Infeasible | Status::Unbounded if answer.ray.is_empty() => lacks("ray"),
        _ => Some((reason, verdict.worst)),
    }
}

/// What else than a wrong answer may be behind a rejected optimum.
pub fn advice(model: &Model, answer: &Solution, may_be_rounding: bool) -> Option<&'static str> {
    let mut mirrored = answer.clone();
    mirrored.y.iter_mut().for_each(|y| *y = -*y);
    if verify(&model.lp, &mirrored, None).verified {
        return Some("the duals have the other sign convention; it passes with --negate-duals");
    }
    may_be_rounding.then_some(ROUNDING_ADVICE)
}
