//! When to stop, and with what answer.

use lpbench_model::{Lp, Solution, Status};

use super::iterate::Iterate;
use crate::judge::{Gauge, farkas_ray, improving_ray, objective};
use crate::kkt::Breakdown;
use crate::tolerances::{
    ACCEPTABLE_ERROR, ACCEPTABLE_GROSS_GAP, EXHAUSTED_MU, GAP_WORTH_JUDGING, IDLE_ITERATIONS,
    LEAST_PROGRESS, MAX_ITERATIONS, POLISHING_ITERATIONS, TARGET_ERROR,
};

/// What a run is to find.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Optimum,
    /// Any feasible point, which is reported as optimal.
    FeasiblePoint,
}

/// Judges iterates on the LP itself, and keeps the best.
pub struct Referee<'a> {
    lp: &'a Lp,
    goal: Goal,
    gauge: Gauge<'a>,
    /// The iterate, or a would-be ray, in the LP's terms.
    x: Vec<f64>,
    y: Vec<f64>,
    iteration: u32,
    /// The best answer so far that may be called optimal.
    best: Option<(Record, Solution)>,
    first_mu: f64,
    least_mu: Record,
    /// Passes over the LP since work was last taken.
    passes: u64,
}

/// The least value of something, and the iteration that reached it.
#[derive(Clone, Copy)]
struct Record {
    value: f64,
    iteration: u32,
}

impl<'a> Referee<'a> {
    pub fn new(lp: &'a Lp, goal: Goal) -> Self {
        Referee {
            lp,
            goal,
            gauge: Gauge::new(lp),
            x: Vec::new(),
            y: Vec::new(),
            iteration: 0,
            best: None,
            first_mu: 0.0,
            least_mu: Record { value: f64::INFINITY, iteration: 0 },
            passes: 0,
        }
    }

    /// An optimum or a ray, if the iterate is one; `Unbounded` still lacks its feasible point.
    /// It is an error if more iterations would be of no use.
    pub fn verdict(&mut self, at: &Iterate<'_>) -> Result<Option<Solution>, Breakdown> {
        if !(at.mu > 0.0 && (at.mu + at.measures.gap).is_finite()) {
            return Err(Breakdown::NotFinite);
        }
        let claim = self.optimum(at).or_else(|| self.ray(at));
        if claim.is_none() && self.has_stalled(at.mu) {
            return Err(Breakdown::Stalled);
        }
        self.iteration += 1;
        Ok(claim)
    }

    fn optimum(&mut self, at: &Iterate<'_>) -> Option<Solution> {
        if self.goal == Goal::Optimum && at.measures.gap > GAP_WORTH_JUDGING {
            return None;
        }
        let (error, is_acceptable) = self.measure(at);
        if !is_acceptable || self.best.as_ref().is_some_and(|(best, _)| best.value <= error) {
            return None;
        }
        let solution = self.with_point(Solution::new(Status::Optimal), at);
        if error <= TARGET_ERROR {
            return Some(solution);
        }
        self.best = Some((Record { value: error, iteration: self.iteration }, solution));
        None
    }

    /// The iterate's error, and whether it could be claimed if no better one came.
    fn measure(&mut self, at: &Iterate<'_>) -> (f64, bool) {
        let Iterate { form, point, .. } = at;
        self.passes += 2;
        form.lp_values(point.x(), point.tau(), &mut self.x);
        if self.goal == Goal::FeasiblePoint {
            let error = self.gauge.infeasibility(&self.x);
            return (error, error <= ACCEPTABLE_ERROR);
        }
        form.lp_multipliers(&point.y, point.tau(), &mut self.y);
        let errors = self.gauge.errors(&self.x, &self.y);
        let infeasibility = errors.primal.max(errors.dual);
        let is_acceptable = infeasibility.max(errors.net_gap) <= ACCEPTABLE_ERROR;
        (infeasibility.max(errors.gap), is_acceptable && errors.gap <= ACCEPTABLE_GROSS_GAP)
    }

    fn ray(&mut self, at: &Iterate<'_>) -> Option<Solution> {
        if !at.heads_for_ray() {
            return None;
        }
        let claim = |status, ray: &[f64]| {
            let mut solution = Solution::new(status);
            solution.ray = ray.to_vec();
            Some(solution)
        };
        if at.dual_objective > 0.0 {
            self.passes += 2;
            at.form.lp_multipliers(&at.point.y, 1.0, &mut self.y);
            if farkas_ray(self.lp, &mut self.y) {
                return claim(Status::Infeasible, &self.y);
            }
        }
        if at.primal_objective < 0.0 && self.goal == Goal::Optimum {
            self.passes += 2;
            at.form.lp_direction(at.point.x(), &mut self.x);
            if improving_ray(self.lp, &mut self.x) {
                return claim(Status::Unbounded, &self.x);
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
        solution.objective =
            Some(objective(self.lp, &solution.x)).filter(|value| value.is_finite());
        for values in [&mut solution.x, &mut solution.y] {
            if !values.iter().all(|value| value.is_finite()) {
                values.clear();
            }
        }
        solution
    }

    /// The operations done since the last call.
    pub fn take_work(&mut self) -> u64 {
        let pass = self.lp.nonzeros() + self.lp.rows() + self.lp.columns();
        std::mem::take(&mut self.passes) * pass as u64
    }
}
