//! One run on several machines: its split into shards, and their passage through Slurm.

mod folder;
mod queue;
pub mod shard;
pub mod slurm;
mod watch;

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use lpbench_report::Split;

use crate::suites::Problem;
use crate::{places, units};
use folder::Folder;
use shard::{Plan, Shard};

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

    /// The folder for this process's results. Shards do not overwrite each other by default.
    pub fn out(&self, asked: Option<PathBuf>) -> PathBuf {
        match (self.shard, &self.task_of, asked) {
            (Some(shard), Some(folder), _) => Folder::at(folder).of_shard(shard.number),
            (.., Some(asked)) => asked,
            (Some(Shard { number, count }), ..) => {
                places::default_report().with_file_name(format!("shard-{number}-of-{count}"))
            }
            (None, ..) => places::default_report(),
        }
    }

    /// Keeps the problems of this process's shard, and returns what its results must say of that.
    pub fn narrow(&self, problems: &mut Vec<Problem>) -> Result<Vec<Split>> {
        let Some(shard) = self.shard else { return Ok(Vec::new()) };
        ensure!(!self.submits(), "--slurm runs every shard; give --shards N in place of --shard");
        let plan = match &self.task_of {
            Some(folder) => Folder::at(folder).order()?.plan,
            None => Plan::new(shard::survey(problems)?, shard.count),
        };
        plan.narrow(problems, shard.number)?;
        Ok(vec![plan.split(shard.number)])
    }
}
