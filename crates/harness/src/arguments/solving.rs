//! The limits on each solve and each proof.

use std::time::Duration;

use lpbench_console::units;
use lpbench_runner::reference::Budget;
use lpbench_runner::solvers::Solver;
use lpbench_runner::{BuildInfo, Conditions, Plan, default_jobs};
use lpbench_suites::Selection;

/// The arguments of every verb that solves.
#[derive(clap::Args)]
pub struct SolveOptions {
    /// Time allowed to a solve, such as 90, 90s or 10m [default: 5m for run, 24h for solve]
    #[arg(long, value_name = "T", value_parser = units::parse_time)]
    time_limit: Option<Duration>,
    /// Resident memory allowed to a solve, and for reading an LP, such as 512M or 2G
    #[arg(long, value_name = "M", value_parser = units::parse_memory)]
    pub memory_limit: Option<u64>,
    /// Seed for the solvers that draw random numbers
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Threads allowed to a solve
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = units::parse_count)]
    threads: u32,
    #[command(flatten)]
    pub proof: ProofBudget,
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

    /// A plan of one repeat, on as many jobs as have cores of their own.
    pub fn plan(
        &self,
        selection: Selection,
        solvers: Vec<Solver>,
        default_time_limit: Duration,
    ) -> Plan {
        let conditions = self.conditions(default_time_limit);
        Plan {
            selection,
            solvers,
            conditions,
            repeats: 1,
            seed: self.seed,
            jobs: default_jobs(conditions.threads),
            proof_budget: self.proof.get(),
            basis_finder: None,
            shard: None,
            build: BuildInfo {
                compiler: env!("LPBENCH_COMPILER"),
                commit: option_env!("LPBENCH_COMMIT"),
                is_optimised: env!("LPBENCH_PROFILE") == "release",
            },
        }
    }
}

/// The argument of every verb that verifies.
#[derive(clap::Args, Clone, Copy)]
pub struct ProofBudget {
    /// Time allowed to find each LP's exact outcome; 0 leaves that out [default: by the LP's size]
    #[arg(long, value_name = "T", value_parser = units::parse_time_or_zero)]
    proof_budget: Option<Duration>,
}

impl ProofBudget {
    pub fn get(self) -> Budget {
        Budget(self.proof_budget)
    }
}
