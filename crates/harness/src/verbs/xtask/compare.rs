//! `cargo xtask compare`: builds two revisions, and has them take turns.

use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use lpbench_revisions::{Builder, Repository, Revision};
use lpbench_runner::process::Guard;

use crate::arguments::comparison::Options;
use crate::publish;

const BUDGET: Duration = Duration::from_secs(100);

#[derive(clap::Args)]
#[command(
    override_usage = "cargo xtask compare BASE [HEAD] [FILE|FOLDER]... [OPTIONS]",
    after_help = "\
Examples:
  cargo xtask compare main
  cargo xtask compare v0.1.0 my-branch --solvers simplex --threshold 1% --budget 10m

Without a suite, instances or files, it takes NETLIB but for its largest LPs, with a time limit of 10s.
Exit codes: 0 no regression was found; 1 a regression; 2 an unknown revision, a failed build or bad usage."
)]
pub struct Arguments {
    /// The git revision from before the change
    base: String,
    /// The revision from after it [default: the working tree, with its uncommitted edits]
    head: Option<String>,
    #[command(flatten)]
    options: Options,
}

pub fn main(arguments: Arguments, repository: &Repository, guard: &Guard) -> Result<ExitCode> {
    let Arguments { base, head, mut options } = arguments;
    let base = Revision::Commit(repository.commit(&base)?);
    let head = match head.map(|name| (repository.commit(&name), name)) {
        Some((Ok(commit), _)) => Revision::Commit(commit),
        Some((Err(_), name)) if Path::new(&name).exists() => {
            options.lps.paths.insert(0, name.into());
            Revision::working_tree(repository)?
        }
        Some((Err(unknown), _)) => return Err(unknown),
        None => Revision::working_tree(repository)?,
    };
    let plan = options.plan(guard)?;
    let bench = options.bench(&plan, guard)?;
    let folder = options.report_folder("compare")?;
    let builder = Builder::new(repository, guard)?;
    let (base, head) = (builder.require(&base)?, builder.require(&head)?);

    let question = options.question(BUDGET);
    let sides = bench.sample(&base, &head, &question)?;
    sides.save(&folder)?;
    publish::comparison(&sides.compare(question.threshold).into(), Some(&folder))
}
