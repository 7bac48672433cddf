//! What LP solvers have in common: sparse vectors, vector instructions, accurate sums, scaling,
//! the test of when to stop, and iterative refinement.
//!
//! The [`TerminationTest`] and the [`certificate`] checks follow the verifier's rules with tighter
//! limits, so that a solver claims nothing that would be rejected. They share no code with it.
//!
//! No such test is complete. Columns that agree to eight digits can leave a wrong answer with
//! residuals below 10⁻¹¹.

pub mod certificate;
pub mod dense;
mod double_double;
mod line;
mod recovery;
mod refinement;
mod renumbered;
mod scaling;
mod side;
pub mod simd;
pub mod sparse;
mod termination;
mod tolerances;

pub use double_double::DoubleDouble;
pub use line::{entries, pass};
pub use recovery::recover_basis;
pub use refinement::refine;
pub use renumbered::Renumbered;
pub use scaling::Scaling;
pub use side::Side;
pub use termination::{Errors, Goal, Grade, TerminationTest, Tolerance};
pub use tolerances::ACCEPTABLE_ERROR;
