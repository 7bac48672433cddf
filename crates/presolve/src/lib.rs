//! Presolve and postsolve for linear programs.
//!
//! [`solve`] wraps a solver: it reduces an LP, has the solver solve what is left, and restores the
//! answer. [`solve_and_refine`] goes on until that answer is accurate. [`Summary`] shows what
//! presolve does to an LP, and [`Rules`] selects the reductions.

mod activity;
mod driver;
mod interval;
mod matrix;
mod postsolve;
mod problem;
mod queue;
mod reduce;
mod rules;
mod step;
mod tolerances;

pub use driver::{Summary, solve, solve_and_refine};
pub use lpbench_numerics::Scaling;
pub use rules::{Rule, Rules};
