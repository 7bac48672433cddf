//! LPs for the tests and benchmarks of the other crates.

mod files;
mod locate;
mod random;
mod suites;

pub use files::{Case, Claim, Expected, cases, claims, numerics, solutions};
pub use lpbench_needs::needs;
pub use random::{disguise, random_lp};
pub use suites::{Instance, optional_suite, suite};

/// Runs the examples of the libraries' page, which need a solver.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/libraries.md")]
struct LibrariesPage;
