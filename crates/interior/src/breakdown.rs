//! The ways in which a run fails.

use lpbench_model::{Solution, Status};

/// Why a method cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breakdown {
    /// The factors do not fit in memory, or in 32-bit indices.
    TooLarge,
    /// The factors overflowed.
    NotFinite,
    /// The steps have stopped getting anywhere.
    Stalled,
}

impl From<Breakdown> for Solution {
    fn from(breakdown: Breakdown) -> Self {
        let (status, message) = match breakdown {
            Breakdown::TooLarge => (Status::MemoryLimit, "the KKT system's factors are too large"),
            Breakdown::NotFinite => (Status::NumericalError, "the Newton step overflowed"),
            Breakdown::Stalled => (Status::NumericalError, "the iterates stopped improving"),
        };
        failure(status, message)
    }
}

/// An answer without a claim, and why there is none.
pub fn failure(status: Status, message: &str) -> Solution {
    let mut solution = Solution::new(status);
    solution.message = Some(message.to_owned());
    solution
}
