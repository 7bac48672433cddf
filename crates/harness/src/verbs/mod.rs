//! A file for each verb of the command line.

pub mod check;
pub mod compare;
pub mod completions;
pub mod convert;
pub mod fetch;
pub mod list;
pub mod report;
pub mod run;
pub mod solve;
pub mod xtask;

use std::time::Duration;

use crate::reference::Budget;
use crate::runner::Conditions;
use crate::units;

/// The exit code when there is no verified answer, or a wrong one.
pub const NOT_VERIFIED: u8 = 1;
/// The exit code for bad input or usage.
pub const BAD_INPUT: u8 = 2;

/// The arguments of every verb that solves.
#[derive(clap::Args)]
pub struct SolveOptions {
    /// Time allowed to a solve, such as 90, 90s or 10m [default: 5m for run, 24h for solve]
    #[arg(long, value_name = "T", value_parser = units::parse_time)]
    time_limit: Option<Duration>,
    /// Resident memory allowed to a solve, such as 512M or 2G
    #[arg(long, value_name = "M", value_parser = units::parse_memory)]
    memory_limit: Option<u64>,
    /// Seed for the solvers that draw random numbers
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Threads allowed to a solve
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = units::parse_count)]
    threads: u32,
    #[command(flatten)]
    pub proof: Budget,
}

impl SolveOptions {
    pub fn conditions(&self, default_time_limit: Duration) -> Conditions {
        Conditions {
            time_limit: self.time_limit.unwrap_or(default_time_limit),
            memory_limit: self.memory_limit,
            threads: self.threads as usize,
            trace: false,
        }
    }
}
