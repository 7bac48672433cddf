//! What can be asked to solve: the methods that the caller has built in, and outside peers.

pub mod bases;
pub(crate) mod method;
pub mod options;
pub mod peer;
pub mod plain;
mod solver;
mod version;

pub use method::Method;
pub use solver::Solver;
