//! Builds git revisions of lpbench apart from the checkout, and has them take turns at the same LPs.
//!
//! Git is only ever asked to read. The statistics are in [`lpbench_results::compare`]; here is only
//! what to run, and in what order.
//!
//! A round is one solve by each side, back to back in random order and on one processor. About one
//! round in four runs the base twice, to measure the noise. If the sides' counts differ on an LP,
//! each further round takes a new seed, which permutes the LP and draws the perturbation. After the
//! first rounds, the budget goes where a second removes the most variance, and first to the cases
//! that look slower. After a lost answer, only the first rounds are run.

// Builds.
mod builder;
mod git;
mod revision;
mod snapshot;
// Two builds.
mod bench;
mod divergence;
mod priority;
mod question;
mod sampler;
mod sides;
// Many builds.
mod bisect;
pub mod history;
mod suspects;
mod symptom;

pub use bench::Bench;
pub use bisect::Bisection;
pub use builder::{Build, Builder};
pub use git::{Commit, Repository};
pub use question::Question;
pub use revision::Revision;
pub use sides::Sides;
