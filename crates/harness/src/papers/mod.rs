//! The presets that regenerate the papers' tables, and what their reports need besides the runs.

mod example;
mod power_series;
mod traces;

use std::time::Duration;

use anyhow::Result;
use lpbench_report::Papers;

use crate::presets::{DEFAULT, Preset};
use crate::runner::guard::Guard;
use crate::runner::{Conditions, Task};

pub use example::{NAME as EXAMPLE, OPTIMUM as EXAMPLE_OPTIMUM, lp as example_lp};

/// The paper, or papers, that a report is set beside.
#[derive(Clone, Copy)]
pub enum Subject {
    Book,
    PowerSeries,
    Paths,
    Methods,
}

pub const BOOK: Preset = Preset {
    name: "book",
    about: "Vanderbei's Table 22.1 again, with the tuned pair, and the chapter's claims",
    suite: Some("table-22-1"),
    solvers: &["book-simplex", "book-ipm", "book-ipm:factors=shared", "simplex", "ipm"],
    repeats: 1,
    time_limit: Some(Duration::from_secs(30)),
    subject: Some(Subject::Book),
    ..DEFAULT
};

pub const POWER_SERIES: Preset = Preset {
    name: "power-series",
    about: "the tables of Karmarkar et al. again, and iterations and time against order",
    mixture: power_series::MIXTURE,
    solvers: power_series::SOLVERS,
    repeats: 1,
    time_limit: Some(Duration::from_secs(10)),
    subject: Some(Subject::PowerSeries),
    ..DEFAULT
};

pub const PATHS: Preset = Preset {
    name: "paths",
    about: "Fourer's tables of iterates, and the methods' paths through his example",
    suite: Some(EXAMPLE),
    solvers: &["affine", "barrier", "weighted", "simplex:presolve=off"],
    subject: Some(Subject::Paths),
    ..DEFAULT
};

pub const METHODS: Preset = Preset {
    name: "methods",
    about: "every built-in method on NETLIB under a short limit, with convergence plots",
    suite: Some("netlib"),
    solvers: &[
        "simplex",
        "ipm",
        "book-simplex",
        "book-ipm",
        "hsd-short",
        "hsd-long",
        "weighted",
        "primal-affine",
        "dual-affine",
        "primal-dual",
        "affine",
        "barrier",
    ],
    repeats: 1,
    time_limit: Some(Duration::from_secs(1)),
    subject: Some(Subject::Methods),
    ..DEFAULT
};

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
            Subject::Paths => papers.example = Some(example::paths()?),
            Subject::Methods => papers.traces = traces::record(tasks, guard, conditions)?,
        }
        Ok(papers)
    }
}

/// The lines of a table in `benchdata/tables`.
fn printed<T: serde::de::DeserializeOwned>(table: &[u8]) -> Vec<T> {
    let lines = csv::ReaderBuilder::new().comment(Some(b'#')).from_reader(table).into_deserialize();
    lines.map(|line| line.expect("the embedded table is valid")).collect()
}
