//! `lpbench run`: many LPs, several solvers, one report.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use lpbench_report::{Environment, Results, Settings};

use super::{BAD_INPUT, NOT_VERIFIED, SolveOptions, report};
use crate::cluster::{self, slurm::Submission};
use crate::folder::Lock;
use crate::journal::{Header, Journal};
use crate::presets::{self, Preset};
use crate::runner::guard::Guard;
use crate::runner::{Runner, Task, placement, schedule};
use crate::solvers::{Solver, peer};
use crate::suites::selection::{Choice, Selection};
use crate::{environment, interrupt, reference, suites, terminal, units};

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
  lpbench run --suite netlib --shard 2/8
  lpbench run my-models/ --slurm --partition cpu --exclusive")]
pub struct Arguments {
    #[command(flatten)]
    choice: Choice,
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
    let conditions = arguments.options.conditions(preset.time_limit.unwrap_or(DEFAULT_TIME_LIMIT));
    let seed = arguments.options.seed;
    let repeats = arguments.repeats.unwrap_or(preset.repeats);
    let cores_for_jobs = placement::default_jobs(conditions.threads);
    let jobs = arguments.jobs.or(preset.jobs).or(arguments.cluster.default_jobs());
    let jobs = jobs.map_or(cores_for_jobs, |jobs| jobs as usize);
    let out = arguments.cluster.out(arguments.out);
    let resume = arguments.resume || arguments.cluster.is_task();

    let guard = Guard::start()?;
    let solvers = choose_solvers(&arguments.solvers, preset, &guard)?;
    let Selection { suite, mut problems, mut notices } = arguments.choice.select_for(preset)?;
    let shards = arguments.cluster.narrow(&mut problems)?;
    if arguments.cluster.submits() {
        let (choice, problems, solvers, out) = (&arguments.choice, &*problems, &*solvers, &*out);
        return Submission {
            choice,
            problems,
            solvers,
            conditions,
            repeats,
            seed,
            jobs,
            out,
            resume,
        }
        .run(&arguments.cluster);
    }
    if !environment::is_optimised() {
        notices.push("This is a debug build of lpbench, so its times say little.".to_owned());
    }
    notices.extend(placement::notice(jobs, conditions.threads));
    let runner = Runner::new(&guard, conditions)?;
    let mut models = runner.stage_all(&problems)?;
    notices.extend(suites::notice_of_warnings(models.iter().map(|model| &model.instance)));
    let has_lp = models.iter().any(|model| model.instance.error.is_none());
    ensure!(has_lp || !shards.is_empty(), "there is no LP to solve");

    let settings = Settings {
        suite,
        solvers: solvers.iter().map(|solver| solver.label.clone()).collect(),
        repeats,
        time_limit: Some(conditions.time_limit.as_secs_f64()),
        memory_limit: conditions.memory_limit,
        seed,
        threads: conditions.threads,
        shards,
        notices,
        ..Settings::default()
    };
    let environment = environment::describe(jobs, &solvers);
    let header = Header::new(environment, settings.clone(), &solvers, &models)?;
    let _lock = Lock::take(&out)?;
    lpbench_report::check_folder(&out)?;
    let open = if resume { Journal::resume } else { Journal::start };
    let journal = open(&out, header)?;

    reference::prove_all(&mut models, arguments.options.proof, jobs, &guard)?;
    let tasks = schedule::plan(&models, &solvers, repeats, seed);
    let missing: Vec<Task<'_>> =
        tasks.iter().filter(|task| journal.run_of(task).is_none()).copied().collect();
    announce(missing.len(), tasks.len(), jobs);
    interrupt::catch();
    let solved = runner.solve_all(&missing, jobs, |run| journal.keep(run)).map_err(with_advice)?;

