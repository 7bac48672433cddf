//! Which solves there are, in what order, and how many at once.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Mutex;

use anyhow::Result;
use lpbench_console::progress::Board;
use lpbench_console::{terminal, text};
use lpbench_results::{Instance, Run};
use rayon::prelude::*;

use crate::placement::Placement;
use crate::protocol::Iteration;
use crate::solvers::Solver;
use crate::{Audience, Runner, Staged, Task, interrupt};

/// A guess at the relative length of a solve: iterations grow with the rows, and each iteration
/// with the nonzeros.
pub fn expected_cost(instance: &Instance) -> u64 {
    (instance.nonzeros + instance.columns) as u64 * (instance.rows as u64 + 1)
}

/// Every solve, longest first, so that no core idles at the end. An instance's solvers take turns,
/// so that a slow spell of the machine falls on all of them alike.
pub fn tasks<'a>(
    models: &'a [Staged],
    solvers: &'a [Solver],
    repeats: u32,
    seed: u64,
) -> Vec<Task<'a>> {
    let mut models: Vec<_> = models.iter().filter(|model| model.instance.error.is_none()).collect();
    models.sort_by_key(|model| Reverse(expected_cost(&model.instance)));
    let mut tasks = Vec::new();
    for model in models {
        for repeat in 0..repeats {
            let task = |solver| Task { model, solver, repeat, seed: Solver::seed(solver, seed) };
            tasks.extend(solvers.iter().map(task));
        }
    }
    tasks
}

impl Runner<'_> {
    /// Starts the tasks in order, `jobs` at a time, and hands each run to `keep` as it finishes.
    /// Returns the runs in the tasks' order; after an interrupt, those that had finished.
    pub fn solve_all(
        &self,
        tasks: &[Task<'_>],
        jobs: usize,
        keep: impl Fn(&Run) -> Result<()> + Sync,
    ) -> Result<Vec<Run>> {
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(jobs.min(tasks.len()).max(1)).build()?;
        let board = Board::new("solving", tasks.len());
        let bar = &board.bar;
        let concurrency = Concurrency::default();
        let placement = Placement::new(jobs, self.conditions.threads);
        let solve = |(index, task): (usize, &Task<'_>)| {
            bar.set_message(text::printable(&task.model.instance.name));
            concurrency.enter(index);
            // Only a solve that lasts gets a line.
            let mut line = None;
            let mut show = |news: &[Iteration]| {
                let Some(latest) = news.last() else { return };
                let label = || format!("{} {}", task.model.instance.name, task.solver.label);
                let line = line.get_or_insert_with(|| board.add_line(&label(), latest.seconds));
                line.set_message(latest.summary());
            };
            let on_news = (!bar.is_hidden()).then_some(&mut show as _);
            let audience = Audience { on_news, wants_last_iterate: false };
            let run = self.solve_placed(*task, &placement, audience)?;
            let run = Run { concurrent: concurrency.leave(index), ..run };
            keep(&run)?;
            if !run.verified && run.repeat == 0 {
                bar.suspend(|| terminal::tell("warning", run.describe_failure()));
            }
            bar.inc(1);
            Ok((index, run))
        };
        // The first error stops the other solves, whose own errors then say nothing new.
        let attempt = |task| {
            let outcome = interrupt::unless_stopping(|| solve(task));
            outcome.inspect_err(|_: &anyhow::Error| interrupt::stop()).transpose()
        };
        // Unlike a parallel slice, the bridge hands out its items in order.
        let runs: Result<BTreeMap<_, _>> =
            pool.install(|| tasks.iter().enumerate().par_bridge().filter_map(attempt).collect());
        Ok(runs?.into_values().collect())
    }
}

/// For each solve under way, the most solves that have run at once since it began.
#[derive(Default)]
struct Concurrency(Mutex<BTreeMap<usize, usize>>);

impl Concurrency {
    fn enter(&self, task: usize) {
        let mut under_way = self.0.lock().expect("no holder panics");
        under_way.insert(task, 0);
        let now = under_way.len();
        under_way.values_mut().for_each(|most| *most = now.max(*most));
    }

    fn leave(&self, task: usize) -> usize {
        self.0.lock().expect("no holder panics").remove(&task).unwrap_or(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_solve_remembers_the_most_that_ran_beside_it() {
        let concurrency = Concurrency::default();
        concurrency.enter(0);
        concurrency.enter(1);
        assert_eq!(concurrency.leave(1), 2);
        assert_eq!(concurrency.leave(0), 2);
        concurrency.enter(2);
        assert_eq!(concurrency.leave(2), 1);
    }
}
