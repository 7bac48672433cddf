//! `lpbench run`: many LPs, several solvers, one report.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use lpbench_report::{Results, Run, Settings};

use super::{BAD_INPUT, NOT_VERIFIED, SolveOptions, report};
use crate::presets::{self, Preset};
use crate::runner::guard::Guard;
use crate::runner::{Runner, placement, schedule};
use crate::solvers::{Solver, peer};
use crate::suites::selection::{Choice, Selection};
use crate::{environment, places, suites, terminal, units};

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(300);

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lpbench run
  lpbench run my-models/ --time-limit 10m --out my-report
  lpbench run --instances afiro,pilot87 --solvers simplex,simplex:presolve=off,clp
  lpbench run --preset peers --suite kennington
  lpbench run --preset book --out book-report")]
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
}

pub fn main(arguments: Arguments) -> Result<ExitCode> {
    let preset = arguments.preset.as_deref().map_or(Ok(&presets::DEFAULT), presets::find)?;
    let conditions = arguments.options.conditions(preset.time_limit.unwrap_or(DEFAULT_TIME_LIMIT));
    let seed = arguments.options.seed;
    let repeats = arguments.repeats.unwrap_or(preset.repeats);
    let cores_for_jobs = placement::default_jobs(conditions.threads);
    let jobs = arguments.jobs.or(preset.jobs).map_or(cores_for_jobs, |jobs| jobs as usize);
    let out = arguments.out.unwrap_or_else(places::default_report);

    let guard = Guard::start()?;
    let solvers = choose_solvers(&arguments.solvers, preset, &guard)?;
    let Selection { suite, problems, mut notices } = arguments.choice.select_for(preset)?;
    if !environment::is_optimised() {
        notices.push("This is a debug build of lpbench, so its times say little.".to_owned());
    }
    notices.extend(placement::notice(jobs, conditions.threads));
    let runner = Runner::new(&guard, conditions)?;
    let models = runner.stage_all(&problems)?;
    notices.extend(suites::notice_of_warnings(models.iter().map(|model| &model.instance)));
    let tasks = schedule::plan(&models, &solvers, repeats, seed);
    ensure!(!tasks.is_empty(), "there is no LP to solve");
    check_writable(&out)?;

    let mut environment = environment::describe(jobs, &solvers);
    terminal::tell("note", format!("{} solves, {jobs} at a time", tasks.len()));
    let runs = runner.solve_all(&tasks, jobs)?;
    environment.alone = runner.rerun_alone(&tasks, &runs)?;
    let is_wrong = |run: &Run| run.status.is_claim() && !run.verified;
    let wrong_claim =
        tasks.iter().zip(&runs).find(|(task, run)| task.solver.is_built_in && is_wrong(run));
    let wrong_claim = wrong_claim.map(|(_, run)| schedule::describe_failure(run));
    let has_bad_argument = problems.iter().zip(&models).any(|(problem, model)| {
        model.instance.error.is_some() && arguments.choice.names_file_of(problem)
    });

    let settings = Settings {
        suite,
        solvers: solvers.iter().map(|solver| solver.label.clone()).collect(),
        repeats,
        time_limit: Some(conditions.time_limit.as_secs_f64()),
        memory_limit: conditions.memory_limit,
        seed,
        threads: conditions.threads,
        notices,
        ..Settings::default()
    };
    let papers = preset.subject.map(|subject| subject.gather(&tasks, &guard, conditions));
    let papers = papers.transpose()?.unwrap_or_default();
    let instances = models.into_iter().map(|model| model.instance).collect();
    let results = Results { papers, ..Results::new(environment, settings, instances, runs) };
    report::publish(&results, &out)?;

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

/// Finds out before the solves, and not after them, whether their results can be kept.
fn check_writable(folder: &Path) -> Result<()> {
    (std::fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder).map(drop)))
        .with_context(|| format!("cannot write to {}", folder.display()))
}
