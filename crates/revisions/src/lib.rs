//! Has two sides take turns at the same LPs: two solvers, or two git revisions of anyone's solver,
//! which are built apart from the checkout.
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
mod build;
mod build_command;
mod builder;
mod cargo;
mod fingerprint;
mod git;
mod recipe;
mod revision;
mod snapshot;
mod source;
mod store;
// Two builds.
mod bench;
mod divergence;
mod priority;
mod question;
mod rivals;
mod sampler;
mod sides;
// Many builds.
mod bisect;
pub mod history;
mod suspects;
mod symptom;

pub use bench::Bench;
pub use bisect::Bisection;
pub use build::Build;
pub use builder::Builder;
pub use git::{Commit, Repository};
pub use question::Question;
pub use revision::Revision;
pub use sides::Sides;
pub use source::Source;
