//! `lpbench compare`: the verdict on two saved results.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use lpbench_report::compare::Comparison;
use lpbench_results::Results;

use crate::arguments::comparison::Threshold;
use crate::publish;

#[derive(clap::Args)]
#[command(after_help = "\
Example:
  lpbench compare monday/results.json tuesday/results.json --out verdict

To compare two git revisions, with far less noise, use `cargo xtask compare`.
Exit codes: 0 no regression was found; 1 a regression; 2 bad input or usage.")]
pub struct Arguments {
    /// The results from before the change
    #[arg(value_name = "BASE.json")]
    base: PathBuf,
    /// The results from after it
    #[arg(value_name = "HEAD.json")]
    head: PathBuf,
    #[command(flatten)]
    threshold: Threshold,
    /// Also write the verdict as HTML, JSON and Markdown into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn main(arguments: Arguments) -> Result<ExitCode> {
    let (base, head) = (Results::load(&arguments.base)?, Results::load(&arguments.head)?);
    let mut comparison = Comparison::new(&base, &head, arguments.threshold.share);
    if comparison.base == comparison.head || base.environment.commit.is_none() {
        comparison.base = arguments.base.display().to_string();
        comparison.head = arguments.head.display().to_string();
    }
    publish::comparison(&comparison, arguments.out.as_deref())
}
