//! Our proof of a claim that comes without one: values without duals, or a bare status.
//!
//! Every optimal `y` certifies every optimal `x`, and a status is a claim about the LP alone. So
//! the certificate of our own verified answer serves, and the verifier has the last word. A
//! manifest's outcome can refute a claim, but is taken on trust and so proves none.

use anyhow::Result;
use lpbench_model::{
    Lp, Place, Reference, Solution, Status, TOLERANCE, Truth, Verdict, verify_against,
};
use lpbench_results::disputes;

/// Our verified answer to an LP, or why there is none.
pub(crate) type OwnAnswer = Result<Solution, String>;

/// Gives `claim` the certificate of `ours`, a verified answer, if both have the same status.
pub fn complete(claim: &mut Solution, ours: &Solution) {
    if claim.status != ours.status {
        return;
    }
    if ours.status == Status::Optimal {
        claim.y.clone_from(&ours.y);
    } else {
        (claim.x, claim.y, claim.ray) = (ours.x.clone(), Vec::new(), ours.ray.clone());
    }
}

/// Where the `x` that `verdict` measured is worst, if it is not feasible.
pub fn violation(verdict: &Verdict) -> Option<Place> {
    verdict.primal_worst.filter(|_| verdict.primal_error > Some(TOLERANCE))
}

/// Why the `x` that `verdict` measured is not feasible, or lacks the `stated` objective.
pub fn fault_of_point(stated: Option<f64>, verdict: &Verdict) -> Option<String> {
    let (Some(error), Some(objective)) = (verdict.primal_error, verdict.objective) else {
        return Some("the file has no values of the columns".to_owned());
    };
    if let Some(place) = violation(verdict) {
        let limit = TOLERANCE;
        return Some(format!(
            "the primal error is {error:.2e}, above {limit:e} (worst at {place})"
        ));
    }
    let stated = stated?;
    let agrees = (objective - stated).abs() <= TOLERANCE * stated.abs().max(1.0);
    (!agrees).then(|| format!("the objective at x is {objective}, but the file says {stated}"))
}

/// Whether the claim leaves out a vector that its proof needs.
pub(crate) fn is_missing(lp: &Lp, claim: &Solution) -> bool {
    match claim.status {
        Status::Optimal => claim.y.is_empty() && lp.rows() > 0,
        Status::Infeasible => claim.ray.is_empty(),
        Status::Unbounded => claim.ray.is_empty() || claim.x.is_empty(),
        _ => false,
    }
}

/// Judges `claim` by our proof in place of its own, which had the verdict `alone`. A verified claim
/// gets our certificate. `own_answer` is called only if the claim may be right.
pub(crate) fn judge<'a>(
    lp: &Lp,
    claim: &mut Solution,
    mut alone: Verdict,
    reference: Option<Reference>,
    own_answer: impl FnOnce() -> Result<&'a OwnAnswer>,
) -> Result<Verdict> {
    if claim.status == Status::Optimal && alone.primal_error.is_none() {
        return Ok(alone);
    }
    alone.verified = false;
    alone.worst = violation(&alone).filter(|_| claim.status == Status::Optimal);
    alone.reason = refutation(claim, &alone, reference);
    if alone.reason.is_some() {
        return Ok(alone);
    }

    let reason = match own_answer()? {
        Ok(ours) if ours.status == claim.status => {
            let mut completed = claim.clone();
            complete(&mut completed, ours);
            // Our optimum is verified, so the objective's error can be measured against it.
            let optimum = (ours.status == Status::Optimal).then(|| lp.objective(&ours.x));
            let yardstick = reference.or(optimum.map(Truth::Optimal).map(Reference::Known));
            let mut verdict = verify_against(lp, &completed, yardstick);
            let Some(fault) = verdict.reason.take() else {
                *claim = completed;
                verdict.evidence = alone.evidence;
                return Ok(verdict);
            };
            format!("{}, and with its proof {fault}", finding(lp, ours))
        }
        Ok(ours) => finding(lp, ours),
        Err(cause) => format!("the answer has no proof, and lpbench found none: {cause}"),
    };
    alone.verified = is_settled_by(reference, claim.status);
    if alone.verified {
        (claim.y, claim.ray, alone.dual_error, alone.gap) = (Vec::new(), Vec::new(), None, None);
    } else {
        alone.reason = Some(reason);
    }
    Ok(alone)
}

/// What is wrong with the claim, whatever certificate it might get.
fn refutation(claim: &Solution, alone: &Verdict, reference: Option<Reference>) -> Option<String> {
    let is_optimum = claim.status == Status::Optimal;
    let of_point = is_optimum.then(|| fault_of_point(claim.objective, alone)).flatten();
    of_point.or_else(|| {
        let truth = reference?.truth();
        let is_said = if matches!(reference?, Reference::Exact(_)) { "proved" } else { "known" };
        let at_x = (alone.objective.filter(|_| is_optimum))
            .map(|objective| format!("the objective at x is {objective}, but "));
        (!disputes::is_truth(claim.status, alone.objective, truth)).then(|| {
            format!("{}the LP is {is_said} {}", at_x.unwrap_or_default(), disputes::describe(truth))
        })
    })
}

fn finding(lp: &Lp, ours: &Solution) -> String {
    match ours.status {
        Status::Optimal => format!("lpbench finds the optimum {}", lp.objective(&ours.x)),
        status => format!("lpbench finds the LP {status}"),
    }
}

/// Whether the exact outcome proves a claim that it does not refute.
fn is_settled_by(reference: Option<Reference>, claim: Status) -> bool {
    match reference {
        Some(Reference::Exact(Truth::BarelyInfeasible)) => claim == Status::Infeasible,
        Some(Reference::Exact(_)) => true,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use lpbench_model::{LpBuilder, Sense};

    use super::*;

    #[test]
    fn without_our_own_answer_only_the_exact_outcome_proves_a_claim() {
        let mut builder = LpBuilder::new(Sense::Minimize);
        let x = builder.column(3.0, 0.0..);
        builder.row([(x, 2.0)], 4.0..);
        let lp = builder.build().unwrap();
        let no_answer = Err("simplex gave time_limit".to_owned());
        let reason = |x: f64, reference| {
            let mut claim = Solution::new(Status::Optimal);
            claim.x = vec![x];
            let alone = verify_against(&lp, &claim, reference);
            let verdict = judge(&lp, &mut claim, alone, reference, || Ok(&no_answer)).unwrap();
            assert_eq!(verdict.verified, verdict.reason.is_none());
            verdict.reason
        };
        let truth = Truth::Optimal(6.0);
        assert_eq!(reason(2.0, Some(Reference::Exact(truth))), None);
        assert!(reason(3.0, Some(Reference::Exact(truth))).unwrap().contains("optimum 6"));
        for reference in [None, Some(Reference::Known(truth))] {
            assert!(reason(2.0, reference).unwrap().contains("found none: simplex gave"));
        }
    }
}
