//! The LPs of a command, ready for any two builds.

use anyhow::{Result, bail, ensure};
use lpbench_console::terminal;
use lpbench_results::compare::mark_revision;
use lpbench_results::{Instance, Results, Settings};
use lpbench_runner::process::Guard;
use lpbench_runner::solvers::Solver;
use lpbench_runner::{Plan, Runner, Staged, reference};
use lpbench_suites::checksum;

use crate::build::Origin;
use crate::rivals::Rival;
use crate::{Build, Question};

/// The default set is the LPs of NETLIB with at most this many rows × (nonzeros + columns). Each
/// takes well under a second, so that all can be sampled many times.
const LARGEST_BY_DEFAULT: usize = 50_000_000;

/// A plan whose LPs are read. The solvers that run are the builds', and not the plan's.
pub struct Bench<'a> {
    pub(crate) plan: &'a Plan,
    pub(crate) guard: &'a Guard,
    pub(crate) runner: Runner<'a>,
    pub(crate) models: Vec<Staged>,
    settings: Settings,
}

impl<'a> Bench<'a> {
    /// The default set leaves out the plan's largest LPs.
    pub fn new(plan: &'a Plan, is_default_set: bool, guard: &'a Guard) -> Result<Self> {
        let runner = Runner::new(guard, plan.conditions)?;
        let (problems, mut settings) = (&plan.selection.problems, plan.settings());
        let mut models = Staged::all(problems, guard)?;
        for (problem, model) in problems.iter().zip(&models) {
            match &model.instance.error {
                Some(error) if problem.is_named => bail!("{error}"),
                Some(error) => settings.notices.push(format!("Left out: {error}")),
                None => {}
            }
        }
        models.retain(|model| model.instance.error.is_none());
        if is_default_set {
            let all = models.len();
            let size = |lp: &Instance| lp.rows * (lp.nonzeros + lp.columns);
            models.retain(|model| size(&model.instance) <= LARGEST_BY_DEFAULT);
            let (kept, suite) = (models.len(), settings.suite.as_deref().unwrap_or_default());
            let note =
                format!("taking the {kept} smallest of {all} LPs; --suite {suite} takes all");
            terminal::tell("note", note);
        }
        ensure!(!models.is_empty(), "there is no LP to solve");

        reference::prove_all(&mut models, plan.proof_budget, plan.jobs, guard)?;
        Ok(Bench { plan, guard, runner, models, settings })
    }

    /// The seed of a solver's first round; each further round adds one.
    pub(crate) fn first_seed(&self, solver: &Solver) -> u64 {
        solver.seed(self.plan.seed)
    }

    /// Stands for all that the samples of two given builds depend on.
    pub(crate) fn digest(&self, question: &Question) -> String {
        let machine = self.plan.environment();
        let machine = (machine.cpu, machine.cores, machine.os, machine.jobs, machine.versions);
        let lps: Vec<_> = self.models.iter().map(|model| &model.instance).collect();
        let effort = (question.budget, question.rounds);
        checksum::short(&serde_json::json!([machine, self.settings, lps, effort]).to_string(), 12)
    }

    /// A side's results, as yet without runs.
    pub(crate) fn blank_results(&self, build: &Build) -> Results {
        let (mut environment, mut settings) = (self.plan.environment(), self.settings.clone());
        environment.versions = Solver::versions(&build.solvers);
        settings.solvers = build.solvers.iter().map(|solver| solver.label.clone()).collect();
        settings.notices.extend(build.notices.iter().cloned());
        let instances = self.models.iter().map(|model| model.instance.clone()).collect();
        let mut results = Results::new(environment, settings, instances, Vec::new());
        match build.origin.clone() {
            Origin::Revision { commit, compiler } => {
                results.environment.commit = Some(commit);
                results.environment.compiler = compiler;
            }
            Origin::Specification(specification) => {
                let solver = &build.solvers[0];
                let (name, first_seed) = (solver.name.clone(), self.first_seed(solver));
                Rival { specification, name, first_seed }.put_on(&mut results);
            }
        }
        mark_revision(&mut results, &build.name);
        results
    }
}
