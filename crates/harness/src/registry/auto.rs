//! `auto`: presolves and orders the LP, and then picks the method that should be the faster.
//!
//! The interior point goes on from that ordering, so the choice costs it nothing.

use lpbench_interior::{Analysis, FactorShape};
use lpbench_model::{Lp, Monitor, Solution, Statistic};
use lpbench_presolve::Hints;

// Both are fitted on NETLIB and Kennington alone, by `xtask/fit_auto.py`.
/// In flops of a factorisation for each nonzero of the LP.
const DEAR_FACTOR: f64 = 750.0;
/// In nonzeros for each column.
const SHORT_COLUMNS: f64 = 2.9;

pub fn solve(
    lp: &Lp,
    simplex: &lpbench_simplex::Options,
    ipm: &lpbench_interior::Options,
    monitor: &mut dyn Monitor,
) -> Solution {
    // Retries and refinement keep to the first choice.
    let mut choice = None;
    let method = |lp: &Lp, hints: Hints<'_, '_>, monitor: &mut dyn Monitor| {
        let mut analysis = None;
        let takes_simplex = *choice.get_or_insert_with(|| {
            analysis = Analysis::new(lp, monitor);
            let shape = analysis.as_ref().map(Analysis::factor_shape);
            shape.inspect(|shape| shape.report(monitor));
            shape.is_none_or(|shape| favours_simplex(lp, shape))
        });
        monitor.report(Statistic::ChoseSimplex, takes_simplex.into());
        if takes_simplex {
            drop(analysis);
            lpbench_simplex::solve_presolved(lp, hints.near, simplex, monitor)
        } else {
            lpbench_interior::solve_presolved(lp, analysis, hints, ipm, monitor)
        }
    };
    let mut solution =
        lpbench_presolve::solve_and_refine(lp, ipm.presolve, ipm.tolerance, monitor, method);
    // Only one of the methods would give a basis, so a caller could not count on it.
    solution.basis = None;
    solution
}

/// A dear factor is not enough: where the Cholesky factor fills in, so do the factors of a basis,
/// unless the columns are as short as a network's.
fn favours_simplex(lp: &Lp, shape: FactorShape) -> bool {
    let (nonzeros, columns) = (lp.nonzeros() as f64, lp.columns() as f64);
    shape.flops > DEAR_FACTOR * nonzeros && nonzeros < SHORT_COLUMNS * columns
}
