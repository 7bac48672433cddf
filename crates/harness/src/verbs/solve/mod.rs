//! `lpbench solve`: one LP, one solver, one verified answer.

mod exact;
mod show;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Result, ensure};
use lpbench_model::{Model, verify};
use lpbench_report::Instance;

use super::{NOT_VERIFIED, SolveOptions};
use crate::diagnosis::{Diagnosis, Ranges};
use crate::input::{self, Limits};
use crate::original::Original;
use crate::reference::{self, Subject};
use crate::runner::guard::Guard;
use crate::runner::{Conditions, Outcome, Runner, Task};
use crate::solvers::Solver;
use crate::suites::files;
use crate::{output, solution, terminal};
use show::Solved;

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(24 * 3600);

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lpbench solve model.mps
  lpbench solve model.mps.gz --solver ipm:presolve=off --trace
  lpbench solve model.lp --solution answer.csv
  lpbench solve model.lp --exact
  xz -dc model.mps.xz | lpbench solve - --json --time-limit 90s")]
pub struct Arguments {
    /// An MPS or LP file, plain, gzip or bzip2; or - for standard input
    file: PathBuf,
    /// NAME or NAME:key=value:key=value; `lpbench list` shows them
    #[arg(long, value_name = "SPEC", default_value = "simplex")]
    solver: String,
    /// Solve in rational arithmetic, and give the optimum as a fraction
    #[arg(long, conflicts_with_all = ["solver", "trace", "proof_budget", "seed", "threads"])]
    exact: bool,
    /// Print the whole answer, with its vectors, as JSON
    #[arg(long)]
    json: bool,
    /// Write names, values, duals and reduced costs: as .csv, .json or else text; - prints them
    #[arg(long, value_name = "FILE", visible_alias = "out")]
    solution: Option<PathBuf>,
    /// Add a record for each iteration
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    options: SolveOptions,
    #[command(flatten)]
    limits: Limits,
}

pub fn main(arguments: Arguments) -> Result<ExitCode> {
    let Arguments { file, json, solution, trace, .. } = &arguments;
    let prints_solution = solution.as_deref().is_some_and(input::is_standard);
    ensure!(!(prints_solution && *json), "--json and `--solution -` both want standard output");
    if let Some(path) = solution {
        output::check(path, file)?;
    }
    let guard = Guard::start()?;
    let solver = Solver::resolve(&arguments.solver, &guard)?;

    let (model, original) = arguments.limits.read_and_warn(file)?;
    let ranges = Ranges::new(&model);
    ranges.warnings().for_each(|warning| terminal::tell("warning", warning));
    let (outcome, exact_objective) = if arguments.exact {
        exact::solve(
            &files::short_name(file),
            &model.lp,
            &original,
            arguments.conditions(),
            &guard,
        )?
    } else {
        (solve_and_verify(&arguments, &solver, &model, &original, &guard)?, None)
    };
    let verified = outcome.run.verified;
    let diagnosis =
        if verified { Diagnosis::new(&model, &outcome.solution) } else { Diagnosis::default() };
    let solved = Solved { model: &model, outcome, exact_objective, ranges, diagnosis };

    if *json {
        terminal::print(&solved.as_json(*trace)?)?;
    } else if !prints_solution {
        terminal::print(&solved.as_text())?;
    }
    if let Some(path) = solution {
        output::write(path, &solved.as_file(path)?)?;
    }
    Ok(if verified { ExitCode::SUCCESS } else { NOT_VERIFIED.into() })
}

impl Arguments {
    fn conditions(&self) -> Conditions {
        Conditions { trace: self.trace, ..self.options.conditions(DEFAULT_TIME_LIMIT) }
    }
}

fn solve_and_verify(
    arguments: &Arguments,
    solver: &Solver,
    model: &Model,
    original: &Original,
    guard: &Guard,
) -> Result<Outcome> {
    let Arguments { file, trace, options, .. } = arguments;
    let runner = Runner::new(guard, arguments.conditions())?;
    let mut instance = Instance { name: files::short_name(file), ..Instance::default() };
    let budget = options.proof.for_lp(&model.lp);
    if let Some(truth) = reference::prove(Subject::Decimals(original), budget, guard) {
        instance.set_exact(truth);
    }
    let staged = runner.stage(&model.lp, instance)?;
    let task = Task { model: &staged, solver, repeat: 0, seed: solver.seed(options.seed) };
    let mut outcome = runner.solve(task)?;
    if let Some(reason) = &mut outcome.run.reason {
        let worst = verify(&model.lp, &outcome.solution, None).worst;
        *reason = solution::with_name(reason, model, worst);
    }
    if *trace && outcome.trace.is_empty() && !solver.is_built_in {
        terminal::tell("note", format!("{} gives no trace", solver.name));
    }
    Ok(outcome)
}
