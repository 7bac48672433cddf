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
mod solver;
mod start;

use lpbench_model::{Lp, Monitor, Phase, Solution, Status};
use lpbench_presolve::Scaling;

use crate::form::Form;
use crate::kkt::Kkt;
use crate::tolerances::{ATTEMPTS, Attempt, FAR_BOUND};
use referee::{Goal, Referee};
use solver::Solver;

/// Solves an LP without contradictory bounds.
pub fn solve(lp: &Lp, threads: usize, monitor: &mut dyn Monitor) -> Solution {
    let form = Form::normalised(lp, &Scaling::new(lp));
    monitor.charge(Phase::Setup, form.work);
    let mut kkt = match Kkt::new(&form.a, threads) {
        Ok(kkt) => kkt,
        Err(breakdown) => return breakdown.into(),
    };
    monitor.charge(Phase::Ordering, kkt.take_work());
    let mut problem = Problem { lp, form, kkt, iterations: 0 };

    let first = problem.pursue(Goal::Optimum, monitor);
    if first.status != Status::Unbounded {
        return first;
    }
    // The ray shows only that the dual is infeasible. The LP may have no feasible point either.
    problem.form.c.fill(0.0);
    let mut second = problem.pursue(Goal::FeasiblePoint, monitor);
    if second.status == Status::Optimal {
        (second.status, second.ray, second.y) = (Status::Unbounded, first.ray, Vec::new());
    }
    second
}

/// What all runs on one LP share.
struct Problem<'a> {
    lp: &'a Lp,
    form: Form,
    kkt: Kkt,
    iterations: u64,
}

impl Problem<'_> {
    /// Runs the method, and after a breakdown runs it again with other safeguards.
    fn pursue(&mut self, goal: Goal, monitor: &mut dyn Monitor) -> Solution {
        let mut solution = Solution::new(Status::NumericalError);
        for attempt in &ATTEMPTS {
            let costs = (attempt.nudge > 0.0).then(|| self.nudge_costs(attempt.nudge));
            solution = self.run(goal, attempt, monitor);
            if let Some(costs) = costs {
                self.form.c = costs;
            }
            if solution.status != Status::NumericalError {
                break;
            }
        }
        solution
    }

    fn run(&mut self, goal: Goal, attempt: &Attempt, monitor: &mut dyn Monitor) -> Solution {
        let referee = Referee::new(self.lp, goal);
        let mut solution = match start::mehrotra(&self.form, &mut self.kkt, monitor) {
            Ok(point) => Solver::new(&self.form, &mut self.kkt, referee, point, attempt)
                .run(&mut self.iterations, monitor),
            Err(breakdown) => breakdown.into(),
        };
        solution.iterations = self.iterations;
        solution
    }

    /// Lowers the costs of columns with a far cap a little, and returns the old costs.
    ///
    /// A reduced cost that rounding leaves just below zero weighs that cap, and the product is a
    /// gap that no iteration closes. After the nudge, the true reduced cost ends just above zero.
    fn nudge_costs(&mut self, nudge: f64) -> Vec<f64> {
        let Form { c, caps, free, .. } = &mut self.form;
        let costs = c.clone();
        for cap in caps.iter().filter(|cap| cap.column >= *free && cap.bound >= FAR_BOUND) {
            c[cap.column] -= nudge * (1.0 + costs[cap.column].abs());
        }
        costs
    }
}
