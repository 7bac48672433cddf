//! `lpbench bisect`: finds the commit that brought a wrong answer or a slowdown.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use lpbench_console::terminal;
use lpbench_report::compare::Comparison;
use lpbench_revisions::{Bisection, Builder, Commit, Repository};
use lpbench_runner::Lock;
use lpbench_runner::process::Guard;

use crate::arguments::comparison::{Options, STEP_BUDGET};
use crate::publish;

const NOT_FOUND: u8 = 1;

#[derive(clap::Args)]
#[command(
    override_usage = "lpbench bisect --repo DIR --solvers ./mine.toml GOOD BAD [FILE|FOLDER]... [OPTIONS]",
    after_help = "\
Examples:
  lpbench bisect --repo . --solvers ./mine.toml v1.0 main my-models/
  cargo xtask bisect v0.1.0 main --solvers ipm

Exit codes: 0 the commit was found; 1 BAD is no regression, or no one commit explains it; 2 bad usage."
)]
pub struct Arguments {
    /// A git revision without the fault
    good: String,
    /// A descendant of it with the fault
    bad: String,
    /// The git repository, which is only read
    #[arg(long, value_name = "DIR", default_value = ".")]
    repo: PathBuf,
    #[command(flatten)]
    options: Options,
}

pub fn main(arguments: Arguments) -> Result<ExitCode> {
    let Arguments { good, bad, repo, options } = arguments;
    let repository = Repository::open(&repo)?;
    let bisection = Bisection::new(&repository, &good, &bad)?;
    let guard = Guard::start()?;
    let sources = options.sources(&repository, &guard)?;
    let plan = options.plan_for(&sources)?;
    let folder = options.report_folder("bisect", Some(&repository));
    let _lock = Lock::take(&folder)?;
    let bench = options.bench(&plan, &guard)?;
    let builder = Builder::new(&repository, &sources, &guard)?;
    let question = options.question(STEP_BUDGET);

    let announce = |found| terminal::tell("note", Comparison::from(found).headline());
    let (sides, suspects) = bisection.run(&bench, &builder, &question, announce)?;
    sides.save(&folder)?;
    let publish = || publish::comparison(&sides.compare(question.threshold).into(), Some(&folder));
    if suspects.is_empty() {
        publish()?;
        terminal::print("There is nothing to bisect.\n")?;
        return Ok(NOT_FOUND.into());
    }
    terminal::print("\n")?;
    let is_confirmed = publish()? != ExitCode::SUCCESS;
    terminal::print(&conclusion(&suspects, is_confirmed))?;
    Ok(if is_confirmed { ExitCode::SUCCESS } else { NOT_FOUND.into() })
}

fn conclusion(suspects: &[Commit], is_confirmed: bool) -> String {
    let heading = match (is_confirmed, suspects.len()) {
        (true, 1) => "The first bad commit is",
        (true, _) => {
            "The first bad commit is one of these, of which only the last could be judged:"
        }
        (false, _) => {
            "The search ended here, but this change alone is not shown to be a regression:"
        }
    };
    let lines: String = suspects.iter().map(|c| format!("  {} {}\n", c.id, c.subject)).collect();
    format!("\n{heading}\n{lines}")
}
