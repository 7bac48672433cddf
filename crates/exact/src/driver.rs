//! The way from an LP to its proof: search, check, and for an infeasible LP, how narrowly.

use crate::budget::{Meter, Result};
use crate::check::Check;
use crate::rational_lp::Interval;
use crate::search::{Feasibility, Search};
use crate::{Budget, Certificate, ExactLp, Fractions, Proof, Unproved};

/// Proves that `lp` is optimal, infeasible or unbounded. Only the budget, or a literal of thousands
/// of decimal places, can keep it from doing so.
pub fn solve(lp: &ExactLp, budget: &Budget) -> Result<Proof, Unproved> {
    let meter = Meter::start(budget);
    let rationals = lp.to_rationals(&meter)?;
    let check = Check::new(&rationals, &meter)?;
    let mut search = Search::new(&rationals, lp.doubles(), &check, &meter)?;

    let certificate = search.certificate()?;
    require(check.proves(&certificate)?)?;
    let (objective, relaxed_point) = match &certificate {
        Certificate::Optimal { x, .. } | Certificate::Unbounded { x, .. } => {
            (Some(check.objective(x)), None)
        }
        Certificate::Infeasible { ray } => {
            (None, relaxed_point(&rationals.bounds, ray, &mut search, &check, &meter)?)
        }
    };
    Ok(Proof { certificate, objective, relaxed_point, iterations: search.iterations() })
}

/// A point within the relaxed bounds, or `None` if it is proved that there is none.
fn relaxed_point(
    bounds: &[Interval],
    farkas_ray: &Fractions,
    search: &mut Search<'_>,
    check: &Check<'_>,
    meter: &Meter,
) -> Result<Option<Fractions>> {
    let relaxed = bounds.iter().map(|interval| meter.check_time().map(|()| interval.relaxed()));
    let relaxed = relaxed.collect::<Result<Vec<_>>>()?;
    if check.is_farkas_ray(farkas_ray, &relaxed)? {
        return Ok(None);
    }
    match search.feasibility(&relaxed)? {
        Feasibility::Point(x) => require(check.is_feasible(&x, &relaxed)?).map(|()| Some(x)),
        Feasibility::FarkasRay(y) => require(check.is_farkas_ray(&y, &relaxed)?).map(|()| None),
    }
}

fn require(holds: bool) -> Result<()> {
    holds.then_some(()).ok_or(Unproved::Internal("the answer failed the final check"))
}
