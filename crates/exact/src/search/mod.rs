//! The search for a certificate.
//!
//! Most LPs need only the floating-point method's basis, and perhaps a round of refinement. For the
//! rest there are three problems that always have an optimum: the least violation of the bounds, the
//! best direction that meets no bound, and then the LP itself. Exact pivots finish any of them.
//!
//! 1. The floating-point simplex method solves the LP, and gives its last basis.
//! 2. That basis is solved exactly: by substitution in its triangular parts, and by Dixon's lifting
//!    and rational reconstruction in the rest. A prime that divides the determinant is replaced.
//! 3. If the vertex is not optimal, the floating-point method pivots on a magnified LP, and step 2
//!    is repeated.
//! 4. Where that stalls, an exact primal simplex method finishes. Each of its pivots solves the basis
//!    anew, so it can take very long on a large LP.
//!
//! A Farkas ray is usually a row of the inverse of the last basis.

mod basis;
mod correction;
mod float;
mod magnitude;
mod matrix;
mod optimiser;
mod phase_one;
mod pivot;
mod problem;

use dashu_int::IBig;
use lpbench_model::{Lp, Sense, Status};

use basis::Vertex;
use matrix::Matrix;
use optimiser::Optimiser;
pub use phase_one::Feasibility;
use phase_one::{find_feasible, ray_of_row};
use problem::Problem;

use crate::budget::{Meter, Result};
use crate::certificate::Certificate;
use crate::check::Check;
use crate::fractions::Fractions;
use crate::rational_lp::{Interval, RationalLp};

pub struct Search<'a> {
    lp: &'a RationalLp,
    check: &'a Check<'a>,
    optimiser: Optimiser<'a>,
}

impl<'a> Search<'a> {
    /// `doubles` is `lp` as the floating-point method sees it.
    pub fn new(
        lp: &'a RationalLp,
        doubles: &'a Lp,
        check: &'a Check<'a>,
        meter: &'a Meter,
    ) -> Result<Self> {
        let (matrix, basis) = (Matrix::new(lp, meter)?, float::logical_basis(doubles));
        Ok(Search { lp, check, optimiser: Optimiser { matrix, doubles, basis, pivots: 0, meter } })
    }

    pub fn iterations(&self) -> u64 {
        self.optimiser.pivots
    }

    pub fn certificate(&mut self) -> Result<Certificate> {
        let bounds = &self.lp.bounds;
        if bounds.iter().any(Interval::is_empty) {
            return Ok(Certificate::Infeasible { ray: Fractions::zeros(self.lp.rows) });
        }
        let problem = self.own_problem()?;
        if let Some(certificate) = self.follow_floating_point(&problem)? {
            return Ok(certificate);
        }
        let x = match self.feasibility(bounds)? {
            Feasibility::Point(x) => x,
            Feasibility::FarkasRay(ray) => return Ok(Certificate::Infeasible { ray }),
        };
        if let Some(ray) = self.improving_ray(&problem)? {
            return Ok(Certificate::Unbounded { x, ray });
        }
        self.optimiser.minimise(&problem).map(|optimum| self.optimal(optimum, &problem))
    }

    /// Decides on any bounds for the LP's columns and rows, none of which is empty.
    pub fn feasibility(&mut self, bounds: &[Interval]) -> Result<Feasibility> {
        let problem = Problem::within(bounds, &self.optimiser.matrix);
        find_feasible(&mut self.optimiser, &problem, |y| self.check.is_farkas_ray(y, bounds))
    }

    /// The exact form of the floating-point method's answer, if that is right or nearly so.
    fn follow_floating_point(&mut self, problem: &Problem) -> Result<Option<Certificate>> {
        let guess = self.optimiser.guess()?;
        Ok(match guess.status {
            Status::Unbounded => None,
            Status::Infeasible => match ray_of_row(&mut self.optimiser, &guess.ray)? {
                Some(ray) if self.check.is_farkas_ray(&ray, &self.lp.bounds)? => {
                    Some(Certificate::Infeasible { ray })
                }
                _ => None,
            },
            _ => self.optimiser.refine(problem)?.ok().map(|optimum| self.optimal(optimum, problem)),
        })
    }

    /// A direction of endless improvement, if there is one. The basis stays as it is.
    fn improving_ray(&mut self, problem: &Problem) -> Result<Option<Fractions>> {
        let optimiser = &mut self.optimiser;
        let (recession, basis) = (problem.recession(&optimiser.matrix), optimiser.basis.clone());
        // Zero is feasible, so this only finds a basis to start from.
        find_feasible(optimiser, &recession, |_| Ok(false))?;
        let direction = optimiser.minimise(&recession)?.values;
        optimiser.basis = basis;
        let terms = problem.cost.numerators.iter().zip(&direction.numerators);
        let improves = terms.map(|(cost, rate)| cost * rate).sum::<IBig>() < IBig::ZERO;
        Ok(improves.then(|| optimiser.matrix.column_values(direction)))
    }

    fn own_problem(&self) -> Result<Problem> {
        let mut cost = Fractions::from_rationals(self.lp.cost.iter(), self.optimiser.meter)?;
        self.apply_sense(&mut cost);
        cost.numerators.resize(self.lp.bounds.len(), IBig::ZERO);
        Ok(Problem { cost, ..Problem::within(&self.lp.bounds, &self.optimiser.matrix) })
    }

    fn optimal(&self, Vertex { values, reduced_costs }: Vertex, problem: &Problem) -> Certificate {
        let matrix = &self.optimiser.matrix;
        let mut y = matrix.row_duals(reduced_costs, &problem.cost);
        self.apply_sense(&mut y);
        Certificate::Optimal { x: matrix.column_values(values), y }
    }

    fn apply_sense(&self, costs: &mut Fractions) {
        if self.lp.sense == Sense::Maximize {
            costs.numerators.iter_mut().for_each(|cost| *cost = -std::mem::take(cost));
        }
    }
}

#[cfg(test)]
mod tests;
