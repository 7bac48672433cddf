//! The tuned homogeneous self-dual method: Mehrotra's predictor and corrector, and Gondzio's
//! centrality correctors, on the embedding of Xu, Hung and Ye.
//!
//! ```text
//!     Ax = bτ      x + s = uτ      Aᵀy + z − v = cτ      bᵀy − uᵀv − cᵀx = κ
//!     ξ = (x, s, τ) ≥ 0      ζ = (z, v, κ) ≥ 0
//! ```
//!
//! At a solution, either `τ > 0` and the point over `τ` is optimal, or `κ > 0` and it is a ray.
//! The main loop is in the `solver` module.

mod iterate;
mod newton;
mod point;
mod referee;
mod scaling;
mod solver;
mod start;

use lpbench_model::{Lp, Monitor, Phase, Solution, Status};
use lpbench_presolve::Scaling;

use crate::form::Form;
use crate::kkt::{Breakdown, Kkt};
use crate::tolerances::{ATTEMPTS, Attempt, FAR_BOUND};
use referee::{Goal, Referee};
use solver::Solver;

/// Solves an LP without contradictory bounds.
pub fn solve(lp: &Lp, threads: usize, monitor: &mut dyn Monitor) -> Solution {
    let mut search = Search { lp, threads, monitor, iterations: 0 };
    let first = search.pursue(Goal::Optimum);
    if first.status != Status::Unbounded {
        return first;
    }
    // The ray shows only that the dual is infeasible. The LP may have no feasible point either.
    let mut second = search.pursue(Goal::FeasiblePoint);
    if second.status == Status::Optimal {
        (second.status, second.ray, second.y) = (Status::Unbounded, first.ray, Vec::new());
    }
    second
}

/// What all runs on one LP share.
struct Search<'a> {
    lp: &'a Lp,
    threads: usize,
    monitor: &'a mut dyn Monitor,
    iterations: u64,
}

impl Search<'_> {
    /// Runs the method, and after a numerical error runs it again with other safeguards.
    fn pursue(&mut self, goal: Goal) -> Solution {
        let mut solution = Solution::new(Status::NumericalError);
        for attempt in &ATTEMPTS {
            solution = self.run(goal, attempt).unwrap_or_else(Solution::from);
            solution.iterations = self.iterations;
            if solution.status != Status::NumericalError {
                break;
            }
        }
        solution
    }

    fn run(&mut self, goal: Goal, attempt: &Attempt) -> Result<Solution, Breakdown> {
        let lp = self.lp;
        let scaling =
            if attempt.is_geometric { Scaling::new(lp) } else { scaling::equilibration(lp) };
        let mut form = Form::normalised(lp, &scaling);
        match goal {
            Goal::Optimum => nudge_costs(&mut form, attempt.nudge),
            Goal::FeasiblePoint => form.c.fill(0.0),
        }
        self.monitor.charge(Phase::Setup, form.work);
        let mut kkt = Kkt::with_free(&form.a, form.free, self.threads)?;
        self.monitor.charge(Phase::Ordering, kkt.take_work());

        let start = start::mehrotra(&form, &mut kkt, attempt.starts_far, self.monitor)?;
        let solver = Solver::new(&form, &mut kkt, Referee::new(lp, goal), start, attempt);
        Ok(solver.run(&mut self.iterations, self.monitor))
    }
}

/// Lowers the costs of columns with a far cap a little.
///
/// A reduced cost that rounding leaves just below zero weighs that cap, and the product is a gap
/// that no iteration closes. After the nudge, the true reduced cost ends just above zero.
fn nudge_costs(form: &mut Form, nudge: f64) {
    for cap in form.caps.iter().filter(|cap| cap.column >= form.free && cap.bound >= FAR_BOUND) {
        form.c[cap.column] -= nudge * (1.0 + form.c[cap.column].abs());
    }
}
