//! Presolve, scaling and postsolve for linear programs.
//!
//! [`solve`] wraps a solver: it reduces an LP, has the solver solve what is left, and restores the
//! answer. [`Scaling`] finds factors that a solver applies while it builds its own form of the LP.
//! [`Summary`] shows what presolve does to an LP, and [`Rules`] selects the reductions.

mod activity;
mod check;
mod driver;
mod interval;
mod postsolve;
mod problem;
mod queue;
mod reduce;
mod rules;
mod scaling;
mod sparse;
mod tolerances;

pub use driver::{Summary, solve};
pub use rules::{Rule, Rules};
pub use scaling::Scaling;
