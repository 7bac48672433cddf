//! The arguments that compare, bisect and history share.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};

use crate::suites::selection::Choice;
use crate::verbs::SolveOptions;
use crate::{places, units};

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    pub choice: Choice,
    /// Each NAME or NAME:key=value:key=value
    #[arg(long, value_name = "SPEC,SPEC", value_delimiter = ',', default_value = "simplex,ipm")]
    pub solvers: Vec<String>,
    #[command(flatten)]
    pub threshold: Threshold,
    /// Time after which a comparison samples no more [default: 100s; 30s for bisect and history]
    #[arg(long, value_name = "T", value_parser = units::parse_time)]
    pub budget: Option<Duration>,
    /// The fewest pairs of runs on each LP, whatever the budget
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = units::parse_count)]
    pub repeats: u32,
    /// Solves side by side
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = units::parse_count)]
    pub jobs: u32,
    #[command(flatten)]
    pub solve: SolveOptions,
    /// The folder for the report [default: reports/latest/<the command's name>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Options {
    /// The report's folder. It is tried now, so that no build or solve is wasted.
    pub fn report_folder(&self, verb: &str) -> Result<PathBuf> {
        let folder = self.out.clone().unwrap_or_else(|| places::default_report().join(verb));
        (std::fs::create_dir_all(&folder).and_then(|()| tempfile::tempfile_in(&folder)))
            .with_context(|| format!("cannot write to {}", folder.display()))?;
        Ok(folder)
    }
}

#[derive(clap::Args)]
pub struct Threshold {
    /// The least change that matters, such as 5% or 0.05
    #[arg(long = "threshold", value_name = "P", default_value = "3%", value_parser = units::parse_share)]
    pub share: f64,
}
