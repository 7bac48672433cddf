//! A plan, carried out on this machine.

use std::path::Path;

use anyhow::{Result, ensure};
use lpbench_console::terminal;
use lpbench_results::journal::Journal;
use lpbench_results::{Results, Settings};

use crate::process::Guard;
use crate::{
    Plan, Runner, Staged, Task, fingerprint, interrupt, placement, reference, resolve, schedule,
};

/// A plan whose LPs are read.
pub struct Benchmark<'a> {
    plan: &'a Plan,
    guard: &'a Guard,
    runner: Runner<'a>,
    models: Vec<Staged>,
    settings: Settings,
}

impl<'a> Benchmark<'a> {
    pub fn new(plan: &'a Plan, guard: &'a Guard) -> Result<Self> {
        let runner = Runner::new(guard, plan.conditions)?;
        let models = Staged::all(&plan.selection.problems, guard)?;
        let has_lp = models.iter().any(|model| model.instance.error.is_none());
        ensure!(has_lp || plan.shard.is_some(), "there is no LP to solve");

        let mut settings = plan.settings();
        let debug_build = "This is a debug build of lpbench, so its times say little.";
        settings.notices.extend((!plan.build.is_optimised).then(|| debug_build.to_owned()));
        settings.notices.extend(placement::notice(plan.jobs, plan.conditions.threads));
        settings.notices.extend(notice_of_warnings(&models));
        Ok(Benchmark { plan, guard, runner, models, settings })
    }

    /// Puts changed LPs in the place of those that were read, if the plan asks for that.
    pub fn change_lps(&mut self) -> Result<()> {
        if let Some(solver) = &self.plan.basis_finder {
            let originals = std::mem::take(&mut self.models);
            self.models = resolve::change_all(originals, solver, self.plan, self.guard)?;
        }
        Ok(())
    }

    /// The caller must hold the folder's [lock](crate::Lock).
    pub fn open_journal(&self, folder: &Path, resume: bool) -> Result<Journal> {
        let header = fingerprint::journal_header(self.plan, self.settings.clone(), &self.models)?;
        if resume { Journal::resume(folder, header) } else { Journal::start(folder, header) }
    }

    /// Finds the exact outcomes that the budget allows.
    pub fn prove(&mut self) -> Result<()> {
        reference::prove_all(&mut self.models, self.plan.proof_budget, self.plan.jobs, self.guard)
    }

    /// Every solve of the plan.
    pub fn tasks(&self) -> Vec<Task<'_>> {
        schedule::tasks(&self.models, &self.plan.solvers, self.plan.repeats, self.plan.seed)
    }

    /// Does the solves that the journal lacks. After an interrupt, the results hold those done.
    pub fn measure(&self, journal: &Journal) -> Result<Results> {
        let Plan { jobs, proof_budget, .. } = *self.plan;
        let run_of = |task: &Task<'_>| {
            journal.run_of(&task.model.instance.name, &task.solver.label, task.repeat)
        };
        let tasks = self.tasks();
        let missing = Vec::from_iter(tasks.iter().copied().filter(|task| run_of(task).is_none()));
        announce(missing.len(), tasks.len(), jobs);
        interrupt::catch();
        let solved = self.runner.solve_all(&missing, jobs, |run| journal.keep(run))?;

        let runs = tasks.iter().filter_map(run_of).collect();
        let instances = self.models.iter().map(|model| model.instance.clone()).collect();
        let mut results =
            Results::new(journal.environment(), self.settings.clone(), instances, runs);
        results.note_missing_shards();
        results.settings.notices.extend(journal.notices());
        reference::settle_disputes(&mut results, &self.models, proof_budget, self.guard);

        self.runner.record_start_ups(&self.plan.solvers, &mut results)?;

        // Only this process's solves are known to have had this machine.
        if !solved.is_empty()
            && let Some(alone) =
                interrupt::unless_stopping(|| self.runner.rerun_alone(&missing, &solved))?
        {
            results.environment.alone = alone;
        }
        Ok(results)
    }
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

/// What a report must say of the LPs that were not read just as they stand, such as relaxed ones.
fn notice_of_warnings(models: &[Staged]) -> Option<String> {
    let mut warnings = models.iter().filter_map(|lp| lp.instance.warnings().into_iter().next());
    let first = warnings.next()?;
    Some(match warnings.count() {
        0 => format!("One LP was read with a warning: {first}."),
        more => format!(
            "{} LPs were read with warnings, which results.json lists. The first is {first}.",
            more + 1
        ),
    })
}
