//! `lpbench report`: draws saved results again.

use std::path::{Path, PathBuf};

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
    let parts = arguments.results.iter().map(|path| load(path));
    let results = Results::merge(parts.collect::<Result<Vec<_>>>()?)?;
    let _lock = Lock::take(&arguments.out)?;
    publish::results(&results, &arguments.out)
}

/// The results in a file, or in a report's folder.
pub fn load(path: &Path) -> Result<Results> {
    Ok(Results::load(if path.is_dir() { path.join("results.json") } else { path.to_owned() })?)
}
