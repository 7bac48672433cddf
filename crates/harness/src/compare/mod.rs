//! Has two builds take turns at the same LPs, under this binary's reader and verifier.
//!
//! The statistics are in `lpbench_report::compare`. Here is only what to run, and in what order.

mod options;
mod parting;
mod priority;
mod sampler;

use std::path::Path;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use lpbench_report::compare::{Comparison, mark_revision};
use lpbench_report::{Instance, Results, Settings};
use sha2::{Digest, Sha256};

pub use options::{Options, Threshold};

use crate::revisions::Build;
use crate::runner::guard::Guard;
use crate::runner::stage::Staged;
use crate::runner::{Conditions, Runner};
use crate::solvers::Solver;
use crate::suites::selection::Selection;
use crate::{environment, reference, terminal};

/// The default set is the LPs of NETLIB with at most this many rows × (nonzeros + columns). Each
/// takes well under a second, so that all can be sampled many times.
const LARGEST_BY_DEFAULT: usize = 50_000_000;
const DEFAULT_SET_TIME_LIMIT: Duration = Duration::from_secs(10);
const TIME_LIMIT: Duration = Duration::from_secs(300);

/// The LPs and solvers of a command, ready for any two builds.
pub struct Bench<'a> {
    guard: &'a Guard,
    runner: Runner<'a>,
    conditions: Conditions,
    models: Vec<Staged>,
    solvers: Vec<Solver>,
    settings: Settings,
    jobs: usize,
}

/// What one comparison should find out, and what it may spend on that.
#[derive(Clone, Debug)]
pub struct Question {
    /// The solvers and instances to run, by name; all of them if it is empty.
    pub only: Vec<(String, String)>,
    pub threshold: f64,
    pub budget: Duration,
    /// The rounds that every case gets, whatever the budget.
    pub rounds: u32,
    /// Whether to permute the LPs even if the sides agree on them as they are given.
    pub always_permutes: bool,
    /// Whether each instance needs a verdict, or only each solver.
    pub is_by_instance: bool,
}

impl Question {
    pub fn new(options: &Options, default_budget: Duration) -> Self {
        Question {
            only: Vec::new(),
            threshold: options.threshold.share,
            budget: options.budget.unwrap_or(default_budget),
            rounds: options.repeats,
            always_permutes: false,
            is_by_instance: true,
        }
    }
}

/// The raw results of one comparison.
pub struct Sides {
    pub base: Results,
    pub head: Results,
}

impl Sides {
    pub fn load(folder: &Path) -> Result<Self> {
        let [base, head] = ["base.json", "head.json"].map(|file| Results::load(folder.join(file)));
        Ok(Sides { base: base?, head: head? })
    }

    pub fn save(&self, folder: &Path) -> Result<()> {
        self.base.save(folder.join("base.json"))?;
        Ok(self.head.save(folder.join("head.json"))?)
    }

    pub fn judge(&self, threshold: f64) -> Comparison {
        Comparison::new(&self.base, &self.head, threshold)
    }
}

impl<'a> Bench<'a> {
    pub fn new(options: &Options, guard: &'a Guard) -> Result<Self> {
        let mut solvers: Vec<Solver> = Vec::new();
        for specification in &options.solvers {
            let solver = Solver::resolve(specification, guard)?;
            let is_new = solvers.iter().all(|other| other.label != solver.label);
            ensure!(is_new, "the solver `{}` is given twice", solver.label);
            solvers.push(solver);
        }
        let is_default_set = options.choice.names_nothing();
        let time_limit = if is_default_set { DEFAULT_SET_TIME_LIMIT } else { TIME_LIMIT };
        let conditions = options.solve.conditions(time_limit);
        let runner = Runner::new(guard, conditions)?;

        let Selection { suite, problems, mut notices } = options.choice.select(None)?;
        let mut models = runner.stage_all(&problems)?;
        for (problem, model) in problems.iter().zip(&models) {
            match &model.instance.error {
                Some(error) if options.choice.names_file_of(problem) => bail!("{error}"),
                Some(error) => notices.push(format!("Left out: {error}")),
                None => {}
            }
        }
        models.retain(|model| model.instance.error.is_none());
        if is_default_set {
            let all = models.len();
            let size = |lp: &Instance| lp.rows * (lp.nonzeros + lp.columns);
            models.retain(|model| size(&model.instance) <= LARGEST_BY_DEFAULT);
            let (kept, suite) = (models.len(), suite.as_deref().unwrap_or_default());
            let note =
                format!("taking the {kept} smallest of {all} LPs; --suite {suite} takes all");
            terminal::tell("note", note);
        }
        ensure!(!models.is_empty(), "there is no LP to solve");

        let settings = Settings {
            suite,
            solvers: solvers.iter().map(|solver| solver.label.clone()).collect(),
            repeats: options.repeats,
            time_limit: Some(conditions.time_limit.as_secs_f64()),
            memory_limit: conditions.memory_limit,
            seed: options.solve.seed,
            threads: conditions.threads,
            notices,
            ..Settings::default()
        };
        let jobs = options.jobs as usize;
        reference::prove_all(&mut models, options.solve.proof, jobs, guard)?;
        Ok(Bench { guard, runner, conditions, models, solvers, settings, jobs })
    }

    pub fn compare(&self, base: &Build, head: &Build, question: &Question) -> Result<Sides> {
        sampler::Sampler::new(self, base, head, question)?.run()
    }

    /// The seed of a solver's first round; each further round adds one.
    pub fn first_seed(&self, label: &str) -> u64 {
        let solver = self.solvers.iter().find(|solver| solver.label == label);
        solver.map_or(self.settings.seed, |solver| solver.seed(self.settings.seed))
    }

    /// Stands for all that the samples of two given builds depend on.
    pub fn digest(&self, question: &Question) -> String {
        let machine = environment::describe(self.jobs, &self.solvers);
        let machine = (machine.cpu, machine.cores, machine.os, machine.jobs, machine.versions);
        let lps: Vec<_> = self.models.iter().map(|model| &model.instance).collect();
        let effort = (question.budget, question.rounds);
        digest(&serde_json::json!([machine, self.settings, lps, effort]).to_string())
    }

    /// A side's results, as yet without runs.
    fn blank_results(&self, build: &Build) -> Results {
        let mut environment = environment::describe(self.jobs, &self.solvers);
        environment.compiler = build.compiler.clone();
        environment.commit = Some(build.commit.clone());
        let instances = self.models.iter().map(|model| model.instance.clone()).collect();
        let mut results = Results::new(environment, self.settings.clone(), instances, Vec::new());
        mark_revision(&mut results, &build.name);
        results
    }
}

/// A short name for a text, fit for a folder.
pub fn digest(text: &str) -> String {
    Sha256::digest(text)[..6].iter().map(|byte| format!("{byte:02x}")).collect()
}
