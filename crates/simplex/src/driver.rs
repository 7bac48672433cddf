//! The way from an LP to its answer: presolve, the choice of primal or dual, and the first basis.

use lpbench_model::{Lp, Monitor, Phase, Solution, Status};
use lpbench_presolve::{Rule, Rules, Scaling};

use crate::crash::crash;
use crate::dual_lp::{self, DualLp, Relay};
use crate::form::Form;
use crate::method::SelfDual;
use crate::optimality::is_optimal;
use crate::warm::basis_near;

/// A dependent equation only leaves a logical in the basis, which is cheaper than finding it.
fn rules() -> Rules {
    Rules::ALL.without(Rule::DependentEquation)
}

pub fn solve(lp: &Lp, presolve: bool, seed: u64, monitor: &mut dyn Monitor) -> Solution {
    let rules = if presolve { rules() } else { Rules::NONE };
    lpbench_presolve::solve(lp, rules, monitor, |lp, near, monitor| {
        let wants_dual = presolve && near.is_none() && dual_lp::is_favoured(lp);
        match wants_dual.then(|| DualLp::new(lp)).flatten() {
            Some(dual) => solve_through_dual(lp, &dual, seed, monitor),
            None => solve_directly(lp, near, seed, monitor),
        }
    })
}

fn solve_directly(
    lp: &Lp,
    near: Option<&Solution>,
    seed: u64,
    monitor: &mut dyn Monitor,
) -> Solution {
    let form = Form::new(lp, Scaling::new(lp));
    let start = near.and_then(|near| basis_near(&form, near)).unwrap_or_else(|| crash(&form));
    SelfDual::new(lp, &form, start, seed, monitor).solve()
}

/// Unless the dual's answer is an optimum of `lp` as it stands, the method finishes on `lp`.
fn solve_through_dual(lp: &Lp, dual: &DualLp, seed: u64, monitor: &mut dyn Monitor) -> Solution {
    let pass = (lp.nonzeros() + lp.rows() + lp.columns()) as u64;
    monitor.charge(Phase::Setup, 4 * pass);
    let mut relay = Relay { monitor, offset: 0, is_dual: true };
    let answer = lpbench_presolve::solve(&dual.lp, rules(), &mut relay, |lp, near, monitor| {
        solve_directly(lp, near, seed, monitor)
    });
    let first = dual.restore(lp, answer);
    let is_final = match first.status {
        Status::Optimal => is_optimal(&Form::new(lp, Scaling::identity(lp)), &first),
        status => !status.is_claim() && status != Status::NumericalError,
    };
    monitor.charge(Phase::Postsolve, 4 * pass);
    if is_final {
        return first;
    }
    let mut relay = Relay { monitor, offset: first.iterations, is_dual: false };
    let mut second = solve_directly(lp, Some(&first), seed, &mut relay);
    second.iterations += first.iterations;
    second
}
