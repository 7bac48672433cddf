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

// Means of showing results, which know nothing of solvers.
mod order;
mod page;
mod plot;
mod table;
mod text;
// What a report says.
pub mod compare;
mod report;
mod sections;
mod summary;
mod thresholds;

pub use lpbench_results::{
    BookTime, BookTimes, Environment, Error, Example, Extra, FORMAT, Instance, Iterate,
    IteratePath, Papers, PowerSeries, PrintedSeries, Rerun, Results, Run, Settings, Split, Trace,
};
pub use page::ownership::check_folder;
pub use report::write_report;
pub use summary::summary;
