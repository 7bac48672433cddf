//! The primal-dual Newton system of the equality form, which three of the papers share: Fourer's
//! section 11.3, equation (6) of Karmarkar et al., and Darvay's (7).
//!
//! ```text
//!     AΔx = b − Ax            AᵀΔπ − Δλ + Δσ = c − Aᵀπ + λ − σ        Δx + Δs = u − x − s
//!     σΔx + xΔσ = targets     λΔs + sΔλ = targets
//! ```

use lpbench_numerics::dense::{add_multiple, dot, largest_magnitude};

use super::problem::Problem;
use super::run::Run;
use super::state::{End, State};
use crate::kkt::{Accuracy, Direct, Regularisation};
use crate::tolerances::{
    CLASSICAL_SOLVE_SHARE, COLUMN_REGULARISATION, DRIFT, ROUNDING, ROW_REGULARISATION,
};

/// A point, or a direction.
#[derive(Clone)]
pub struct Point {
    /// `x`, and then the caps' slacks `s`.
    pub primal: Vec<f64>,
    /// Their partners: `σ`, and then `λ`.
    pub dual: Vec<f64>,
    pub pi: Vec<f64>,
}

impl Point {
    pub fn products(&self) -> impl Iterator<Item = f64> {
        self.primal.iter().zip(&self.dual).map(|(x, sigma)| x * sigma)
    }

    pub fn mu(&self) -> f64 {
        dot(&self.primal, &self.dual) / self.primal.len().max(1) as f64
    }

    pub fn state(&self) -> State<'_> {
        State { x: &self.primal, y: &self.pi, tau: 1.0, mu: self.mu() }
    }

    pub fn advance(&mut self, direction: &Point, primal_step: f64, dual_step: f64) {
        add_multiple(&mut self.primal, primal_step, &direction.primal);
        add_multiple(&mut self.dual, dual_step, &direction.dual);
        add_multiple(&mut self.pi, dual_step, &direction.pi);
    }
}

pub struct Newton<'a> {
    problem: &'a Problem,
    kkt: Direct,
    pub point: Point,
    pub direction: Point,
    /// The change that the next direction is to make in each product.
    pub targets: Vec<f64>,
    primal_residual: Vec<f64>,
    dual_residual: Vec<f64>,
    cap_residual: Vec<f64>,
    h: Vec<f64>,
}

impl<'a> Newton<'a> {
    pub fn new(problem: &'a Problem, point: Point, run: &mut Run) -> Result<Self, End> {
        Ok(Newton {
            problem,
            kkt: run.analyse(problem)?,
            direction: point.clone(),
            targets: point.primal.clone(),
            point,
            primal_residual: vec![0.0; problem.rows()],
            dual_residual: vec![0.0; problem.columns()],
            cap_residual: vec![0.0; problem.caps.len()],
            h: vec![0.0; problem.columns()],
        })
    }

    /// Finds the residuals, and factors the system with `H = σ/x + λ/s`.
    pub fn factor(&mut self, run: &mut Run) -> Result<(), End> {
        let (problem, Point { primal, dual, pi }) = (self.problem, &self.point);
        problem.primal_residual(primal, &mut self.primal_residual);
        for (j, reduced_cost) in problem.reduced_costs(pi).enumerate() {
            self.dual_residual[j] = reduced_cost - dual[j];
            self.h[j] = dual[j] / primal[j] + COLUMN_REGULARISATION;
        }
        let n = problem.columns();
        for (k, &(j, bound)) in problem.caps.iter().enumerate() {
            self.cap_residual[k] = bound - primal[j] - primal[n + k];
            self.dual_residual[j] += dual[n + k];
            self.h[j] += dual[n + k] / primal[n + k];
        }
        for residual in [&mut self.primal_residual, &mut self.dual_residual, &mut self.cap_residual]
        {
            residual.iter_mut().filter(|r| r.abs() < ROUNDING).for_each(|r| *r = 0.0);
        }
        run.factor(&mut self.kkt, &self.h, Regularisation::absolute(ROW_REGULARISATION))
    }

    /// Sets the targets that bring every product to `mu`.
    pub fn aim_at(&mut self, mu: f64) {
        self.targets.iter_mut().zip(self.point.products()).for_each(|(t, now)| *t = mu - now);
    }

    /// Finds the direction that meets the targets and removes the share `eta` of the residuals.
    pub fn find_direction(&mut self, eta: f64, run: &mut Run) {
        let (n, caps) = (self.problem.columns(), &self.problem.caps);
        let (Point { primal, dual, .. }, targets) = (&self.point, &self.targets);
        let (dx, ds) = self.direction.primal.split_at_mut(n);
        (0..n).for_each(|j| dx[j] = eta * self.dual_residual[j] - targets[j] / primal[j]);
        for (k, &(j, _)) in caps.iter().enumerate() {
            dx[j] += (targets[n + k] - dual[n + k] * eta * self.cap_residual[k]) / primal[n + k];
        }
        self.direction.pi.iter_mut().zip(&self.primal_residual).for_each(|(g, r)| *g = eta * r);

        let floor = (DRIFT * self.point.mu().min(1.0)).max(ROUNDING);
        let allowed = |residual| (CLASSICAL_SOLVE_SHARE * largest_magnitude(residual)).max(floor);
        let accuracy =
            Accuracy { primal: allowed(&self.primal_residual), dual: allowed(&self.dual_residual) };
        run.solve(&mut self.kkt, dx, &mut self.direction.pi, accuracy);

        caps.iter().enumerate().for_each(|(k, &(j, _))| ds[k] = eta * self.cap_residual[k] - dx[j]);
        for (j, change) in self.direction.dual.iter_mut().enumerate() {
            *change = (targets[j] - dual[j] * self.direction.primal[j]) / primal[j];
        }
    }
}
