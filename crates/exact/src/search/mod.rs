//! The search for a certificate.
//!
//! Most LPs need only the floating-point method's basis and a round or two of refinement. For the
//! rest there are three problems that always have an optimum: the least violation of the bounds, the
//! best direction that meets no bound, and then the LP itself. Exact pivots finish any of them.

mod basis;
mod correction;
mod float;
mod magnitude;
mod matrix;
mod pivot;
mod problem;
mod refine;

use dashu_int::IBig;
use lpbench_model::{Lp, Sense};
use lpbench_simplex::basis_search::State;

use basis::{FactoredBasis, Vertex};
use matrix::Matrix;
use problem::Problem;

use crate::budget::{Meter, Result};
use crate::certificate::Certificate;
use crate::fractions::Fractions;
use crate::rational_lp::{Interval, RationalLp};

/// Whether some bounds can be met, in the LP's own terms.
pub enum Feasibility {
    Point(Fractions),
    FarkasRay(Fractions),
}

pub struct Search<'a> {
    lp: &'a RationalLp,
    /// The LP as the floating-point method sees it.
    doubles: &'a Lp,
    matrix: Matrix,
    basis: Vec<State>,
    iterations: u64,
    meter: &'a Meter,
}

impl<'a> Search<'a> {
    pub fn new(lp: &'a RationalLp, doubles: &'a Lp, meter: &'a Meter) -> Result<Self> {
        let (matrix, basis) = (Matrix::new(lp, meter)?, float::logical_basis(doubles));
        Ok(Search { lp, doubles, matrix, basis, iterations: 0, meter })
    }

    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    pub fn certificate(&mut self) -> Result<Certificate> {
        if self.lp.bounds.iter().any(Interval::is_empty) {
            return Ok(Certificate::Infeasible { ray: Fractions::zeros(self.lp.rows) });
        }
        let problem = self.own_problem()?;
        let guess = float::solve_from_scratch(self.doubles, self.meter)?;
        (self.basis, self.iterations) = (guess.basis, guess.pivots);
        if !guess.has_ray
            && let Some(optimum) = self.refine(&problem)?.optimum
        {
            return Ok(self.optimal(optimum));
        }

        let x = match self.phase_one(&problem)? {
            Feasibility::Point(x) => x,
            Feasibility::FarkasRay(ray) => return Ok(Certificate::Infeasible { ray }),
        };
        if let Some(ray) = self.improving_ray(&problem)? {
            return Ok(Certificate::Unbounded { x, ray });
        }
        self.minimise(&problem).map(|optimum| self.optimal(optimum))
    }

    /// Decides on other bounds for the LP's columns and rows, none of which is empty.
    pub fn feasibility(&mut self, bounds: &[Interval]) -> Result<Feasibility> {
        self.phase_one(&Problem::within(bounds, &self.matrix))
    }

    /// Makes the basis feasible if that can be done. Each round ends at least one violation.
    fn phase_one(&mut self, problem: &Problem) -> Result<Feasibility> {
        let factored = FactoredBasis::repairing(&self.matrix, &mut self.basis, self.meter)?;
        let mut values = factored.values(problem, &self.basis)?;
        let mut violations = problem.violations(&self.basis, &values);
        while !violations.is_empty() {
            let auxiliary = problem.least_violation(&violations, &self.matrix, self.meter)?;
            let optimum = self.minimise(&auxiliary)?;
            let nonbasic = violations.iter().filter(|&&(j, _)| self.basis[j] != State::Basic);
            nonbasic
                .copied()
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|(j, side)| self.basis[j] = side);

            let count = violations.len();
            violations.retain(|&(j, _)| problem.violation(j, &optimum.values).is_some());
            if violations.len() == count {
                return Ok(Feasibility::FarkasRay(
                    self.row_duals(&auxiliary, optimum.reduced_costs),
                ));
            }
            values = optimum.values;
        }
        Ok(Feasibility::Point(self.column_values(values)))
    }

    /// A direction of endless improvement, if there is one. The basis stays as it is.
    fn improving_ray(&mut self, problem: &Problem) -> Result<Option<Fractions>> {
        let (recession, basis) = (problem.recession(&self.matrix), self.basis.clone());
        // Zero is feasible, so this only finds a basis to start from.
        self.phase_one(&recession)?;
        let direction = self.minimise(&recession)?.values;
        self.basis = basis;
        let terms = problem.cost.numerators.iter().zip(&direction.numerators);
        let improves = terms.map(|(cost, rate)| cost * rate).sum::<IBig>() < IBig::ZERO;
        Ok(improves.then(|| self.column_values(direction)))
    }

    /// Goes from a feasible basis of a bounded problem to an optimal one.
    fn minimise(&mut self, problem: &Problem) -> Result<Vertex> {
        let start = self.basis.clone();
        let refined = self.refine(problem)?;
        if let Some(optimum) = refined.optimum {
            return Ok(optimum);
        }
        self.basis = refined.feasible_basis.unwrap_or(start);
        let (optimum, pivots) =
            pivot::minimise(&self.matrix, problem, &mut self.basis, self.meter)?;
        self.iterations += pivots;
        Ok(optimum)
    }

    fn refine(&mut self, problem: &Problem) -> Result<refine::Refined> {
        let refined =
            refine::refine(&self.matrix, self.doubles, problem, &mut self.basis, self.meter)?;
        self.iterations += refined.pivots;
        Ok(refined)
    }

    fn own_problem(&self) -> Result<Problem> {
        let mut cost = Fractions::from_rationals(self.lp.cost.iter(), self.meter)?;
        self.apply_sense(&mut cost);
        cost.numerators.resize(self.matrix.variables(), IBig::ZERO);
        Ok(Problem { cost, ..Problem::within(&self.lp.bounds, &self.matrix) })
    }

    fn optimal(&self, Vertex { values, reduced_costs }: Vertex) -> Certificate {
        let mut y = self.unscale_rows(reduced_costs);
        self.apply_sense(&mut y);
        Certificate::Optimal { x: self.column_values(values), y }
    }

    fn apply_sense(&self, costs: &mut Fractions) {
        if self.lp.sense == Sense::Maximize {
            costs.numerators.iter_mut().for_each(|cost| *cost = -std::mem::take(cost));
        }
    }

    fn column_values(&self, mut values: Fractions) -> Fractions {
        values.numerators.truncate(self.lp.columns.len());
        values
    }

    /// A row's dual is its logical's reduced cost less that logical's cost.
    fn row_duals(&self, problem: &Problem, mut reduced_costs: Fractions) -> Fractions {
        let factor = &reduced_costs.denominator / &problem.cost.denominator;
        let pairs = reduced_costs.numerators.iter_mut().zip(&problem.cost.numerators);
        pairs.for_each(|(reduced, cost)| *reduced -= cost * &factor);
        self.unscale_rows(reduced_costs)
    }

    fn unscale_rows(&self, Fractions { numerators, denominator }: Fractions) -> Fractions {
        let logicals = numerators.into_iter().zip(&self.matrix.scales).skip(self.lp.columns.len());
        Fractions { numerators: logicals.map(|(dual, scale)| dual * scale).collect(), denominator }
    }
}
