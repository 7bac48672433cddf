//! The arguments that compare, bisect and history share.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use lpbench_console::units;
use lpbench_revisions::{Bench, Question, Repository, Source};
use lpbench_runner::Plan;
use lpbench_runner::process::Guard;
use lpbench_runner::solvers::Solver;
use lpbench_suites::{Preselection, places};

use super::{Lps, SolveOptions};
use crate::registry::METHODS;

const DEFAULT_SET_TIME_LIMIT: Duration = Duration::from_secs(10);
const TIME_LIMIT: Duration = Duration::from_secs(300);
/// The default budget of a comparison that is one of many.
pub const STEP_BUDGET: Duration = Duration::from_secs(30);

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    pub lps: Lps,
    /// The repository's solvers: each a definition's .toml file or a NAME, and any :key=value
    #[arg(long, value_name = "SPEC,SPEC", value_delimiter = ',', default_value = "simplex,ipm")]
    solvers: Vec<String>,
    #[command(flatten)]
    pub threshold: Threshold,
    /// Time after which a comparison samples no more [default: 100s; 30s for bisect and history]
    #[arg(long, value_name = "T", value_parser = units::parse_time)]
    budget: Option<Duration>,
    /// The fewest pairs of runs on each LP, whatever the budget
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = units::parse_count)]
    repeats: u32,
    /// Solves side by side
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = units::parse_count)]
    jobs: u32,
    #[command(flatten)]
    solve: SolveOptions,
    /// The folder for the report [default: reports/latest/<the command's name>, or a folder in
    /// the cache if that would lie in the repository; none for saved results]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
}

impl Options {
    pub fn sources(&self, repository: &Repository, guard: &Guard) -> Result<Vec<Source>> {
        Source::resolve_all(&self.solvers, METHODS, repository, guard)
    }

    /// The plan for revisions. It knows only the solvers that need no build.
    pub fn plan_for(&self, sources: &[Source]) -> Result<Plan> {
        self.plan(sources.iter().filter_map(Source::installed).cloned().collect())
    }

    pub fn plan(&self, solvers: Vec<Solver>) -> Result<Plan> {
        let choice = self.lps.choice(self.solve.memory_limit);
        let time_limit = if choice.names_nothing() { DEFAULT_SET_TIME_LIMIT } else { TIME_LIMIT };
        let plan = self.solve.plan(choice.select(Preselection::Default)?, solvers, time_limit);
        plan.check_starts()?;
        Ok(Plan { repeats: self.repeats, jobs: self.jobs as usize, ..plan })
    }

    pub fn bench<'a>(&self, plan: &'a Plan, guard: &'a Guard) -> Result<Bench<'a>> {
        Bench::new(plan, self.lps.choice(self.solve.memory_limit).names_nothing(), guard)
    }

    pub fn question(&self, default_budget: Duration) -> Question {
        Question::new(self.threshold.share, self.budget.unwrap_or(default_budget), self.repeats)
    }

    /// The report's folder. Unasked, it lies in no repository but that of `cargo xtask`.
    pub fn report_folder(&self, verb: &str, repository: Option<&Repository>) -> PathBuf {
        let usual = places::default_report();
        let spared = repository.filter(|it| places::workspace().is_none() && it.holds(&usual));
        let parent = spared.map_or(usual, |it| places::cache().join("reports").join(it.key()));
        self.out.clone().unwrap_or(parent.join(verb))
    }
}

#[derive(clap::Args)]
pub struct Threshold {
    /// The least change that matters, such as 5% or 0.05
    #[arg(long = "threshold", value_name = "P", default_value = "3%", value_parser = units::parse_share)]
    pub share: f64,
}
