//! Moves a basis to the optimum: by iterative refinement, and where that stalls by exact pivots.

use lpbench_model::{BasisStatus, Lp, Solution};

use super::basis::{FactoredBasis, Vertex};
use super::correction::{Correction, Errors, Shifted};
use super::matrix::Matrix;
use super::problem::Problem;
use super::{float, pivot};
use crate::budget::{Meter, Result};
use crate::tolerances::IDLE_ROUNDS;

pub struct Optimiser<'a> {
    pub matrix: Matrix,
    pub doubles: &'a Lp,
    pub basis: Vec<BasisStatus>,
    /// Of both kinds, so far.
    pub pivots: u64,
    pub meter: &'a Meter,
}

/// The floating-point method is no more help.
pub struct Stalled {
    /// The last basis that was found to be feasible.
    feasible_basis: Option<Vec<BasisStatus>>,
}

impl Optimiser<'_> {
    /// Takes the basis at which the floating-point method ends on the LP itself.
    pub fn guess(&mut self) -> Result<Solution> {
        let guess = float::solve_from_scratch(self.doubles, self.meter)?;
        self.basis = guess.basis;
        self.pivots += guess.solution.iterations;
        Ok(guess.solution)
    }

    /// Goes from a feasible basis of a bounded problem to an optimal one.
    pub fn minimise(&mut self, problem: &Problem) -> Result<Vertex> {
        let start = self.basis.clone();
        match self.refine(problem)? {
            Ok(optimum) => return Ok(optimum),
            Err(stalled) => self.basis = stalled.feasible_basis.unwrap_or(start),
        }
        let (optimum, pivots) =
            pivot::minimise(&self.matrix, problem, &mut self.basis, self.meter)?;
        self.pivots += pivots;
        Ok(optimum)
    }

    /// Solves the basis, which may be any, and has the floating-point method correct its errors.
    pub fn refine(&mut self, problem: &Problem) -> Result<Result<Vertex, Stalled>> {
        let Optimiser { matrix, doubles, basis, meter, .. } = self;
        let mut feasible_basis = None;
        let mut history = History::new();
        loop {
            let vertex = FactoredBasis::repairing(matrix, basis, meter)?.vertex(problem, basis)?;
            let shifted = Shifted { matrix, problem, vertex: &vertex };
            let errors = shifted.errors(basis);
            if errors == Errors::default() {
                return Ok(Ok(vertex));
            }
            if errors.primal.is_none() {
                feasible_basis = Some(basis.clone());
            }

            let Some(units) = history.next_units(errors) else { break };
            let Some(correction) = Correction::new(&shifted, doubles, units) else { break };
            let guess = float::solve_from(&correction.lp, &correction.extend(basis), meter)?;
            self.pivots += guess.solution.iterations;
            let has_ray = guess.has_ray();
            let last = std::mem::replace(basis, correction.restrict(guess.basis));
            if has_ray || *basis == last {
                break;
            }
        }
        Ok(Err(Stalled { feasible_basis }))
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
    /// an error stays magnified, so that the correction does not bring the old error back.
    fn next_units(&mut self, Errors { primal, dual }: Errors) -> Option<(i64, i64)> {
        self.units = (primal.unwrap_or(self.units.0.min(0)), dual.unwrap_or(self.units.1.min(0)));
        let least = (self.least.0.min(self.units.0), self.least.1.min(self.units.1));
        self.idle_rounds = if least == self.least { self.idle_rounds + 1 } else { 0 };
        self.least = least;
        (self.idle_rounds < IDLE_ROUNDS).then_some(self.units)
    }
}
