//! `lpbench report`: draws saved results again.

use std::path::PathBuf;

use anyhow::Result;
use lpbench_results::Results;
use lpbench_runner::Lock;

use crate::publish;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lpbench report reports/shard-* --out whole
  lpbench report monday/results.json tuesday/results.json --out both")]
pub struct Arguments {
    /// Files written by `lpbench run`, or their folders
    #[arg(value_name = "RESULTS.json", required = true)]
    results: Vec<PathBuf>,
    /// The folder for the report
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn main(arguments: Arguments) -> Result<()> {
    let load = |path: &PathBuf| {
        Results::load(if path.is_dir() { path.join("results.json") } else { path.clone() })
    };
    let results =
        Results::merge(arguments.results.iter().map(load).collect::<Result<Vec<_>, _>>()?)?;
    let _lock = Lock::take(&arguments.out)?;
    publish::results(&results, &arguments.out)
}
