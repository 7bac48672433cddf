//! The arguments that spread a run over several machines.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use lpbench_console::units;
use lpbench_runner::Plan;
use lpbench_runner::cluster::shard::{self, Assignment, Shard};
use lpbench_runner::cluster::slurm;
use lpbench_suites::places;

const DEFAULT_SHARDS: u32 = 16;
const DEFAULT_RETRIES: u32 = 2;

#[derive(clap::Args)]
#[group(id = "cluster")]
#[command(next_help_heading = "More than one machine")]
pub struct Options {
    /// Solve only the I-th of N parts of the LPs, I from 1; `lpbench report` merges the parts
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Run the shards as a Slurm job array, wait for them, and merge them
    #[arg(long)]
    slurm: bool,
    /// The number of shards for Slurm, at most one for each LP [default: 16]
    #[arg(long, value_name = "N", requires = "slurm", value_parser = units::parse_count)]
    shards: Option<u32>,
    /// The Slurm partition
    #[arg(long, value_name = "NAME", requires = "slurm")]
    partition: Option<String>,
    /// The Slurm account to charge
    #[arg(long, value_name = "NAME", requires = "slurm")]
    account: Option<String>,
    /// Share no node with another job
    #[arg(long, requires = "slurm")]
    exclusive: bool,
    /// Times that a lost shard is submitted again [default: 2]
    #[arg(long, value_name = "N", requires = "slurm")]
    retries: Option<u32>,
    /// A further option for sbatch, such as --sbatch=--time=2:00:00; may be repeated
    #[arg(long, value_name = "OPTION", requires = "slurm", allow_hyphen_values = true)]
    sbatch: Vec<OsString>,
    /// Marks a task of the job array, which gets the submitter's arguments as they were typed
    #[arg(long, value_name = "DIR", hide = true, requires = "shard")]
    task_of: Option<PathBuf>,
}

impl Options {
    /// Whether this process hands the solves to Slurm.
    pub fn submits(&self) -> bool {
        self.slurm && !self.is_task()
    }

    /// Whether Slurm started this process. It then goes on from whatever its folder holds.
    pub fn is_task(&self) -> bool {
        self.task_of.is_some()
    }

    /// Under Slurm the cores at hand say nothing: they are the login node's, or other jobs' too.
    pub fn default_jobs(&self) -> Option<u32> {
        self.slurm.then_some(1)
    }

    /// The folder for this process's results.
    pub fn out(&self, asked: Option<PathBuf>) -> PathBuf {
        match (self.shard, &self.task_of, asked) {
            (Some(shard), Some(folder), _) => slurm::shard_folder(folder, shard.number),
            (.., Some(asked)) => asked,
            (Some(Shard { number, count }), ..) => places::default_shard_report(number, count),
            (None, ..) => places::default_report(),
        }
    }

    /// Keeps the problems of this process's shard.
    pub fn narrow(&self, plan: &mut Plan) -> Result<()> {
        let Some(shard) = self.shard else { return Ok(()) };
        ensure!(!self.submits(), "--slurm runs every shard; give --shards N in place of --shard");
        let assignment = match &self.task_of {
            Some(folder) => slurm::assignment(folder)?,
            None => Assignment::new(shard::survey(&plan.selection.problems)?, shard.count),
        };
        assignment.narrow(plan, shard.number)
    }

    pub fn slurm(&self) -> slurm::Options {
        let named = [
            self.partition.as_ref().map(|name| format!("--partition={name}")),
            self.account.as_ref().map(|name| format!("--account={name}")),
            self.exclusive.then(|| "--exclusive".to_owned()),
        ];
        let named = named.into_iter().flatten().map(OsString::from);
        slurm::Options {
            shards: self.shards.unwrap_or(DEFAULT_SHARDS),
            retries: self.retries.unwrap_or(DEFAULT_RETRIES),
            sbatch: named.chain(self.sbatch.iter().cloned()).collect(),
        }
    }
}
