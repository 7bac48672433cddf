//! The way from an LP to its answer: presolve, the choice of primal or dual, and the first basis.

use lpbench_model::{Basis, Lp, Monitor, Phase, Solution, Status};
use lpbench_numerics::{Grade, Renumbered, Scaling, TerminationTest, pass};
use lpbench_presolve::{Hints, Rule, Rules};

use crate::crash::crash;
use crate::dual_lp::{self, DualLp};
use crate::form::Form;
use crate::lu::complete;
use crate::method::{SelfDual, Settings};
use crate::repair::resized;
use crate::statuses::start_at;
use crate::tolerances::SINGULAR_PIVOT;
use crate::warm::basis_near;

/// A dependent equation only leaves a logical in the basis, which is cheaper than finding it.
fn rules() -> Rules {
    Rules::ALL.without(Rule::DependentEquation)
}

pub fn solve(lp: &Lp, presolve: bool, settings: Settings, monitor: &mut dyn Monitor) -> Solution {
    let rules = if presolve { rules() } else { Rules::NONE };
    lpbench_presolve::solve_and_refine(
        lp,
        rules,
        settings.tolerance,
        monitor,
        |lp, Hints { near, .. }, monitor| {
            let wants_dual = presolve && near.is_none() && dual_lp::is_favoured(lp);
            match wants_dual.then(|| DualLp::new(lp)).flatten() {
                Some(dual) => solve_through_dual(lp, &dual, settings, monitor),
                None => solve_directly(lp, near, settings, monitor),
            }
        },
    )
}

pub fn solve_from(
    lp: &Lp,
    basis: &Basis,
    settings: Settings,
    monitor: &mut dyn Monitor,
) -> Solution {
    // Only the first call is for `lp` itself; any others are for corrections.
    let mut basis = Some(basis);
    let method = |lp: &Lp, _: Hints<'_, '_>, monitor: &mut dyn Monitor| {
        let Some(basis) = basis.take() else { return solve_directly(lp, None, settings, monitor) };
        let form = Form::new(lp, Scaling::new(lp));
        let mut start = start_at(&form, resized(lp, basis));
        if start.basic.len() != form.rows {
            monitor.charge(
                Phase::Setup,
                complete(&form.columns, form.rows, &mut start.basic, SINGULAR_PIVOT).work,
            );
        }
        SelfDual::new(lp, &form, start, settings, monitor).solve()
    };
    lpbench_presolve::solve_and_refine(lp, Rules::NONE, settings.tolerance, monitor, method)
}

pub fn solve_directly(
    lp: &Lp,
    near: Option<&Solution>,
    settings: Settings,
    monitor: &mut dyn Monitor,
) -> Solution {
    let form = Form::new(lp, Scaling::new(lp));
    let start = near.and_then(|near| basis_near(&form, near)).unwrap_or_else(|| crash(&form));
    SelfDual::new(lp, &form, start, settings, monitor).solve()
}

/// Unless the dual's answer is an optimum of `lp` as it stands, the method finishes on `lp`.
fn solve_through_dual(
    lp: &Lp,
    dual: &DualLp,
    settings: Settings,
    monitor: &mut dyn Monitor,
) -> Solution {
    monitor.charge(Phase::Setup, 4 * pass(lp));
    let mut of_dual = Renumbered::of_dual(monitor);
    let answer = lpbench_presolve::solve(&dual.lp, rules(), &mut of_dual, |lp, near, monitor| {
        solve_directly(lp, near, settings, monitor)
    });
    let first = dual.restore(lp, answer);
    let is_final = match first.status {
        Status::Optimal => {
            TerminationTest::new(lp).errors_of(&first).grade(settings.tolerance) == Grade::Settled
        }
        status => !status.is_claim() && status != Status::NumericalError,
    };
    monitor.charge(Phase::Postsolve, 4 * pass(lp));
    if is_final {
        return first;
    }
    let mut renumbered = Renumbered::new(monitor, first.iterations);
    let mut second = solve_directly(lp, Some(&first), settings, &mut renumbered);
    second.iterations += first.iterations;
    second
}
