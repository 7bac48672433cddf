//! The parametric self-dual simplex method for linear programs.

mod breakpoints;
mod certificate;
mod crash;
mod dictionary;
mod edges;
mod form;
mod homotopy;
mod lu;
mod method;
mod ratio_test;
mod sparse;
mod tolerances;
mod warm;
mod workspace;

use lpbench_model::{Lp, Monitor, Solution};
use lpbench_presolve::Scaling;

use form::Form;
use method::SelfDual;

/// The settings of [`solve`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Draws the perturbation. The same seed gives the same pivots.
    pub seed: u64,
    pub presolve: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options { seed: 0, presolve: true }
    }
}

/// Solves `lp` by the parametric self-dual simplex method.
pub fn solve(lp: &Lp, options: &Options, monitor: &mut dyn Monitor) -> Solution {
    lpbench_presolve::solve(lp, options.presolve, monitor, |lp, warm_start, monitor| {
        let form = Form::new(lp, Scaling::new(lp));
        let start = warm_start.and_then(|near| warm::basis_near(&form, near));
        let start = start.unwrap_or_else(|| crash::crash(&form));
        SelfDual::new(lp, &form, start, options.seed, monitor).solve()
    })
}
