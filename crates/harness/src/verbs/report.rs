//! `lpbench report`: draws saved results again.

use std::path::{Path, PathBuf};

use anyhow::Result;
use lpbench_report::{Results, summary, write_report};

use crate::folder::Lock;
use crate::terminal;

#[derive(clap::Args)]
#[command(after_help = "\
Example:
  lpbench report monday/results.json tuesday/results.json --out both")]
pub struct Arguments {
    /// Files written by `lpbench run`
    #[arg(value_name = "RESULTS.json", required = true)]
    results: Vec<PathBuf>,
    /// The folder for the report
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn main(arguments: Arguments) -> Result<()> {
    let parts = arguments.results.iter().map(Results::load).collect::<Result<Vec<_>, _>>()?;
    let results = Results::merge(parts)?;
    let _lock = Lock::take(&arguments.out)?;
    publish(&results, &arguments.out)
}

/// Writes the report, and prints its summary.
pub fn publish(results: &Results, folder: &Path) -> Result<()> {
    write_report(results, folder)?;
    let page = folder.join("index.html");
    terminal::print(&format!("{}\nReport: {}\n", summary(results).trim_end(), page.display()))
}
