//! When to stop, and with what answer.

use lpbench_model::{Lp, Measures, Solution, Status};

use super::newton::Iterate;
use crate::form::Form;
use crate::homogeneous::point::Point;
use crate::judge::{Gauge, farkas_ray, improving_ray};
use crate::kkt::Breakdown;
use crate::tolerances::{ACCEPTABLE_ERROR, TARGET_ERROR};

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
    x: Vec<f64>,
    y: Vec<f64>,
    /// The best acceptable answer so far, and its error.
    best: Option<(f64, Solution)>,
    /// `κ/τ` at the start. It grows without limit only if there is no optimum.
    first_ratio: Option<f64>,
    least_mu: f64,
    first_mu: f64,
    idle_iterations: u32,
    since_best: u32,
    pub work: u64,
}

impl<'a> Referee<'a> {
    pub fn new(lp: &'a Lp, goal: Goal) -> Self {
        Referee {
            lp,
            goal,
            gauge: Gauge::new(lp),
            x: Vec::new(),
            y: Vec::new(),
            best: None,
            first_ratio: None,
            least_mu: f64::INFINITY,
            first_mu: 0.0,
            idle_iterations: 0,
            since_best: 0,
            work: 0,
        }
    }

    /// An optimum or a ray, if the iterate is one. `Unbounded` still lacks its feasible point.
    pub fn verdict(
        &mut self,
        at: Iterate<'_>,
        measures: Measures,
    ) -> Result<Option<Solution>, Breakdown> {
        if !(at.residuals.mu + measures.gap).is_finite() {
            return Err(Breakdown::NotFinite);
        }
        if let Some(solution) = self.optimum(at, measures).or_else(|| self.certificate(at)) {
            return Ok(Some(solution));
        }
        self.idle_iterations += 1;
        self.first_mu = self.first_mu.max(at.residuals.mu);
        if at.residuals.mu < 0.9 * self.least_mu {
            (self.least_mu, self.idle_iterations) = (at.residuals.mu, 0);
        }
        self.since_best += u32::from(self.best.is_some());
        if self.idle_iterations > 15
            || self.since_best > 4
            || at.residuals.mu < 1e-50 * self.first_mu
        {
            return Err(Breakdown::Stalled);
        }
        Ok(None)
    }

    fn optimum(&mut self, at: Iterate<'_>, measures: Measures) -> Option<Solution> {
        let Iterate { form, point, .. } = at;
        if self.goal == Goal::Optimum && measures.gap > 1e-5 {
            return None;
        }
        self.work += 2 * self.pass();
        form.lp_values(point.x(), point.tau(), &mut self.x);
        form.lp_multipliers(&point.y, point.tau(), &mut self.y);
        let (error, verified_error) = match self.goal {
            Goal::Optimum => {
                let errors = self.gauge.errors(&self.x, &self.y);
                let infeasibility = errors.primal.max(errors.dual);
                (
                    infeasibility.max(errors.gap),
                    infeasibility.max(errors.net_gap).max(errors.gap * 0.1),
                )
            }
            Goal::FeasiblePoint => {
                let error = self.gauge.infeasibility(&self.x);
                (error, error)
            }
        };
        if error <= TARGET_ERROR {
            return Some(self.answer(Solution::new(Status::Optimal), form, point));
        }
        if verified_error <= ACCEPTABLE_ERROR
            && self.best.as_ref().is_none_or(|(best, _)| error < *best)
        {
            self.best = Some((error, self.answer(Solution::new(Status::Optimal), form, point)));
            self.since_best = 0;
        }
        None
    }

    fn certificate(&mut self, at: Iterate<'_>) -> Option<Solution> {
        let Iterate { form, point, residuals } = at;
        let ratio = point.kappa() / point.tau();
        if ratio < 100.0 * *self.first_ratio.get_or_insert(ratio) {
            return None;
        }
        let claim = |status, ray: &[f64]| {
            let mut solution = Solution::new(status);
            solution.ray = ray.to_vec();
            Some(solution)
        };
        if residuals.dual_objective > 0.0 {
            self.work += 2 * self.pass();
            form.lp_multipliers(&point.y, 1.0, &mut self.y);
            if farkas_ray(self.lp, &mut self.y) {
                return claim(Status::Infeasible, &self.y);
            }
        }
        if residuals.primal_objective < 0.0 {
            self.work += 2 * self.pass();
            form.lp_direction(point.x(), &mut self.x);
            if improving_ray(self.lp, &mut self.x) {
                return claim(Status::Unbounded, &self.x);
            }
        }
        None
    }

    /// The best iterate if it is good enough to be called optimal.
    pub fn take_best(&mut self) -> Option<Solution> {
        self.best.take().map(|(_, solution)| solution)
    }

    /// Fills `solution` with the point, in the LP's terms.
    pub fn answer(&self, mut solution: Solution, form: &Form, point: &Point) -> Solution {
        form.lp_values(point.x(), point.tau(), &mut solution.x);
        form.lp_multipliers(&point.y, self.lp.sense().sign() * point.tau(), &mut solution.y);
        solution.objective = Some(self.lp.objective(&solution.x));
        solution
    }

    fn pass(&self) -> u64 {
        (self.lp.nonzeros() + self.lp.rows() + self.lp.columns()) as u64
    }
}
