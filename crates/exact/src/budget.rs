//! The time and memory that a proof may take, and why there may be none.

use std::cell::Cell;
use std::time::{Duration, Instant};

use crate::tolerances::MOST_DECIMAL_PLACES;

/// What [`solve`](crate::solve) may spend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    /// By the wall clock. It is read between steps, so one step, such as presolve or a
    /// floating-point factorisation, can overrun it.
    pub time: Duration,
    /// In bytes, as estimated from the sizes of the solver's own data. The estimate leaves out the
    /// fill in the floating-point factors.
    pub memory: Option<u64>,
}

impl Budget {
    pub const UNLIMITED: Budget = Budget { time: Duration::MAX, memory: None };
}

/// Why there is no proof. It says nothing about the LP's status.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unproved {
    #[error("out of time")]
    OutOfTime,
    #[error("out of memory")]
    OutOfMemory,
    /// A literal such as `1e-999999999`.
    #[error("a number has more than {MOST_DECIMAL_PLACES} decimal places")]
    TooManyDigits,
    /// The search gave an answer that does not hold, which is a bug in this crate.
    #[error("internal error: {0}")]
    Internal(&'static str),
}

pub type Result<T, E = Unproved> = std::result::Result<T, E>;

/// Measures a solve against its budget.
pub struct Meter {
    deadline: Option<Instant>,
    bytes_left: Cell<u64>,
}

impl Meter {
    pub fn start(budget: &Budget) -> Self {
        let bytes_left = Cell::new(budget.memory.unwrap_or(u64::MAX));
        Meter { deadline: Instant::now().checked_add(budget.time), bytes_left }
    }

    pub fn check_time(&self) -> Result<()> {
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(Unproved::OutOfTime),
            _ => Ok(()),
        }
    }

    /// Checks the time, and that a step can have `bytes` while it runs.
    pub fn check(&self, bytes: usize) -> Result<()> {
        if bytes as u64 > self.bytes_left.get() {
            return Err(Unproved::OutOfMemory);
        }
        self.check_time()
    }

    /// As [`Self::check`], for memory that is held to the end.
    pub fn reserve(&self, bytes: usize) -> Result<()> {
        self.check(bytes)?;
        self.bytes_left.set(self.bytes_left.get() - bytes as u64);
        Ok(())
    }
}
