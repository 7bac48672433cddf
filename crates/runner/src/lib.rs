//! Times LP solvers in child processes, on one machine or through Slurm, and verifies their answers.
//!
//! A [`Plan`] says what to run. A [`Benchmark`] carries it out here, and [`cluster::slurm`] on a
//! cluster. A [`Runner`] does one solve.
//!
//! The binary that uses this crate is also its child processes. It must pass its verbs `child`,
//! `adapter`, `prove` and `guard` on to [`child`], [`reference::child`] and [`process::guard`].

#[cfg(not(unix))]
compile_error!("lpbench supervises solvers through Unix process groups; on Windows, use WSL");

// The operating system.
mod cpu_name;
pub mod interrupt;
pub mod lock;
mod machine;
pub mod out_of_memory;
pub mod process;
// One solve.
pub mod child;
mod limits;
mod once;
mod plain;
pub mod proof;
pub mod protocol;
pub mod reference;
mod runner;
pub mod solvers;
mod stage;
mod start_up;
mod task;
mod verification;
// Many solves.
mod alone;
mod benchmark;
pub mod cluster;
mod fingerprint;
mod placement;
mod plan;
mod resolve;
mod schedule;

pub use benchmark::Benchmark;
pub use lock::Lock;
pub use placement::default_jobs;
pub use plan::{BuildInfo, Plan};
pub use runner::Runner;
pub use stage::Staged;
pub use task::{Audience, Conditions, Outcome, Task};