    let runs = tasks.iter().filter_map(|task| journal.run_of(task)).collect();
    let instances = models.iter().map(|model| model.instance.clone()).collect();
    let mut results = Results::new(journal.environment(), settings, instances, runs);
    results.note_missing_shards();
    results.settings.notices.extend(notice_of_moves(&results.environment));
    results.settings.notices.extend(journal.notice_of_version());
    reference::settle_disputes(&mut results, &models, arguments.options.proof, &guard);
    let mut supplement = || -> Result<()> {
        // Only this process's solves are known to have had this machine.
        if !solved.is_empty() {
            results.environment.alone = runner.rerun_alone(&missing, &solved)?;
        }
        if let Some(subject) = preset.subject {
            results.papers = subject.gather(&tasks, &guard, conditions)?;
        }
        Ok(())
    };
    let supplemented = if interrupt::is_stopping() { Ok(()) } else { supplement() };
    if interrupt::is_stopping() {
        return publish_partial(results, tasks.len(), &out);
    }
    supplemented
        .and_then(|()| report::publish(&results, &out))
        .and_then(|()| journal.finish(results.environment.alone.clone()))
        .map_err(with_advice)?;

    let wrong_claim = tasks
        .iter()
        .zip(&results.runs)
        .find(|(task, run)| task.solver.is_built_in && run.is_rejected());
    let wrong_claim = wrong_claim.map(|(_, run)| schedule::describe_failure(run));
    let has_bad_argument = problems.iter().zip(&models).any(|(problem, model)| {
        model.instance.error.is_some() && arguments.choice.names_file_of(problem)
    });
    if let Some(claim) = wrong_claim {
        terminal::tell("error", format!("a built-in solver made a false claim: {claim}"));
        return Ok(NOT_VERIFIED.into());
    }
    Ok(if has_bad_argument { BAD_INPUT.into() } else { ExitCode::SUCCESS })
}

fn choose_solvers(asked: &[String], preset: &Preset, guard: &Guard) -> Result<Vec<Solver>> {
    let specifications = if asked.is_empty() {
        preset.solvers.to_vec()
    } else {
        asked.iter().map(String::as_str).collect()
    };
    let mut solvers: Vec<Solver> = Vec::new();
    for specification in specifications {
        let solver = Solver::resolve(specification, guard)?;
        let is_new = solvers.iter().all(|other| other.label != solver.label);
        ensure!(is_new, "the solver `{}` is given twice", solver.label);
        solvers.push(solver);
    }
    if asked.is_empty() && preset.adds_peers {
        for peer in peer::all(guard.scratch())? {
            match Solver::of_peer(&peer, guard) {
                Ok(solver) => solvers.push(solver),
                Err(_) => {
                    terminal::tell("note", format!("{} is absent; see `lpbench list`", peer.name))
                }
            }
        }
    }
    Ok(solvers)
}

fn announce(missing: usize, planned: usize, jobs: usize) {
    if missing < planned {
        terminal::tell(
            "note",
            format!("{} of {planned} solves are in the journal", planned - missing),
        );
    }
    terminal::tell("note", format!("{missing} solves, {jobs} at a time"));
}

fn with_advice(error: anyhow::Error) -> anyhow::Error {
    anyhow!("{}; {KEPT}", terminal::causes(&error))
}

/// What a report must say of a run that was resumed on another kind of machine, or with other jobs.
fn notice_of_moves(first: &Environment) -> Option<String> {
    let show = |place: &Environment| {
        format!("{} ({} cores, {}, --jobs {})", place.cpu, place.cores, place.os, place.jobs)
    };
    let later = first.merged.iter().map(show).reduce(|all, next| format!("{all} and {next}"))?;
    let first = show(first);
    Some(format!(
        "This run began on {first} and was resumed on {later}, so its times are not all alike."
    ))
}

/// Reports what an interrupted run has finished. The signal then ends the process.
fn publish_partial(mut results: Results, planned: usize, out: &Path) -> Result<ExitCode> {
    let finished = results.runs.len();
    results.mark_partial(&format!("the run was interrupted after {finished} of {planned} solves"));
    // An earlier report is worth more than an empty one.
    if finished > 0 || !out.join("results.json").exists() {
        report::publish(&results, out).map_err(with_advice)?;
    }
    terminal::tell("note", format!("interrupted after {finished} of {planned} solves; {KEPT}"));
    Ok(NOT_VERIFIED.into())
}
