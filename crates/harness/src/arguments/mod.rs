//! The groups of arguments that verbs share, and what each comes to.

pub mod cluster;
pub mod comparison;
mod lps;
mod solving;

pub use lps::{Lps, OnlyReadLimits, ReadLimits};
pub use solving::{ProofBudget, SolveOptions};
