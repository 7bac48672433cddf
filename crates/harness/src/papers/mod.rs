//! What the reports on the papers need besides the runs.

mod paths;
pub mod power_series;
mod traces;
mod without_presolve;

use anyhow::Result;
use lpbench_results::{Papers, Run};
use lpbench_runner::process::Guard;
use lpbench_runner::{Conditions, Task};

/// The paper, or papers, that a report is set beside, or the question that it takes further.
#[derive(Clone, Copy)]
pub enum Subject {
    Book,
    PowerSeries,
    Paths,
    Methods,
    Scaling,
}

impl Subject {
    /// Makes the report's further material. Call it after `tasks` are done, as it may solve more.
    pub fn gather(
        self,
        tasks: &[Task<'_>],
        runs: &[Run],
        guard: &Guard,
        conditions: Conditions,
    ) -> Result<Papers> {
        let mut papers = Papers::default();
        match self {
            Subject::Book => papers.book = true,
            Subject::PowerSeries => papers.power_series = Some(power_series::tables()),
            Subject::Paths => papers.example = Some(paths::follow()?),
            Subject::Methods => papers.traces = traces::record(tasks, guard, conditions)?,
            Subject::Scaling => papers
                .add_without_presolve(without_presolve::solve(tasks, runs, guard, conditions)?),
        }
        Ok(papers)
    }
}
