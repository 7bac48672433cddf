//! `lpbench run`: many LPs, several solvers, one report.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Result, anyhow};
use lpbench_console::{terminal, units};
use lpbench_results::Results;
use lpbench_runner::cluster::slurm::{self, Collected, Queue};
use lpbench_runner::process::Guard;
use lpbench_runner::solvers::Solver;
use lpbench_runner::{Benchmark, Lock, Plan, interrupt};

use crate::arguments::{Lps, SolveOptions, cluster};
use crate::papers::Subject;
use crate::presets::{self, Preset};
use crate::publish::{self, BAD_INPUT, NOT_VERIFIED};
use crate::registry::METHODS;

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(300);
const KEPT: &str = "the finished solves are in the journal, and --resume goes on from there";

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lpbench run
  lpbench run my-models/ --time-limit 10m --out my-report
  lpbench run my-models/ --time-limit 10m --out my-report --resume
  lpbench run --instances afiro,pilot87 --solvers simplex,simplex:presolve=off,clp
  lpbench run --preset peers --suite kennington
  lpbench run --preset book --out book-report
  lpbench run --preset resolve --seed 7
  lpbench run --suite netlib --shard 2/8
  lpbench run my-models/ --slurm --partition cpu --exclusive")]
pub struct Arguments {
    #[command(flatten)]
    lps: Lps,
    /// A named set of these arguments; `lpbench list` shows them
    #[arg(long, value_name = "NAME")]
    preset: Option<String>,
    /// Each NAME or NAME:key=value:key=value [default: simplex,ipm]
    #[arg(long, value_name = "SPEC,SPEC", value_delimiter = ',')]
    solvers: Vec<String>,
    /// Solves side by side [default: the physical cores, divided by --threads]
    #[arg(long, value_name = "N", value_parser = units::parse_count)]
    jobs: Option<u32>,
    /// Times that each solve is measured [default: 3]
    #[arg(long, value_name = "N", value_parser = units::parse_count)]
    repeats: Option<u32>,
    #[command(flatten)]
    options: SolveOptions,
    /// The folder for the report [default: reports/latest]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Go on with the folder's run, solving only what its journal lacks
    #[arg(long)]
    resume: bool,
    #[command(flatten)]
    cluster: cluster::Options,
}

pub fn main(arguments: Arguments) -> Result<ExitCode> {
    let preset = arguments.preset.as_deref().map_or(Ok(&presets::DEFAULT), presets::find)?;
    let guard = Guard::start()?;
    let plan = arguments.plan(preset, &guard)?;
    let Arguments { out, resume, cluster, .. } = arguments;
    let (out, resume) = (cluster.out(out), resume || cluster.is_task());
    if cluster.submits() {
        run_on_slurm(&plan, &cluster.slurm(), &out, resume)
    } else {
        run_here(&plan, preset.subject, &out, resume, &guard)
    }
}

impl Arguments {
    /// An argument overrides the preset, and the preset the default.
    fn plan(&self, preset: &Preset, guard: &Guard) -> Result<Plan> {
        let solvers = match self.solvers.as_slice() {
            [] => preset.solvers(guard)?,
            asked => Solver::resolve_all(asked, METHODS, guard)?,
        };
        let selection = self.lps.choice(self.options.memory_limit).select(preset.lps)?;
        let time_limit = preset.time_limit.unwrap_or(DEFAULT_TIME_LIMIT);
        let mut plan = self.options.plan(selection, solvers, time_limit);
        plan.repeats = self.repeats.unwrap_or(preset.repeats);
        if let Some(jobs) = self.jobs.or(preset.jobs).or(self.cluster.default_jobs()) {
            plan.jobs = jobs as usize;
        }
        plan.basis_finder = preset.basis_finder(guard)?;
        plan.check_starts()?;
        self.cluster.narrow(&mut plan)?;
        Ok(plan)
    }
}

fn run_here(
    plan: &Plan,
    subject: Option<Subject>,
    out: &Path,
    resume: bool,
    guard: &Guard,
) -> Result<ExitCode> {
    let mut benchmark = Benchmark::new(plan, guard)?;
    let _lock = claim(out)?;
    benchmark.change_lps()?;
    let journal = benchmark.open_journal(out, resume)?;
    benchmark.prove()?;
    let mut results = benchmark.measure(&journal).map_err(with_advice)?;
    if let Some(subject) = subject {
        let gather = || subject.gather(&benchmark.tasks(), &results.runs, guard, plan.conditions);
        results.papers =
            interrupt::unless_stopping(gather).map_err(with_advice)?.unwrap_or_default();
    }
    if interrupt::is_stopping() {
        return publish_partial(results, benchmark.tasks().len(), out);
    }
    publish::results(&results, out)
        .and_then(|()| journal.finish(results.environment.alone.clone()))
        .map_err(with_advice)?;
    Ok(exit_code(plan, &results, None))
}

fn run_on_slurm(
    plan: &Plan,
    options: &slurm::Options,
    out: &Path,
    resume: bool,
) -> Result<ExitCode> {
    let queue = Queue::open(&options.sbatch)?;
    let _lock = claim(out)?;
    let Collected { results, shortfall } = slurm::run(plan, &queue, options, out, resume)?;
    publish::results(&results, out)?;
    Ok(exit_code(plan, &results, shortfall))
}

/// Makes sure, before any solve, that the report can be written.
fn claim(out: &Path) -> Result<Lock> {
    let lock = Lock::take(out)?;
    lpbench_report::check_folder(out)?;
    Ok(lock)
}

fn exit_code(plan: &Plan, results: &Results, shortfall: Option<String>) -> ExitCode {
    let false_claim = (plan.false_claim(results))
        .map(|run| format!("a built-in solver made a false claim: {}", run.describe_failure()));
    if let Some(fault) = false_claim.or(shortfall) {
        terminal::tell("error", fault);
        return NOT_VERIFIED.into();
    }
    if plan.has_unreadable_argument(results) { BAD_INPUT.into() } else { ExitCode::SUCCESS }
}

fn with_advice(error: anyhow::Error) -> anyhow::Error {
    anyhow!("{}; {KEPT}", terminal::causes(&error))
}

/// Reports what an interrupted run has finished. The signal then ends the process.
fn publish_partial(mut results: Results, planned: usize, out: &Path) -> Result<ExitCode> {
    let finished = results.runs.len();
    results.mark_partial(&format!("the run was interrupted after {finished} of {planned} solves"));
    // An earlier report is worth more than an empty one.
    if finished > 0 || !out.join("results.json").exists() {
        publish::results(&results, out).map_err(with_advice)?;
    }
    terminal::tell("note", format!("interrupted after {finished} of {planned} solves; {KEPT}"));
    Ok(NOT_VERIFIED.into())
}
