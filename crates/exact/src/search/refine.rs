//! Iterative refinement: exact vertices, and floating-point pivots between them.

use lpbench_model::Lp;
use lpbench_simplex::basis_search::State;

use super::basis::{FactoredBasis, Vertex};
use super::correction::{Correction, Errors, Shifted};
use super::float;
use super::matrix::Matrix;
use super::problem::Problem;
use crate::budget::{Meter, Result};
use crate::limits::IDLE_ROUNDS;

pub struct Refined {
    /// The vertex of the last basis, if that is optimal.
    pub optimum: Option<Vertex>,
    /// The last basis before it that was found to be feasible.
    pub feasible_basis: Option<Vec<State>>,
    pub pivots: u64,
}

/// Improves `basis`, which may be any, until it is optimal or the floating-point method is no help.
pub fn refine(
    matrix: &Matrix,
    doubles: &Lp,
    problem: &Problem,
    basis: &mut Vec<State>,
    meter: &Meter,
) -> Result<Refined> {
    let mut refined = Refined { optimum: None, feasible_basis: None, pivots: 0 };
    let mut history = History::new();
    loop {
        let vertex = FactoredBasis::repairing(matrix, basis, meter)?.vertex(problem, basis)?;
        let shifted = Shifted { matrix, problem, vertex: &vertex };
        let errors = shifted.errors(basis);
        if errors == Errors::default() {
            return Ok(Refined { optimum: Some(vertex), ..refined });
        }
        if errors.primal.is_none() {
            refined.feasible_basis = Some(basis.clone());
        }
        let Some(units) = history.next_units(errors) else { return Ok(refined) };
        let Some(correction) = Correction::new(&shifted, doubles, units) else {
            return Ok(refined);
        };

        let guess = float::solve_from(&correction.lp, &correction.extend(basis), meter)?;
        refined.pivots += guess.pivots;
        let last = std::mem::replace(basis, correction.restrict(guess.basis));
        if guess.has_ray || *basis == last {
            return Ok(refined);
        }
    }
}

/// The errors of the rounds so far, as binary exponents.
struct History {
    least: (i64, i64),
    units: (i64, i64),
    idle_rounds: usize,
}

impl History {
    fn new() -> Self {
        History { least: (i64::MAX, i64::MAX), units: (0, 0), idle_rounds: 0 }
    }

    /// The units of the next correction, or `None` if the errors have ceased to fall. A side without
    /// an error keeps its unit, so that the correction does not bring the old error back.
    fn next_units(&mut self, Errors { primal, dual }: Errors) -> Option<(i64, i64)> {
        self.units = (primal.unwrap_or(self.units.0), dual.unwrap_or(self.units.1));
        let least = (self.least.0.min(self.units.0), self.least.1.min(self.units.1));
        self.idle_rounds = if least == self.least { self.idle_rounds + 1 } else { 0 };
        self.least = least;
        (self.idle_rounds < IDLE_ROUNDS).then_some(self.units)
    }
}
