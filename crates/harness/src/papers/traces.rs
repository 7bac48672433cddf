//! Traced solves, for the convergence plots.

use std::time::Duration;

use anyhow::Result;
use lpbench_console::text::rounded;
use lpbench_results::Trace;
use lpbench_runner::process::Guard;
use lpbench_runner::protocol::Iteration;
use lpbench_runner::{Conditions, Runner, Task};

/// The LPs to trace. If the run has none of them, its smallest is traced.
const PREFERRED: [&str; 2] = ["adlittle", "bandm"];

/// A traced pivot costs many plain ones, so a short limit would cut the plots off.
const LEAST_TIME_LIMIT: Duration = Duration::from_secs(10);

/// An iteration is kept if it is this many times the last one kept, as the plots' axis is
/// logarithmic.
const THINNING: f64 = 1.04;

pub fn record(tasks: &[Task<'_>], guard: &Guard, conditions: Conditions) -> Result<Vec<Trace>> {
    let name = |task: &Task<'_>| task.model.instance.name.clone();
    let is_preferred = |task: &Task<'_>| PREFERRED.contains(&task.model.instance.name.as_str());
    let smallest = tasks.iter().min_by_key(|task| task.model.instance.nonzeros).map(name);
    let fallback = smallest.filter(|_| !tasks.iter().any(is_preferred));
    let is_chosen = |task: &Task<'_>| is_preferred(task) || fallback == Some(name(task));

    let time_limit = conditions.time_limit.max(LEAST_TIME_LIMIT);
    let runner = Runner::new(guard, Conditions { trace: true, time_limit, ..conditions })?;
    let traced = tasks.iter().filter(|t| t.repeat == 0 && t.solver.is_built_in && is_chosen(t));
    let trace = |task: &Task<'_>| {
        let points = thinned(&runner.solve(*task)?.trace);
        Ok(Trace { instance: name(task), solver: task.solver.label.clone(), points })
    };
    traced.map(trace).collect()
}

fn thinned(trace: &[Iteration]) -> Vec<(u64, f64, f64, f64)> {
    let mut points: Vec<(u64, f64, f64, f64)> = Vec::new();
    for (k, record) in trace.iter().enumerate() {
        let is_due = points.last().is_none_or(|p| record.iteration as f64 >= THINNING * p.0 as f64);
        let errors = [record.gap, record.primal_residual, record.dual_residual];
        let [Some(gap), Some(primal), Some(dual)] = errors.map(|e| Some(rounded(e?.abs(), 2)))
        else {
            continue;
        };
        if is_due || k + 1 == trace.len() {
            points.push((record.iteration, gap, primal, dual));
        }
    }
    points
}
