//! Runs a few solves again with nothing beside them, to measure what running side by side cost.
//!
//! The distortion is the geometric mean of their best time side by side over their best time alone.
//! The reruns are short, so they understate what large LPs suffer from sharing memory.

use std::collections::BTreeMap;

use anyhow::Result;
use lpbench_results::{Rerun, Run};

use crate::placement::Placement;
use crate::{Audience, Runner, Task};

const MOST_RERUNS: usize = 6;
/// The reruns may take this share of the time of all solves, or else [`LEAST_BUDGET`] seconds.
const BUDGET_SHARE: f64 = 0.02;
const LEAST_BUDGET: f64 = 0.1;

impl Runner<'_> {
    /// Call it when no other solve is under way. A solve is repeated as often as it was in `runs`,
    /// since the best of more samples would be shorter for that reason alone.
    pub fn rerun_alone(&self, tasks: &[Task<'_>], runs: &[Run]) -> Result<Vec<Rerun>> {
        let placement = Placement::new(1, self.conditions.threads);
        let mut reruns = Vec::new();
        for beside in choose(runs) {
            let Run { instance, solver, .. } = beside[0];
            let same = tasks.iter().filter(|task| {
                task.model.instance.name == *instance && task.solver.label == *solver
            });
            let alone = same
                .take(beside.len())
                .map(|task| self.solve_placed(*task, &placement, Audience::default()));
            let alone = alone.collect::<Result<Vec<_>>>()?;
            if alone.len() == beside.len() && alone.iter().all(Run::is_solved) {
                reruns.push(Rerun {
                    instance: instance.clone(),
                    solver: solver.clone(),
                    beside: beside.iter().map(|run| run.seconds).collect(),
                    alone: alone.iter().map(|run| run.seconds).collect(),
                });
            }
        }
        Ok(reruns)
    }
}

/// The repeats of the solves to run again: the longest that the budget allows, whose times are the
/// least noisy. The cost is counted in CPU time where that is known, so that the choice does not
/// favour the solves that happened to be disturbed.
fn choose(runs: &[Run]) -> Vec<Vec<&Run>> {
    let seconds = |run: &Run| run.cpu_seconds.map_or(run.seconds, |cpu| cpu.min(run.seconds));
    let cost = |repeats: &[&Run]| repeats.iter().copied().map(seconds).sum::<f64>();
    let mut cells = BTreeMap::<_, Vec<&Run>>::new();
    for run in runs {
        cells.entry((&run.instance, &run.solver)).or_default().push(run);
    }
    let mut cells: Vec<_> = cells.into_values().collect();
    cells.retain(|repeats| repeats.iter().all(|run| run.is_solved() && run.concurrent > 1));
    cells.sort_by(|a, b| cost(a).total_cmp(&cost(b)));

    let budget = (BUDGET_SHARE * runs.iter().map(seconds).sum::<f64>()).max(LEAST_BUDGET);
    let mut windows =
        (1..=cells.len()).rev().map(|end| &cells[end.saturating_sub(MOST_RERUNS)..end]);
    let is_affordable =
        |window: &&[Vec<&Run>]| window.iter().map(|c| cost(c)).sum::<f64>() <= budget;
    windows.find(is_affordable).unwrap_or_default().to_vec()
}

#[cfg(test)]
mod tests {
    use lpbench_model::Status;

    use super::*;

    #[test]
    fn the_longest_affordable_solves_that_had_company_are_chosen() {
        let run = |name: &str, seconds, concurrent, verified| Run {
            seconds,
            concurrent,
            verified,
            ..Run::new(name, "ipm", Status::Optimal)
        };
        let mut runs: Vec<_> = (1..=8).map(|n| run(&n.to_string(), n.into(), 2, true)).collect();
        runs.extend([run("lone", 4.5, 1, true), run("wrong", 4.5, 2, false)]);
        assert!(choose(&runs).is_empty());
        // The budget is now 28.9 s, and 2 + … + 7 = 27.
        runs.push(run("long", 1400.0, 2, true));
        let names: Vec<_> = choose(&runs).iter().map(|cell| cell[0].instance.as_str()).collect();
        assert_eq!(names, ["2", "3", "4", "5", "6", "7"]);
    }
}
