//! Why a solution is rejected, in a user's words.

use lpbench_model::{Model, Place, Solution, Status, TOLERANCE, Verdict, verify};

/// A reason, and the place to blame.
pub type Objection = (String, Option<Place>);

pub fn against_point(answer: &Solution, verdict: &Verdict) -> Option<Objection> {
    let (Some(error), Some(objective)) = (verdict.primal_error, verdict.objective) else {
        return Some(("the file has no values of the columns".to_owned(), None));
    };
    if let Some(place) = verdict.primal_worst.filter(|_| error > TOLERANCE) {
        let reason =
            format!("the primal error is {error:.2e}, above {TOLERANCE:e} (worst at {place})");
        return Some((reason, Some(place)));
    }
    let stated = answer.objective?;
    let agrees = (objective - stated).abs() <= TOLERANCE * stated.abs().max(1.0);
    (!agrees)
        .then(|| (format!("the objective at x is {objective}, but the file says {stated}"), None))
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
    may_be_rounding.then_some("this form rounds its numbers, which alone may cause such errors")
}
