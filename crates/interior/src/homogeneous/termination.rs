//! When to stop, and with what answer.
//!
//! An optimum is a settled iterate, or on a large LP a converged one, that survives postsolve. Once
//! the iterates stop improving, it is the best acceptable one.
//! A ray must pass stricter limits than the verifier's.

use lpbench_model::{Lp, Solution, Status};
use lpbench_numerics::certificate::{claim, farkas_ray, improving_ray};
use lpbench_numerics::{Errors, Goal, Grade, TerminationTest, Tolerance};

use super::iterate::Iterate;
use crate::breakdown::Breakdown;
use crate::tolerances::{
    EXHAUSTED_MU, GAP_WORTH_TESTING, IDLE_ITERATIONS, LEAST_PROGRESS, MAX_ITERATIONS,
    POLISHING_ITERATIONS, SETTLING_GAIN, SETTLING_ITERATIONS,
};

/// Tests iterates on the LP itself, and keeps the best. Where the goal is a feasible point, that is
/// reported as optimal.
pub struct Termination<'a> {
    lp: &'a Lp,
    goal: Goal,
    test: TerminationTest<'a>,
    tolerance: Tolerance,
    /// Whether an optimum still is one after postsolve.
    survives: &'a mut dyn FnMut(&Solution) -> bool,
    /// The iterate, or a would-be ray, in the LP's terms.
    x: Vec<f64>,
    y: Vec<f64>,
    iteration: u32,
    /// The best answer so far that may be called optimal.
    best: Option<(Record, Solution)>,
    /// The last iterate within the tolerance that lowered the residual by much.
    converged: Option<Record>,
    /// The best grade so far.
    pub grade: Grade,
    first_mu: f64,
    least_mu: Record,
    work: u64,
}

/// The least value of something, and the iteration that reached it.
#[derive(Clone, Copy)]
struct Record {
    value: f64,
    iteration: u32,
}

impl<'a> Termination<'a> {
    pub fn new(
        lp: &'a Lp,
        goal: Goal,
        tolerance: Tolerance,
        survives: &'a mut dyn FnMut(&Solution) -> bool,
    ) -> Self {
        Termination {
            lp,
            goal,
            test: TerminationTest::new(lp),
            tolerance,
            survives,
            x: Vec::new(),
            y: Vec::new(),
            iteration: 0,
            best: None,
            converged: None,
            grade: Grade::Failed,
            first_mu: 0.0,
            least_mu: Record { value: f64::INFINITY, iteration: 0 },
            work: 0,
        }
    }

    /// An optimum or a ray, if the iterate is one; `Unbounded` still lacks its feasible point.
    /// It is an error if more iterations would be of no use.
    pub fn check(&mut self, at: &Iterate<'_>) -> Result<Option<Solution>, Breakdown> {
        if !(at.mu > 0.0 && (at.mu + at.measures.gap).is_finite()) {
            return Err(Breakdown::NotFinite);
        }
        let answer = self.optimum(at).or_else(|| self.ray(at));
        if answer.is_none() && self.has_stalled(at.mu) {
            return Err(Breakdown::Stalled);
        }
        self.iteration += 1;
        Ok(answer)
    }

    fn optimum(&mut self, at: &Iterate<'_>) -> Option<Solution> {
        let worth_testing = GAP_WORTH_TESTING * self.tolerance.looseness();
        if self.goal == Goal::Optimum && at.measures.gap > worth_testing {
            return None;
        }
        let errors = self.measure(at);
        let grade = errors.grade(self.tolerance);
        self.grade = self.grade.max(grade);
        if grade == Grade::Failed {
            return None;
        }
        let solution = self.with_point(Solution::new(Status::Optimal), at);
        let is_enough = grade >= Grade::sufficient_for(self.lp).max(Grade::Converged);
        if is_enough && (self.survives)(&solution) {
            return Some(solution);
        }
        let value = if grade == Grade::Acceptable { errors.largest() } else { errors.residual };
        let record = Record { value, iteration: self.iteration };
        if grade >= Grade::Converged
            && self.converged.is_none_or(|last| value < SETTLING_GAIN * last.value)
        {
            self.converged = Some(record);
        }
        if self.best.as_ref().is_none_or(|(best, _)| value < best.value) {
            self.best = Some((record, solution));
        }
        None
    }

    fn measure(&mut self, at: &Iterate<'_>) -> Errors {
        let Iterate { form, point, .. } = at;
        form.lp_values(point.x(), point.tau(), &mut self.x);
        form.lp_multipliers(&point.y, point.tau(), &mut self.y);
        self.test.errors_towards(self.goal, &self.x, &self.y)
    }

    fn ray(&mut self, at: &Iterate<'_>) -> Option<Solution> {
        if !at.heads_for_ray() {
            return None;
        }
        if at.dual_objective > 0.0 {
            at.form.lp_multipliers(&at.point.y, 1.0, &mut self.y);
            if farkas_ray(self.lp, &mut self.y, &mut self.work).is_some() {
                return Some(claim(Status::Infeasible, self.y.clone()));
            }
        }
        if at.primal_objective < 0.0 && self.goal == Goal::Optimum {
            at.form.lp_direction(at.point.x(), &mut self.x);
            if improving_ray(self.lp, &mut self.x, &mut self.work) {
                return Some(claim(Status::Unbounded, self.x.clone()));
            }
        }
        None
    }

    fn has_stalled(&mut self, mu: f64) -> bool {
        let now = self.iteration;
        if now == 0 {
            self.first_mu = mu;
        }
        if mu < (1.0 - LEAST_PROGRESS) * self.least_mu.value {
            self.least_mu = Record { value: mu, iteration: now };
        }
        self.best.as_ref().is_some_and(|(best, _)| now >= best.iteration + POLISHING_ITERATIONS)
            || now >= self.least_mu.iteration + IDLE_ITERATIONS
            || self.converged.is_some_and(|last| now >= last.iteration + SETTLING_ITERATIONS)
            || now >= MAX_ITERATIONS
            || mu < EXHAUSTED_MU * self.first_mu
    }

    /// The best iterate, if it is good enough to be called optimal.
    pub fn take_best(&mut self) -> Option<Solution> {
        self.best.take().map(|(_, solution)| solution)
    }

    /// Fills `solution` with the iterate in the LP's terms, unless that has overflowed.
    pub fn with_point(&self, mut solution: Solution, at: &Iterate<'_>) -> Solution {
        let Iterate { form, point, .. } = at;
        form.lp_values(point.x(), point.tau(), &mut solution.x);
        form.lp_multipliers(&point.y, self.lp.sense().sign() * point.tau(), &mut solution.y);
        solution.objective = Some(self.lp.objective(&solution.x)).filter(|value| value.is_finite());
        for values in [&mut solution.x, &mut solution.y] {
            if !values.iter().all(|value| value.is_finite()) {
                values.clear();
            }
        }
        solution
    }

    /// The operations done since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) + self.test.take_work()
    }
}
