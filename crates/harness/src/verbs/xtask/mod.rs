//! The verbs that need a git checkout, to which `cargo xtask` passes its arguments.

mod bisect;
mod compare;
mod history;

use std::process::ExitCode;

use anyhow::Result;
use lpbench_revisions::Repository;
use lpbench_runner::process::Guard;

#[derive(clap::Subcommand)]
pub enum Verb {
    /// Say whether a revision made a solver wrong or slower, and why
    Compare(compare::Arguments),
    /// Find the commit that brought a wrong answer or a slowdown
    Bisect(bisect::Arguments),
    /// Plot time and work over commits, and mark the steps
    History(history::Arguments),
}

pub fn main(verb: Verb) -> Result<ExitCode> {
    let (repository, guard) = (Repository::open()?, Guard::start()?);
    match verb {
        Verb::Compare(arguments) => compare::main(arguments, &repository, &guard),
        Verb::Bisect(arguments) => bisect::main(arguments, &repository, &guard),
        Verb::History(arguments) => history::main(arguments, &repository, &guard),
    }
}
