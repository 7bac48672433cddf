//! The cost of a plain program's process, which every time of the whole process holds.

use std::time::Duration;

use anyhow::Result;
use lpbench_results::{Instance, Results};
use lpbench_suites::generated;

use crate::solvers::Solver;
use crate::{Conditions, Runner, Staged, Task, interrupt, plain};

const SAMPLES: usize = 5;
/// No further sample starts after this many seconds, so a slow start is not paid five times.
const BUDGET: f64 = 2.0;
const TIME_LIMIT: Duration = Duration::from_secs(10);

impl Runner<'_> {
    /// The best seconds that a plain program's whole process takes on a tiny LP. `None` for any
    /// other solver, and for a program that tells its own time or fails on that LP.
    pub fn measure_start_up(&self, solver: &Solver) -> Result<Option<f64>> {
        let Some(plain) = &solver.plain else { return Ok(None) };
        let lp = generated::warm_up();
        let model = Staged::new(&lp, Instance::default(), self.guard)?;
        let task = Task { model: &model, solver, repeat: 0, seed: solver.seed(0) };
        let time_limit = self.conditions.time_limit.min(TIME_LIMIT);
        let conditions = Conditions { time_limit, ..self.conditions };
        let mut samples = Vec::new();
        while samples.len() < SAMPLES && samples.iter().sum::<f64>() < BUDGET {
            let reply = plain::ask(&lp, task, plain, &conditions, self.guard)?;
            if !reply.has_exited_well || !reply.is_whole_process {
                break;
            }
            samples.push(reply.answer.seconds);
        }
        Ok(samples.into_iter().reduce(f64::min))
    }

    /// Records the start-up of each solver that has times of a whole process. Call it when no solve
    /// is under way.
    pub fn record_start_ups(&self, solvers: &[Solver], results: &mut Results) -> Result<()> {
        for solver in solvers {
            if results.is_whole_process(&solver.label)
                && let Some(seconds) =
                    interrupt::unless_stopping(|| self.measure_start_up(solver))?.flatten()
            {
                results.environment.set_start_up(&solver.label, seconds);
            }
        }
        Ok(())
    }
}
