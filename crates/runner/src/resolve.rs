//! Puts changed LPs in the place of each LP, each with the original's optimal basis to start from.
//!
//! The originals are solved once, before anything is timed, so every warm solver gets one basis.

use std::collections::HashSet;

use anyhow::{Result, ensure};
use lpbench_console::{progress, text};
use lpbench_model::{BasisStatus, Status};
use lpbench_results::{Instance, Modification, Run};
use lpbench_suites::changes;
use rayon::prelude::*;

use crate::process::Guard;
use crate::protocol::model_file;
use crate::solvers::Solver;
use crate::{Outcome, Plan, Runner, Staged, Task};

/// The changed LPs, in the order of `originals`. One without an optimum keeps its place.
pub fn change_all(
    originals: Vec<Staged>,
    solver: &Solver,
    plan: &Plan,
    guard: &Guard,
) -> Result<Vec<Staged>> {
    let runner = Runner::new(guard, plan.conditions)?;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(plan.jobs).build()?;
    let bar = progress::bar("changing", originals.len());
    let change = |original: Staged| {
        if original.instance.error.is_some() {
            return Ok(vec![original]);
        }
        let task = Task { model: &original, solver, repeat: 0, seed: solver.seed(plan.seed) };
        let changed = changes_of(&original, &runner.solve(task)?, plan.seed, guard)?;
        let _ = std::fs::remove_file(original.path());
        bar.inc(1);
        Ok(changed)
    };
    let changed: Result<Vec<_>> = pool.install(|| originals.into_par_iter().map(change).collect());
    let changed: Vec<Staged> = changed?.into_iter().flatten().collect();
    drop(bar);

    let mut names = HashSet::new();
    for Instance { name, .. } in changed.iter().map(|model| &model.instance) {
        ensure!(names.insert(name), "{} names both an LP and a changed one", text::quoted(name));
    }
    Ok(changed)
}

fn changes_of(
    original: &Staged,
    outcome: &Outcome,
    seed: u64,
    guard: &Guard,
) -> Result<Vec<Staged>> {
    let Outcome { run, solution, .. } = outcome;
    if !run.has_verified_basis() {
        return Ok(vec![left_out(original.instance.clone(), lack_of_basis(run))]);
    }
    let lp = model_file::read(original.path())?;
    let stage = |kind| {
        let instance = original.instance.after(kind);
        let mut staged = match changes::apply(kind, &lp, &solution.x, seed) {
            Ok(changed) => Staged::new(&changed, instance, guard)?,
            Err(cause) => return Ok(left_out(instance, cause.to_string())),
        };
        // So a merge tells apart the changes that two seeds make.
        staged.instance.sha256 = staged.checksum()?;
        staged.start = solution.basis.clone();
        if let Some(start) = &mut staged.start {
            start.rows.resize(staged.instance.rows, BasisStatus::Basic);
        }
        Ok(staged)
    };
    Modification::ALL.into_iter().map(stage).collect()
}

fn lack_of_basis(run: &Run) -> String {
    let cause = match run.status {
        _ if !run.is_solved() => run.describe_failure(),
        Status::Optimal => format!("{} gave none", run.solver),
        status => format!("the LP is {status}"),
    };
    format!("there is no optimal basis to start from: {cause}")
}

fn left_out(mut instance: Instance, reason: String) -> Staged {
    instance.mark_left_out();
    Staged::failed(instance, reason)
}
