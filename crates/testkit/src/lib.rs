//! LPs for the tests and benchmarks of the other crates.

mod files;
mod random;

pub use files::{Case, Expected, Instance, cases, suite};
pub use random::{disguise, random_lp};

/// Runs the examples of the libraries' page, which need a solver.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/libraries.md")]
struct LibrariesPage;
