//! The way from an LP to its answer: presolve, the choice of primal or dual, and the first basis.

use lpbench_model::{Basis, Lp, Monitor, Phase, Solution, Status};
use lpbench_numerics::{Grade, Renumbered, TerminationTest, pass, recover_basis};
use lpbench_presolve::{Hints, Rule, Rules};

use crate::crash::crash;
use crate::crossover::{self, Partition};
use crate::dual_lp::DualLp;
use crate::form::Form;
use crate::lu::complete;
use crate::method::SelfDual;
use crate::parametric::Parametric;
use crate::repair::resized;
use crate::settings::{Path, Settings};
use crate::statuses::start_at;
use crate::tolerances::SINGULAR_PIVOT;

/// What the first basis is made from.
#[derive(Clone, Copy)]
enum Origin<'a> {
    Nothing,
    Basis(&'a Basis),
    Point(&'a Solution),
}

impl<'a> From<Option<&'a Solution>> for Origin<'a> {
    fn from(near: Option<&'a Solution>) -> Self {
        let of =
            |near: &'a Solution| near.basis.as_ref().map_or(Origin::Point(near), Origin::Basis);
        near.map_or(Origin::Nothing, of)
    }
}

/// A dependent equation only leaves a logical in the basis, which is cheaper than finding it.
fn rules() -> Rules {
    Rules::ALL.without(Rule::DependentEquation)
}

pub fn solve(lp: &Lp, presolve: bool, settings: Settings, monitor: &mut dyn Monitor) -> Solution {
    let rules = if presolve { rules() } else { Rules::NONE };
    solve_to_basis(lp, rules, settings, monitor, |lp, Hints { near, .. }, monitor| {
        solve_presolved(lp, near, presolve, settings, monitor)
    })
}

pub fn solve_presolved(
    lp: &Lp,
    near: Option<&Solution>,
    may_use_dual: bool,
    settings: Settings,
    monitor: &mut dyn Monitor,
) -> Solution {
    match (may_use_dual && near.is_none()).then(|| DualLp::if_favoured(lp)).flatten() {
        Some(dual) => solve_through_dual(lp, &dual, settings, monitor),
        None => solve_directly(lp, near.into(), settings, monitor),
    }
}

pub fn solve_from(
    lp: &Lp,
    basis: &Basis,
    settings: Settings,
    monitor: &mut dyn Monitor,
) -> Solution {
    // Only the first call is for `lp` itself; any others are for corrections.
    let mut origin = Origin::Basis(basis);
    solve_to_basis(lp, Rules::NONE, settings, monitor, |lp, _, monitor| {
        solve_directly(lp, std::mem::replace(&mut origin, Origin::Nothing), settings, monitor)
    })
}

/// Iterations are counted on from those of `optimum`.
pub fn cross_over(
    lp: &Lp,
    optimum: &Solution,
    settings: Settings,
    monitor: &mut dyn Monitor,
) -> Solution {
    let monitor = &mut Renumbered::new(monitor, optimum.iterations).in_phase(Phase::Crossover);
    let mut solution = match DualLp::if_favoured(lp) {
        None => crossover::solve(lp, optimum, settings, monitor),
        Some(dual) => {
            let point = dual.point(lp, optimum);
            let answer =
                crossover::solve(&dual.lp, &point, settings, &mut Renumbered::of_dual(monitor));
            finish(lp, dual.restore(lp, answer), settings, monitor)
        }
    };
    solution.iterations += optimum.iterations;
    solution
}

/// Presolve, `method` and refinement, and a crossover for an optimum that they leave without a basis.
fn solve_to_basis(
    lp: &Lp,
    rules: Rules,
    settings: Settings,
    monitor: &mut dyn Monitor,
    method: impl FnMut(&Lp, Hints<'_, '_>, &mut dyn Monitor) -> Solution,
) -> Solution {
    let answer = lpbench_presolve::solve_and_refine(lp, rules, settings.tolerance, monitor, method);
    recover_basis(lp, answer, settings.tolerance, monitor, |lp, optimum, monitor| {
        cross_over(lp, optimum, settings, monitor)
    })
}

fn solve_directly(
    lp: &Lp,
    origin: Origin<'_>,
    settings: Settings,
    monitor: &mut dyn Monitor,
) -> Solution {
    let form = Form::with_even_rows(lp);
    let start = match origin {
        Origin::Nothing => None,
        Origin::Point(near) => {
            Partition::new(&form, near).map(|partition| partition.first_basis(&form, monitor))
        }
        Origin::Basis(basis) => {
            let mut start = start_at(&form, resized(lp, basis));
            if start.basic.len() != form.rows {
                let completion =
                    complete(&form.columns, form.rows, &mut start.basic, SINGULAR_PIVOT);
                monitor.charge(Phase::Setup, completion.work);
            }
            Some(start)
        }
    };
    let start = start.unwrap_or_else(|| crash(&form));
    match settings.path {
        Path::Stepped => SelfDual::new(lp, &form, start, settings, monitor).solve(),
        Path::Parametric => Parametric::new(lp, &form, start, settings, monitor).solve(),
    }
}

fn solve_through_dual(
    lp: &Lp,
    dual: &DualLp,
    settings: Settings,
    monitor: &mut dyn Monitor,
) -> Solution {
    monitor.charge(Phase::Setup, 4 * pass(lp));
    let mut of_dual = Renumbered::of_dual(monitor);
    let answer = lpbench_presolve::solve(&dual.lp, rules(), &mut of_dual, |lp, near, monitor| {
        solve_directly(lp, near.into(), settings, monitor)
    });
    finish(lp, dual.restore(lp, answer), settings, monitor)
}

/// Unless `first`, which came from the dual, is an optimal basis of `lp`, the method goes on from it.
fn finish(lp: &Lp, first: Solution, settings: Settings, monitor: &mut dyn Monitor) -> Solution {
    let is_final = match first.status {
        Status::Optimal => {
            let errors = TerminationTest::new(lp).errors_of(&first);
            errors.grade(settings.tolerance) == Grade::Settled
                && errors.fits_basis(settings.tolerance)
        }
        status => !status.is_claim() && status != Status::NumericalError,
    };
    monitor.charge(Phase::Postsolve, 4 * pass(lp));
    if is_final {
        return first;
    }
    let mut renumbered = Renumbered::new(monitor, first.iterations);
    let mut second = solve_directly(lp, Some(&first).into(), settings, &mut renumbered);
    second.iterations += first.iterations;
    second
}
