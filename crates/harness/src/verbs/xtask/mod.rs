//! The verbs that need a git checkout, to which `cargo xtask` passes its arguments.

mod bisect;
mod compare;
mod history;
mod suspects;

use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;

use crate::revisions::Repository;
use crate::runner::guard::Guard;

/// The default budget of a comparison that is one of many.
const STEP_BUDGET: Duration = Duration::from_secs(30);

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
