//! The `LDLᵀ` factors of the reduced system, by whichever backend suits their density.

use super::plan::Plan;
use super::precise::Precise;
use super::reduced::Reduced;
use super::simplicial::Simplicial;
use super::supernodal::{Supernodal, Supernodes};
use crate::breakdown::Breakdown;
use crate::team::Team;

pub struct Ldl {
    backend: Backend,
    nonzeros: u64,
    flops: u64,
}

enum Backend {
    Simplicial(Simplicial),
    Supernodal(Box<Supernodal>),
    Precise(Box<Precise>),
}

impl Ldl {
    /// The `supernodes` are the plan's, if it has any.
    pub fn new(
        plan: &Plan,
        supernodes: Option<&Supernodes>,
        team: &Team,
    ) -> Result<Self, Breakdown> {
        let (nonzeros, flops) = (plan.ordering.nonzeros(), plan.ordering.multiply_adds() as u64);
        if nonzeros > i32::MAX as u64 {
            return Err(Breakdown::TooLarge);
        }
        if let Some(supernodes) = supernodes {
            let upper = plan.graph.upper_triangle(&supernodes.ordering);
            let backend = Backend::Supernodal(Box::new(Supernodal::new(&upper, supernodes, team)?));
            return Ok(Ldl { backend, nonzeros, flops });
        }
        let factors = Simplicial::new(&plan.graph.upper_triangle(&plan.ordering), &plan.ordering);
        let backend = match plan.precise {
            true => Backend::Precise(Box::new(Precise::new(factors))),
            false => Backend::Simplicial(factors),
        };
        Ok(Ldl { backend, nonzeros, flops })
    }

    pub fn nonzeros(&self) -> u64 {
        self.nonzeros
    }

    /// The multiply-adds of one factorisation.
    pub fn flops(&self) -> u64 {
        self.flops
    }

    pub fn factor(&mut self, matrix: &Reduced) -> Result<(), Breakdown> {
        let are_finite = |pivots: &[f64]| pivots.iter().all(|pivot| pivot.is_finite());
        let is_finite = match &mut self.backend {
            Backend::Simplicial(factors) => are_finite(factors.factor(matrix)),
            Backend::Supernodal(factors) => factors.factor(matrix),
            Backend::Precise(factors) => are_finite(factors.factor(matrix)),
        };
        is_finite.then_some(()).ok_or(Breakdown::NotFinite)
    }

    /// Solves in place for `N` interleaved right-hand sides.
    pub fn solve<const N: usize>(&mut self, x: &mut [[f64; N]]) {
        match &mut self.backend {
            Backend::Simplicial(factors) => factors.solve(x),
            Backend::Supernodal(factors) => factors.solve(x),
            Backend::Precise(factors) => factors.solve(x),
        }
    }
}
