//! The results format of lpbench, with its statistics, tables and plots.

mod error;
mod merge;
mod results;
mod storage;

use std::path::Path;

pub use error::Error;
pub use results::{
    BookTime, BookTimes, Environment, Extra, FORMAT, Instance, Results, Run, Settings,
};

/// Writes `results.json` and a list of the runs into `folder`.
pub fn write_report(results: &Results, folder: impl AsRef<Path>) -> Result<(), Error> {
    let folder = folder.as_ref();
    results.save(folder.join("results.json"))?;
    let mut table = csv::Writer::from_writer(Vec::new());
    for run in &results.runs {
        table
            .serialize((&run.instance, &run.solver, run.status, run.verified, run.seconds))
            .map_err(|cause| Error::render("table.csv", cause))?;
    }
    let bytes = table.into_inner().map_err(|cause| Error::render("table.csv", cause))?;
    storage::write_atomically(&folder.join("table.csv"), &bytes)
}

/// The notices, and each solver's count of verified runs.
pub fn summary(results: &Results) -> String {
    let counts = results.settings.solvers.iter().map(|solver| {
        let runs = results.runs.iter().filter(|run| run.solver == *solver);
        let solved = runs.clone().filter(|run| run.is_solved()).count();
        format!("{solver}: {solved} of {} runs verified", runs.count())
    });
    results.settings.notices.iter().cloned().chain(counts).map(|line| line + "\n").collect()
}
