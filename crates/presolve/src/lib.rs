//! Presolve and postsolve for linear programs.
//!
//! [`solve`] wraps a solver: it reduces an LP, has the solver solve what is left, and restores the
//! answer, with its basis if it has one. [`solve_and_refine`] goes on until that answer is accurate.
//! [`Summary`] shows what presolve does to an LP, and [`Rules`] selects the reductions.
//!
//! Presolve stops after a fixed number of operations for each nonzero, so its time is linear and its
//! result does not depend on the clock. It makes the Farkas ray itself for a row that cannot be met,
//! or for duplicate rows that contradict each other. It leaves other contradictory equations, and a
//! column whose cost can fall for ever, for the solver to certify.
//!
//! # Limits
//!
//! - The search for dependent equations has a budget, so it can miss some.
//! - Bounds are propagated for one pass, and no rule adds rows together only to cancel entries.
//! - An LP with more than 2²⁹ nonzeros is not presolved.

mod activity;
mod driver;
mod interval;
mod matrix;
mod original;
mod postsolve;
mod problem;
mod queue;
mod reduce;
mod rules;
mod step;
mod tolerances;

pub use driver::{Hints, Summary, solve, solve_and_refine};
pub use lpbench_numerics::Scaling;
pub use original::Original;
pub use rules::{Rule, Rules};
