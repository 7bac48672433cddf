//! `lpbench history`: time and work over commits.

use std::path::PathBuf;

use anyhow::{Result, bail};
use lpbench_console::terminal;
use lpbench_report::compare::History;
use lpbench_revisions::history::{self, Step};
use lpbench_revisions::{Builder, Commit, Repository};
use lpbench_runner::Lock;
use lpbench_runner::process::Guard;

use crate::arguments::comparison::{Options, STEP_BUDGET};

#[derive(clap::Args)]
#[command(
    override_usage = "lpbench history --repo DIR --solvers ./mine.toml RANGE [FILE|FOLDER]... [OPTIONS]",
    after_help = "\
Examples:
  lpbench history --repo . --solvers ./mine.toml v1.0..main my-models/
  cargo xtask history v0.1.0..main --solvers simplex"
)]
pub struct Arguments {
    /// Commits as git names them, such as A..B, which here starts with A itself
    range: String,
    /// The git repository, which is only read
    #[arg(long, value_name = "DIR", default_value = ".")]
    repo: PathBuf,
    #[command(flatten)]
    options: Options,
}

pub fn main(arguments: Arguments) -> Result<()> {
    let Arguments { range, repo, options } = arguments;
    let repository = Repository::open(&repo)?;
    let commits = history::commits(&repository, &range)?;
    let guard = Guard::start()?;
    let sources = options.sources(&repository, &guard)?;
    let plan = options.plan_for(&sources)?;
    let folder = options.report_folder("history", Some(&repository));
    let _lock = Lock::take(&folder)?;
    let bench = options.bench(&plan, &guard)?;
    let builder = Builder::new(&repository, &sources, &guard)?;
    let steps = history::measure(&commits, &bench, &builder, &options.question(STEP_BUDGET))?;
    if let Some(Step::Unbuilt(complaint)) = steps.last()
        && steps.iter().all(|step| matches!(step, Step::Unbuilt(_)))
    {
        bail!("no commit of `{range}` builds; the last one says:\n{complaint}");
    }

    let mut history = History::new(&range);
    for (Commit { id, subject, .. }, step) in commits.iter().zip(steps) {
        match step {
            Step::Unbuilt(_) => history.push_unbuilt(id, subject),
            Step::Start => history.push_start(id, subject),
            Step::Compared(comparison) => history.push(id, subject, &comparison.into()),
        }
    }
    history.write(&folder)?;
    let page = folder.join("index.html");
    terminal::print(&format!("{}Report: {}\n", history.summary(), page.display()))
}
