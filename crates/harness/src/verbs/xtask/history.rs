//! `cargo xtask history`: time and work over commits.

use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use lpbench_report::compare::History;

use super::STEP_BUDGET;
use crate::compare::{Bench, Options, Question, Sides};
use crate::revisions::{Build, Builder, Repository, Revision};
use crate::runner::guard::Guard;
use crate::terminal;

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
    let mut commits = (repository.log(&["--first-parent"], &[&range]))
        .with_context(|| format!("unknown revision in `{range}`"))?;
    ensure!(!commits.is_empty(), "there is no commit in `{range}`");
    // The first commit can be a step only against the one before it. A shallow clone may lack that.
    if let Some(Ok(start)) = commits[0].parents.first().map(|parent| repository.commit(parent)) {
        commits.insert(0, start);
    }

    let bench = Bench::new(&options, guard)?;
    let folder = options.report_folder("history")?;
    let builder = Builder::new(repository, guard)?;
    let question = Question::new(&options, STEP_BUDGET);
    let shelf = builder.results_folder().join(bench.digest(&question));

    let mut history = History::new(&range);
    let mut previous: Option<Build> = None;
    for commit in commits {
        let Ok(build) = builder.build(&Revision::Commit(commit.clone()))? else {
            terminal::tell("warning", format!("{commit} does not build"));
            history.push_unbuilt(&commit.id, &commit.subject);
            continue;
        };
        let Some(before) = previous.replace(build.clone()) else {
            history.push_start(&commit.id, &commit.subject);
            continue;
        };
        let kept = shelf.join(format!("{}-after-{}", commit.id, before.commit));
        let sides = if let Ok(sides) = Sides::load(&kept) {
            terminal::tell("note", format!("reusing the results of {commit}"));
            sides
        } else {
            terminal::tell("note", format!("measuring {commit}"));
            let sides = bench.compare(&before, &build, &question)?;
            sides.save(&kept)?;
            sides
        };
        history.push(&commit.id, &commit.subject, &sides.judge(question.threshold));
    }
    ensure!(previous.is_some(), "no commit of `{range}` builds");

    history.write(&folder)?;
    let page = folder.join("index.html");
    terminal::print(&format!("{}Report: {}\n", history.summary(), page.display()))?;
    Ok(ExitCode::SUCCESS)
}
