//! All that a run's arguments come to.

use anyhow::{Result, bail};
use lpbench_results::{Environment, Results, Run, Settings, Split};
use lpbench_suites::Selection;

use crate::solvers::Solver;
use crate::{Conditions, machine, reference};

/// Which solvers meet which LPs, how often, and under what conditions.
pub struct Plan {
    pub selection: Selection,
    pub solvers: Vec<Solver>,
    pub conditions: Conditions,
    pub repeats: u32,
    pub seed: u64,
    /// Solves side by side.
    pub jobs: usize,
    pub proof_budget: reference::Budget,
    /// If there is one, this solver finds each LP's basis, and changed LPs take that LP's place.
    pub basis_finder: Option<Solver>,
    /// The shard to which `selection` is narrowed, if it is.
    pub shard: Option<Split>,
    pub build: BuildInfo,
}

/// How the running binary was made.
#[derive(Clone, Copy)]
pub struct BuildInfo {
    pub compiler: &'static str,
    pub commit: Option<&'static str>,
    pub is_optimised: bool,
}

impl Plan {
    /// Refuses a warm solver that would have no basis to start from.
    pub fn check_starts(&self) -> Result<()> {
        match self.solvers.iter().find(|solver| solver.is_warm() && self.basis_finder.is_none()) {
            Some(Solver { label, .. }) => {
                bail!(
                    "{label} needs a basis to start from, which only `run --preset resolve` gives"
                )
            }
            None => Ok(()),
        }
    }

    pub fn settings(&self) -> Settings {
        Settings {
            suite: self.selection.suite.clone(),
            solvers: self.solvers.iter().map(|solver| solver.label.clone()).collect(),
            repeats: self.repeats,
            time_limit: Some(self.conditions.time_limit.as_secs_f64()),
            memory_limit: self.conditions.memory_limit,
            seed: self.seed,
            threads: self.conditions.threads,
            shards: Vec::from_iter(self.shard.clone()),
            notices: self.selection.notices.clone(),
            ..Settings::default()
        }
    }

    pub fn environment(&self) -> Environment {
        Environment {
            compiler: self.build.compiler.to_owned(),
            commit: self.build.commit.map(str::to_owned),
            jobs: self.jobs,
            versions: Solver::versions(&self.solvers),
            ..machine::describe()
        }
    }

    /// The first claim of a built-in solver that the verifier rejected.
    pub fn false_claim<'a>(&self, results: &'a Results) -> Option<&'a Run> {
        let is_built_in =
            |run: &Run| self.solvers.iter().any(|s| s.is_built_in && s.label == run.solver);
        results.runs.iter().find(|run| run.is_rejected() && is_built_in(run))
    }

    /// Whether a file that the user named could not be read.
    pub fn has_unreadable_argument(&self, results: &Results) -> bool {
        let unreadable =
            results.instances.iter().filter(|lp| lp.error.is_some() && !lp.is_left_out());
        let mut named = self.selection.problems.iter().filter(|problem| problem.is_named);
        named.any(|problem| unreadable.clone().any(|lp| lp.name == problem.instance.name))
    }
}
