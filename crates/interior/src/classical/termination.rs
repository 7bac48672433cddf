//! The one stopping rule of all the methods: iterates are tested on the LP as it was given.

use lpbench_model::{Lp, Measures, Solution, StandardForm, Status};
use lpbench_numerics::certificate::{farkas_ray, improving_ray};
use lpbench_numerics::dense::largest_magnitude;
use lpbench_numerics::{ACCEPTABLE_ERROR, TerminationTest, Tolerance};

use super::problem::Problem;
use super::state::{End, State};
use crate::breakdown::Breakdown;
use crate::tolerances::{
    DIVERGED, FRUITLESS_FALL, NEAR_OPTIMAL, PATIENCE, SETBACKS, SMALLEST_MU, SPENT,
};

/// Column values, and multipliers of the minimised LP.
#[derive(Clone, Default)]
struct Answer {
    x: Vec<f64>,
    y: Vec<f64>,
}

/// The least error so far, with the iterate's `μ` and how many iterations ago it was.
struct Record {
    error: f64,
    mu: f64,
    age: u32,
}

pub struct Termination<'a> {
    lp: &'a Lp,
    standard: Option<StandardForm<'a>>,
    test: TerminationTest<'a>,
    /// The last finite iterate.
    last: Answer,
    /// The best iterate that would pass as optimal.
    best: Option<Answer>,
    record: Record,
    /// A point or rays under test.
    trial: Answer,
    /// The same in the standard form's terms.
    converted: Answer,
}

impl<'a> Termination<'a> {
    pub fn new(lp: &'a Lp, standard: Option<StandardForm<'a>>) -> Self {
        Termination {
            lp,
            standard,
            test: TerminationTest::new(lp),
            last: Answer::default(),
            best: None,
            record: Record { error: f64::INFINITY, mu: f64::INFINITY, age: 0 },
            trial: Answer::default(),
            converted: Answer::default(),
        }
    }

    pub fn values(&self) -> &[f64] {
        &self.last.x
    }

    fn objective(&self) -> f64 {
        self.lp.objective(&self.last.x)
    }

    /// Finds the iterate's relative errors, and takes it as the last one unless it is not finite.
    pub fn measure(&mut self, problem: &Problem, state: State<'_>) -> Result<Measures, End> {
        self.translate(problem, state.x, state.y, Some(state.tau));
        let errors = self.test.errors(&self.trial.x, &self.trial.y, 1.0);
        if !(errors.primal + errors.dual + errors.gap + state.mu).is_finite() {
            return Err(Breakdown::NotFinite.into());
        }
        std::mem::swap(&mut self.last, &mut self.trial);
        Ok(errors.measures(self.objective()))
    }

    /// Ends the run if the iterate just measured is optimal, is a ray, or shows a stall.
    pub fn check(
        &mut self,
        problem: &Problem,
        state: State<'_>,
        errors: Measures,
    ) -> Result<(), End> {
        let error = errors.primal_residual.max(errors.dual_residual).max(errors.gap);
        if error <= Tolerance::default().value() {
            return Err(End::Proved(Status::Optimal));
        }
        if largest_magnitude(state.x).max(largest_magnitude(state.y)) > DIVERGED * state.tau {
            self.try_rays(problem, state.x, state.y)?;
        }

        self.record.age += 1;
        if error < self.record.error {
            self.record = Record { error, mu: state.mu, age: 0 };
            if error <= ACCEPTABLE_ERROR {
                self.best.get_or_insert_default().clone_from(&self.last);
            }
        }
        if self.has_stalled(problem, state) { Err(Breakdown::Stalled.into()) } else { Ok(()) }
    }

    fn has_stalled(&self, problem: &Problem, state: State<'_>) -> bool {
        let Record { error, mu, age } = self.record;
        let is_fruitless = || error < NEAR_OPTIMAL && state.mu < FRUITLESS_FALL * mu;
        // On an embedding, a closed gap may still be on its way to a ray.
        let gap = state.mu * state.x.len() as f64 * problem.objective_unit;
        let is_spent = || self.standard.is_none() && gap < SPENT * self.objective().abs().max(1.0);
        state.mu < SMALLEST_MU
            || (age > PATIENCE && self.best.is_some())
            || (age > SETBACKS && (is_fruitless() || is_spent()))
    }

    /// Ends the run if `y` is a Farkas ray or `x` an improving one.
    pub fn try_rays(&mut self, problem: &Problem, x: &[f64], y: &[f64]) -> Result<(), End> {
        self.translate(problem, x, y, None);
        if farkas_ray(self.lp, &mut self.trial.y, &mut 0).is_some() {
            Err(End::Proved(Status::Infeasible))
        } else if improving_ray(self.lp, &mut self.trial.x, &mut 0) {
            Err(End::Proved(Status::Unbounded))
        } else {
            Ok(())
        }
    }

    /// Goes back to the best iterate, if one would pass as optimal.
    pub fn settle_for_best(&mut self) -> bool {
        self.best.take().map(|best| self.last = best).is_some()
    }

    /// Adds the vectors that the solution's status calls for.
    pub fn fill(self, mut solution: Solution) -> Solution {
        match solution.status {
            Status::Infeasible => solution.ray = self.trial.y,
            Status::Unbounded => solution.ray = self.trial.x,
            _ if self.last.x.len() == self.lp.columns() => {
                solution.objective = Some(self.objective());
                solution.y = self.last.y.iter().map(|y| self.lp.sense().sign() * y).collect();
                solution.x = self.last.x;
            }
            _ => {}
        }
        solution
    }

    /// Puts the point `(x, y) / tau`, or without `tau` the rays, in the LP's terms.
    fn translate(&mut self, problem: &Problem, x: &[f64], y: &[f64], tau: Option<f64>) {
        let (origin, multiple) = tau.map_or((0.0, 1.0), |tau| (1.0, 1.0 / tau));
        let Some(standard) = &self.standard else {
            problem.lp_columns(origin, multiple, x, &mut self.trial.x);
            return problem.lp_multipliers(multiple, y, &mut self.trial.y);
        };
        // The book's y is that of a maximisation.
        problem.lp_multipliers(-multiple, y, &mut self.converted.y);
        standard.multipliers(&self.converted.y, &mut self.trial.y);
        problem.lp_columns(origin, multiple, x, &mut self.converted.x);
        match tau {
            Some(_) => standard.values(&self.converted.x, &mut self.trial.x),
            None => standard.direction(&self.converted.x, &mut self.trial.x),
        }
    }
}
