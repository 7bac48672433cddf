//! Builds git revisions of lpbench apart from the checkout, and has them take turns at the same LPs.
//!
//! Git is only ever asked to read. The statistics are in [`lpbench_results::compare`]; here is only
//! what to run, and in what order.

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
