//! Whether one revision of the solvers is wrong or slower than another, and why.
//!
//! A [`Comparison`] is a function of two [`Results`](crate::Results) and a threshold, so a verdict
//! can be made again from the saved samples.

mod case;
mod cause;
mod change;
mod comparison;
mod differences;
mod estimate;
mod marks;
mod pairing;
mod solver;
mod tolerances;

pub use case::{Case, Loss};
pub use cause::Cause;
pub use change::Change;
pub use comparison::{Comparison, Verdict};
pub use estimate::Ratio;
pub use marks::{FirstDivergence, Mark, mark_interleaved, mark_revision};
pub use pairing::Solve;
pub use solver::{Noise, SolverComparison};
pub use tolerances::FALSE_ALARM_RATE;
