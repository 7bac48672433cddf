//! What the reports on the papers need besides the runs.

mod paths;
pub mod power_series;
mod traces;

use anyhow::Result;
use lpbench_results::Papers;
use lpbench_runner::process::Guard;
use lpbench_runner::{Conditions, Task};

/// The paper, or papers, that a report is set beside.
#[derive(Clone, Copy)]
pub enum Subject {
    Book,
    PowerSeries,
    Paths,
    Methods,
}

impl Subject {
    /// Makes the report's further material. Call it after `tasks` are done, as it may solve more.
    pub fn gather(
        self,
        tasks: &[Task<'_>],
        guard: &Guard,
        conditions: Conditions,
    ) -> Result<Papers> {
        let mut papers = Papers::default();
        match self {
            Subject::Book => papers.book = true,
            Subject::PowerSeries => papers.power_series = Some(power_series::tables()),
            Subject::Paths => papers.example = Some(paths::follow()?),
            Subject::Methods => papers.traces = traces::record(tasks, guard, conditions)?,
        }
        Ok(papers)
    }
}
