//! How far a point is from satisfying the embedding's equations.

use lpbench_model::Measures;

use super::point::Point;
use crate::dense::{dot, largest_magnitude};
use crate::form::Form;
use crate::sparse::{add_column, column_dot};

#[derive(Default)]
pub struct Residuals {
    /// `r_p = bτ − Ax`.
    pub primal: Vec<f64>,
    /// `r_u = uτ − x − s`, for each cap.
    pub caps: Vec<f64>,
    /// `r_d = cτ − Aᵀy − z + v`.
    pub dual: Vec<f64>,
    /// The largest entry of `r_p`, and of `r_d`.
    pub primal_norm: f64,
    pub dual_norm: f64,
    /// `cᵀx`, and `bᵀy − uᵀv`.
    pub primal_objective: f64,
    pub dual_objective: f64,
    pub mu: f64,
}

impl Residuals {
    pub fn update(&mut self, form: &Form, point: &Point) {
        let tau = point.tau();
        self.primal.clear();
        self.primal.extend(form.b.iter().map(|b| b * tau));
        self.dual.clear();
        let columns = form.a.columns.iter().zip(&form.c).zip(point.x().iter().zip(point.z()));
        self.dual.extend(columns.map(|((column, c), (x, z))| {
            add_column(&mut self.primal, -x, column);
            c * tau - column_dot(column, &point.y) - z
        }));
        self.primal_objective = dot(&form.c, point.x());
        self.dual_objective = dot(&form.b, &point.y);
        self.caps.clear();
        for (cap, (s, v)) in form.caps.iter().zip(point.s().iter().zip(point.v())) {
            self.caps.push(cap.bound * tau - cap.sign * point.xi[cap.column] - s);
            self.dual[cap.column] += cap.sign * v;
            self.dual_objective -= cap.bound * v;
        }
        self.primal_norm = largest_magnitude(&self.primal);
        self.dual_norm = largest_magnitude(&self.dual);
        self.mu = point.mu();
    }

    /// `r_dᵀx − r_pᵀy + r_uᵀv`: the part of a direction's duality gap that is due to infeasibility.
    pub fn gap_along(&self, direction: &Point) -> f64 {
        dot(&self.dual, direction.x()) - dot(&self.primal, &direction.y)
            + dot(&self.caps, direction.v())
    }

    /// The residuals and the gap of the point divided by its `τ`.
    pub fn measures(&self, form: &Form, point: &Point) -> Measures {
        let tau = point.tau();
        let objective = form.lp_objective(point.x(), tau);
        let gap = form.objective_unit() * (self.primal_objective - self.dual_objective) / tau;
        let caps = form.caps.iter().zip(&self.caps).map(|(cap, r)| r.abs() / cap.bound.max(1.0));
        Measures {
            objective,
            primal_residual: caps.fold(self.primal_norm, f64::max) / tau,
            dual_residual: self.dual_norm / tau,
            gap: gap.abs() / objective.abs().max(1.0),
        }
    }
}
