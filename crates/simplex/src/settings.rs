//! What is the same for every run of the method within one solve.

use lpbench_numerics::Tolerance;

/// How μ falls to zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Path {
    /// Tenfold at a time, with steepest-edge pivots in each step. This is the faster.
    #[default]
    Stepped,
    /// To each breakpoint in turn, with one perturbation, as in Vanderbei's book.
    Parametric,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub seed: u64,
    pub tolerance: Tolerance,
    pub path: Path,
}
