//! Solves with presolve off, of the LPs that presolve solved outright.

use anyhow::Result;
use lpbench_results::Run;
use lpbench_runner::process::Guard;
use lpbench_runner::solvers::Solver;
use lpbench_runner::{Conditions, Runner, Task};

use crate::registry::METHODS;

/// Solves again each of `tasks` that `runs` show to have needed no iteration after presolve.
pub fn solve(
    tasks: &[Task<'_>],
    runs: &[Run],
    guard: &Guard,
    conditions: Conditions,
) -> Result<Vec<Run>> {
    let presolved: Vec<&Run> = runs.iter().filter(|run| run.is_solved_by_presolve()).collect();
    let is_presolved = |task: &Task<'_>| {
        let (instance, solver) = (&task.model.instance.name, &task.solver.label);
        presolved.iter().any(|run| run.instance == *instance && run.solver == *solver)
    };
    let runner = Runner::new(guard, conditions)?;
    let again = |task: &Task<'_>| {
        let options = task.solver.label.split(':').filter(|part| !part.starts_with("presolve="));
        let label = Vec::from_iter(options.chain(["presolve=off"])).join(":");
        let solver = &Solver::resolve(&label, METHODS, guard)?;
        Ok(runner.solve(Task { solver, ..*task })?.run)
    };
    let chosen = tasks.iter().filter(|t| t.repeat == 0 && t.solver.is_built_in && is_presolved(t));
    chosen.map(again).collect()
}
