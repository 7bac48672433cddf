//! The crate's integration tests, in one binary.

mod crossover;
mod families;
mod homogeneous;
