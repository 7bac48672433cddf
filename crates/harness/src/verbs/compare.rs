//! `lpbench compare`: the verdict on two solvers, two git revisions or two saved runs.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use clap::ArgGroup;
use lpbench_report::compare::Comparison;
use lpbench_revisions::{Bench, Build, Builder, Repository, Revision, Sides};
use lpbench_runner::Lock;
use lpbench_runner::process::Guard;
use lpbench_runner::solvers::Solver;

use super::report::load;
use crate::arguments::comparison::Options;
use crate::publish;
use crate::registry::METHODS;

const BUDGET: Duration = Duration::from_secs(100);

/// The arguments that mean nothing for saved results.
#[rustfmt::skip]
const FOR_SOLVING: [&str; 14] = [
    "suite", "instances", "offline", "max_size", "max_line_length", "solvers", "budget", "repeats",
    "jobs", "time_limit", "memory_limit", "seed", "threads", "proof_budget",
];

#[derive(clap::Args)]
#[command(
    group(ArgGroup::new("sides").args(["repo", "base"])),
    group(ArgGroup::new("solving").args(FOR_SOLVING).multiple(true).requires("sides")),
    override_usage = "\
lpbench compare --base SPEC --head SPEC [FILE|FOLDER]... [OPTIONS]
       lpbench compare --repo DIR --solvers ./mine.toml BASE [HEAD] [FILE|FOLDER]... [OPTIONS]
       lpbench compare BASE.json HEAD.json [--threshold P] [--out DIR]",
    after_help = "\
Examples:
  lpbench compare --base ipm --head ipm:presolve=off
  lpbench compare --base old/mine.toml --head new/mine.toml my-models/
  lpbench compare --repo . --solvers ./mine.toml main
  cargo xtask compare v0.1.0 my-branch --solvers simplex --threshold 1% --budget 10m
  lpbench compare monday/ tuesday/results.json --out verdict

BASE and HEAD are git revisions. Without HEAD, the head is the working tree with its edits.
Without a suite, instances or files, it takes NETLIB but for its largest LPs, with a time limit of 10s.
Exit codes: 0 no regression was found; 1 a regression; 2 an unknown revision, a failed build, bad input or usage."
)]
pub struct Arguments {
    /// The solver to compare against: a NAME or a definition's .toml file, and any :key=value
    #[arg(long, value_name = "SPEC", requires = "head", conflicts_with = "solvers")]
    base: Option<String>,
    /// The solver to judge
    #[arg(long, value_name = "SPEC", requires = "base", conflicts_with_all = ["repo", "solvers"])]
    head: Option<String>,
    /// Compare two revisions of this git repository, which is only read
    #[arg(long, value_name = "DIR")]
    repo: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
}

pub fn main(Arguments { base, head, repo, options }: Arguments) -> Result<ExitCode> {
    match (repo, base.zip(head)) {
        (Some(repo), _) => of_revisions(&Repository::open(&repo)?, options),
        (None, Some((base, head))) => of_solvers(base.trim(), head.trim(), &options),
        (None, None) => of_saved_results(&options),
    }
}

fn of_solvers(base: &str, head: &str, options: &Options) -> Result<ExitCode> {
    let guard = Guard::start()?;
    let resolve = |specification| Solver::resolve(specification, METHODS, &guard);
    let (ours, theirs) = (resolve(base)?, resolve(head)?);
    let plan = options.plan(vec![ours.clone(), theirs.clone()])?;
    let folder = options.report_folder("compare", None);
    let _lock = Lock::take(&folder)?;
    let bench = options.bench(&plan, &guard)?;
    take_turns(&bench, Build::of_solvers([(base, ours), (head, theirs)]), options, &folder)
}

fn of_revisions(repository: &Repository, mut options: Options) -> Result<ExitCode> {
    let (base, head) = take_revisions(&mut options.lps.paths, repository)?;
    let guard = Guard::start()?;
    let sources = options.sources(repository, &guard)?;
    let plan = options.plan_for(&sources)?;
    let folder = options.report_folder("compare", Some(repository));
    let _lock = Lock::take(&folder)?;
    let bench = options.bench(&plan, &guard)?;
    let builder = Builder::new(repository, &sources, &guard)?;
    take_turns(&bench, [builder.require(&base)?, builder.require(&head)?], &options, &folder)
}

/// Takes BASE and HEAD from the front of `words`, and leaves the LPs.
fn take_revisions(
    words: &mut Vec<PathBuf>,
    repository: &Repository,
) -> Result<(Revision, Revision)> {
    ensure!(!words.is_empty(), "name the git revision to compare against, such as `main`");
    let commit = |name: &Path| repository.commit(&name.to_string_lossy()).map(Revision::Commit);
    let base = commit(&words.remove(0))?;
    let head = match words.first().map(|name| commit(name)) {
        Some(Ok(head)) => {
            words.remove(0);
            head
        }
        Some(Err(unknown)) if !words[0].exists() => return Err(unknown),
        _ => Revision::working_tree(repository)?,
    };
    Ok((base, head))
}

fn take_turns(
    bench: &Bench,
    [base, head]: [Build; 2],
    options: &Options,
    folder: &Path,
) -> Result<ExitCode> {
    let question = options.question(BUDGET);
    let sides = bench.sample(&base, &head, &question)?;
    sides.save(folder)?;
    publish::comparison(&sides.compare(question.threshold).into(), Some(folder))
}

fn of_saved_results(options: &Options) -> Result<ExitCode> {
    let [base, head] = match &options.lps.paths[..] {
        [base, head] => [base.clone(), head.clone()],
        [folder] if folder.is_dir() => ["base.json", "head.json"].map(|file| folder.join(file)),
        _ => bail!(
            "name two saved results, two solvers with --base and --head, or a repository with \
             --repo; `lpbench compare --help` has examples"
        ),
    };
    let sides = Sides { base: load(&base)?, head: load(&head)? };
    let mut comparison = Comparison::from(sides.compare(options.threshold.share));
    let is_unnamed = sides.base.environment.commit.is_none() && !comparison.interleaved;
    if comparison.base == comparison.head || is_unnamed {
        comparison.base = base.display().to_string();
        comparison.head = head.display().to_string();
    }
    let _lock = options.out.as_deref().map(Lock::take).transpose()?;
    publish::comparison(&comparison, options.out.as_deref())
}
