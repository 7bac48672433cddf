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
//!
//! The `scaling` module scales the matrix, and the start is Mehrotra's. After a numerical error the method
//! runs again with another regularisation, step rule, scaling or start. One such run factors in twice the
//! precision, which nearly dependent columns need. It also follows an optimum that is not settled.
//!
//! An LP that is infeasible by less than the tolerance takes all these runs, many times over as it is
//! refined: NETLIB's cplex2 needs about 3,000 iterations. An optimum of 10¹⁸ or more that a long
//! chain of rows builds up may not be reached at all.

mod analysis;
mod iterate;
mod newton;
mod point;
mod scaling;
mod solver;
mod start;
mod termination;

use lpbench_model::{Lp, Monitor, Phase, Solution, Statistic, Status};
use lpbench_numerics::{Goal, Grade};
use lpbench_presolve::Original;

use crate::Options;
use crate::breakdown::Breakdown;
use crate::kkt::Kkt;
use crate::team::Team;
use crate::tolerances::{ATTEMPTS, Attempt, PRECISE};
pub use analysis::Analysis;
use solver::Solver;
use termination::Termination;

/// Solves an LP without contradictory bounds, from its `analysis` if that has been made.
pub fn solve(
    lp: &Lp,
    analysis: Option<Analysis>,
    original: Option<&mut Original<'_>>,
    options: &Options,
    monitor: &mut dyn Monitor,
) -> Solution {
    let team = Team::new(options.threads);
    let mut search = Search {
        lp,
        analysis,
        original,
        options,
        team,
        monitor,
        iterations: 0,
        grade: Grade::Failed,
    };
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
struct Search<'a, 'o> {
    lp: &'a Lp,
    /// For the first run.
    analysis: Option<Analysis>,
    original: Option<&'a mut Original<'o>>,
    options: &'a Options,
    team: Team,
    monitor: &'a mut dyn Monitor,
    iterations: u64,
    /// The best grade of an iterate in the last run.
    grade: Grade,
}

impl Search<'_, '_> {
    /// Runs the method, and after a numerical error runs it again with other safeguards.
    fn pursue(&mut self, goal: Goal) -> Solution {
        let mut solution = Solution::new(Status::NumericalError);
        for attempt in &ATTEMPTS {
            solution = match self.run(goal, attempt) {
                Err(Breakdown::TooLarge) if attempt.is_precise => continue,
                outcome => outcome.unwrap_or_else(Solution::from),
            };
            if solution.status != Status::NumericalError {
                break;
            }
        }
        if goal == Goal::Optimum && self.is_in_doubt(&solution) {
            let precise = self.run(goal, &PRECISE).ok();
            solution = precise
                .filter(|precise| precise.status != Status::NumericalError)
                .unwrap_or(solution);
        }
        solution.iterations = self.iterations;
        solution
    }

    /// Whether an optimum has residuals left that nearly dependent columns could have caused.
    fn is_in_doubt(&self, solution: &Solution) -> bool {
        solution.status == Status::Optimal && self.grade < Grade::sufficient_for(self.lp)
    }

    fn run(&mut self, goal: Goal, attempt: &Attempt) -> Result<Solution, Breakdown> {
        let lp = self.lp;
        let Analysis { mut form, plan } = match self.analysis.take() {
            Some(analysis) => analysis,
            None => Analysis::for_attempt(lp, attempt, &self.team, self.monitor)?,
        };
        if goal == Goal::FeasiblePoint {
            form.c.fill(0.0);
        }
        let may_iterate = self.options.iterative && attempt.may_iterate;
        let mut kkt = Kkt::new(&form.a, plan, &self.team, may_iterate)?;
        self.monitor.charge(Phase::Ordering, kkt.take_work());
        kkt.shape.report(self.monitor);
        self.monitor.report(Statistic::ConjugateGradients, kkt.is_iterative().into());

        let start = start::mehrotra(&form, &mut kkt, &self.team, attempt.starts_far, self.monitor)?;
        let mut original = self.original.as_deref_mut().filter(|_| goal == Goal::Optimum);
        let mut survives =
            |answer: &Solution| original.as_mut().is_none_or(|lp| lp.accepts(answer));
        let mut termination = Termination::new(lp, goal, self.options.tolerance, &mut survives);
        let solver = Solver::new(&form, kkt, &mut termination, start, attempt);
        let solution = solver.run(&mut self.iterations, self.monitor);
        self.grade = termination.grade;
        Ok(solution)
    }
}
