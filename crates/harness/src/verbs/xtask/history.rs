//! `cargo xtask history`: time and work over commits.

use std::process::ExitCode;

use anyhow::{Result, ensure};
use lpbench_console::terminal;
use lpbench_report::compare::History;
use lpbench_revisions::history::{self, Step};
use lpbench_revisions::{Builder, Commit, Repository};
use lpbench_runner::process::Guard;

use crate::arguments::comparison::{Options, STEP_BUDGET};

#[derive(clap::Args)]
#[command(
    override_usage = "cargo xtask history RANGE [FILE|FOLDER]... [OPTIONS]",
    after_help = "\
Example:
  cargo xtask history v0.1.0..main --solvers simplex"
)]
pub struct Arguments {
    /// Commits as git names them, such as A..B, which here starts with A itself
    range: String,
    #[command(flatten)]
    options: Options,
}

pub fn main(arguments: Arguments, repository: &Repository, guard: &Guard) -> Result<ExitCode> {
    let Arguments { range, options } = arguments;
    let commits = history::commits(repository, &range)?;
    let plan = options.plan(guard)?;
    let bench = options.bench(&plan, guard)?;
    let folder = options.report_folder("history")?;
    let builder = Builder::new(repository, guard)?;
    let steps = history::measure(&commits, &bench, &builder, &options.question(STEP_BUDGET))?;
    ensure!(steps.iter().any(|step| matches!(step, Step::Start)), "no commit of `{range}` builds");

    let mut history = History::new(&range);
    for (Commit { id, subject, .. }, step) in commits.iter().zip(steps) {
        match step {
            Step::Unbuilt => history.push_unbuilt(id, subject),
            Step::Start => history.push_start(id, subject),
            Step::Compared(comparison) => history.push(id, subject, &comparison.into()),
        }
    }
    history.write(&folder)?;
    let page = folder.join("index.html");
    terminal::print(&format!("{}Report: {}\n", history.summary(), page.display()))?;
    Ok(ExitCode::SUCCESS)
}
