//! `lpbench solve`: one LP, one solver, one verified answer.

mod bases;
mod live;
mod show;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Result, bail};
use lpbench_console::{progress, terminal};
use lpbench_diagnosis::{Diagnosis, Ranges, names};
use lpbench_model::{Basis, Model, Status};
use lpbench_results::Instance;
use lpbench_runner::process::Guard;
use lpbench_runner::protocol::Iteration;
use lpbench_runner::reference::{self, Subject};
use lpbench_runner::solvers::Solver;
use lpbench_runner::{Audience, Conditions, Outcome, Runner, Staged, Task, interrupt};
use lpbench_suites::original::Original;
use lpbench_suites::{input, short_name};

use crate::arguments::{ReadLimits, SolveOptions};
use crate::output;
use crate::publish::{self, NOT_VERIFIED};
use crate::registry::METHODS;
use bases::BasisFiles;
use live::Live;
use show::Solved;

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(24 * 3600);

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lpbench solve model.mps
  lpbench solve model.mps.gz --solver ipm:presolve=off --trace
  lpbench solve model.lp --solution answer.csv
  lpbench solve model.lp --exact
  lpbench solve monday.mps --basis-out plan.bas
  lpbench solve tuesday.mps --basis-in plan.bas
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
    #[command(flatten)]
    bases: BasisFiles,
    /// Add a record for each iteration
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    options: SolveOptions,
    #[command(flatten)]
    limits: ReadLimits,
}

pub fn main(arguments: Arguments) -> Result<ExitCode> {
    let Arguments { file, json, solution, bases, trace, .. } = &arguments;
    let printers = arguments.printers();
    if let [first, second, ..] = printers[..] {
        bail!("{first} and {second} both want standard output");
    }
    if let Some(path) = solution {
        output::check(path, file)?;
    }
    bases.check(file, solution.as_deref())?;
    let guard = Guard::start()?;
    let mut solver = Solver::resolve(&arguments.solver, METHODS, &guard)?;
    bases.prepare(&mut solver)?;

    let limits = arguments.limits.get(arguments.options.memory_limit);
    publish::blame_lack_of_memory_on(file);
    let (mut model, original) = limits.read_and_warn(file)?;
    let start = bases.read(&mut model, limits)?;
    let ranges = Ranges::new(&model);
    ranges.warnings().for_each(|warning| terminal::tell("warning", warning));
    let (outcome, exact_objective) = if arguments.exact {
        let _clock = progress::line("solving");
        reference::solve(&short_name(file), &model.lp, &original, arguments.conditions(), &guard)?
    } else {
        (solve_and_verify(&arguments, &solver, &model, &original, start, &guard)?, None)
    };
    let verified = outcome.run.verified;
    let diagnosis =
        if verified { Diagnosis::new(&model, &outcome.solution) } else { Diagnosis::default() };
    let start_up = if outcome.run.is_whole_process() && outcome.run.status.is_claim() {
        Runner::new(&guard, arguments.conditions())?.measure_start_up(&solver)?
    } else {
        None
    };
    let solved = Solved { model: &model, outcome, exact_objective, start_up, ranges, diagnosis };

    if *json {
        terminal::print(&solved.as_json(*trace)?)?;
    } else if printers.is_empty() {
        terminal::print(&solved.as_text())?;
    }
    if let Some(path) = solution {
        output::write(path, &solved.as_file(path)?)?;
    }
    let is_whole = bases.write(&model, &solved.outcome)?;
    Ok(if verified && is_whole { ExitCode::SUCCESS } else { NOT_VERIFIED.into() })
}

impl Arguments {
    /// The arguments that ask for standard output in place of the short answer.
    fn printers(&self) -> Vec<&'static str> {
        let prints = |path: &Option<PathBuf>| path.as_deref().is_some_and(input::is_standard);
        let printers = [
            self.json.then_some("--json"),
            prints(&self.solution).then_some("`--solution -`"),
            prints(&self.bases.basis_out).then_some("`--basis-out -`"),
        ];
        printers.into_iter().flatten().collect()
    }

    fn conditions(&self) -> Conditions {
        Conditions { trace: self.trace, ..self.options.conditions(DEFAULT_TIME_LIMIT) }
    }
}

fn solve_and_verify(
    arguments: &Arguments,
    solver: &Solver,
    model: &Model,
    original: &Original,
    start: Option<Basis>,
    guard: &Guard,
) -> Result<Outcome> {
    let Arguments { file, trace, options, .. } = arguments;
    let runner = Runner::new(guard, arguments.conditions())?;
    let mut instance = Instance { name: short_name(file), ..Instance::default() };
    let budget = options.proof.get().for_lp(&model.lp);
    let clock = progress::line("proving");
    if let Some(truth) = reference::prove(Subject::Decimals(original), budget, guard) {
        instance.set_exact(truth);
    }
    drop(clock);
    let mut staged = Staged::new(&model.lp, instance, guard)?;
    staged.start = start;
    let task = Task { model: &staged, solver, repeat: 0, seed: solver.seed(options.seed) };
    interrupt::catch_one_interrupt();
    let mut live = Live::start(*trace && arguments.printers().is_empty());
    let has_audience = live.has_audience();
    let mut show = |news: &[Iteration]| live.show(news);
    let on_news = has_audience.then_some(&mut show as _);
    let mut outcome = runner.solve_before(task, Audience { on_news, wants_last_iterate: true })?;
    live.finish(&outcome.trace)?;
    if outcome.run.status == Status::Cancelled {
        outcome.run.reason.get_or_insert("Ctrl-C stopped it, and this is its last iterate".into());
    }
    if let Some(reason) = &mut outcome.run.reason {
        *reason = names::with_name(reason, model, outcome.worst);
    }
    if *trace && outcome.trace.is_empty() && !solver.is_built_in {
        terminal::tell("note", format!("{} gives no trace", solver.name));
    }
    Ok(outcome)
}
