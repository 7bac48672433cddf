//! Interior-point methods for linear programs.

mod dense;
mod form;
mod homogeneous;
mod judge;
mod kkt;
mod sparse;
mod tolerances;

use lpbench_model::{Lp, Monitor, Solution};

/// The settings of [`solve`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Whether to reduce the LP first. On by default.
    pub presolve: bool,
    /// How many threads factor the KKT system. With 1, the default, no thread is started.
    pub threads: usize,
}

impl Default for Options {
    fn default() -> Self {
        Options { presolve: true, threads: 1 }
    }
}

/// Solves `lp` by the homogeneous self-dual method.
pub fn solve(lp: &Lp, options: &Options, monitor: &mut dyn Monitor) -> Solution {
    lpbench_presolve::solve(lp, options.presolve, monitor, |lp, _, monitor| {
        homogeneous::solve(lp, options.threads, monitor)
    })
}
