//! Tables, plots and pages of the results of lpbench.
//!
//! [`Results`] holds raw samples. [`write_report`] and [`summary()`] compute everything else from
//! them, and know a solver only by its name.
//!
//! ```
//! use lpbench_model::Status;
//! use lpbench_report::{Environment, Results, Run, Settings, summary};
//!
//! let run = |solver, seconds| Run {
//!     verified: true,
//!     seconds,
//!     ..Run::new("diet", solver, Status::Optimal)
//! };
//! let runs = vec![run("simplex", 0.002), run("ipm", 0.005)];
//! let results = Results::new(Environment::default(), Settings::default(), Vec::new(), runs);
//! assert!(summary(&results).contains("2.50 times as fast"));
//! ```

// Means of showing them, which know nothing of solvers.
mod page;
mod plot;
mod table;
mod text;
// What a report says.
pub mod compare;
mod sections;
mod summary;

use std::path::Path;

pub use lpbench_results::{
    BookTime, BookTimes, Environment, Error, Example, Extra, FORMAT, Instance, Iterate,
    IteratePath, Papers, PowerSeries, PrintedSeries, Rerun, Results, Run, Settings, Split, Trace,
};
use lpbench_results::{disputes, score, stats, study, write_atomically};
use page::ownership;
pub use page::ownership::check_folder;
pub use summary::summary;

/// Writes `results.json`, `index.html`, and the plots and tables into `folder`, making it if need
/// be.
///
/// Each file is replaced atomically, and the same results always give the same bytes. An
/// earlier report is replaced; any other file that is in the way is left, and is an error.
pub fn write_report(results: &Results, folder: impl AsRef<Path>) -> Result<(), Error> {
    let folder = folder.as_ref();
    // The samples go first, since all the rest can be made again from them.
    ownership::check_results(folder)?;
    results.save(folder.join(ownership::RESULTS))?;
    let study = study::Study::new(results);
    let mut page = sections::standard_page(&study);
    sections::papers::add_to(&mut page, &study);
    page.write(folder)
}
