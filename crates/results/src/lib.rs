//! The results format of lpbench, its journal, and all statistics on them.
//!
//! [`Results`] holds raw samples. Everything else is computed from them, and knows a solver only by
//! its name.

// The files.
mod calibration;
mod changes;
pub mod disputes;
pub mod earlier;
mod error;
mod evidence;
mod extra;
pub mod journal;
mod merge;
mod narrow;
mod papers;
mod presolved;
mod records;
mod shards;
mod statistics;
mod storage;
mod whole_process;
// The numbers.
pub mod advice;
pub mod basis_cost;
pub mod compare;
pub mod explanation;
pub mod interval;
mod label;
pub mod score;
pub mod stats;
pub mod study;
pub mod verdict;
pub mod warm_start;

pub use calibration::Calibration;
pub use changes::{Changed, Modification};
pub use error::Error;
pub use extra::Extra;
pub use papers::{Example, Iterate, IteratePath, Papers, PowerSeries, PrintedSeries, Trace};
pub use records::{
    BookTime, BookTimes, Environment, FORMAT, Instance, Rerun, Results, Run, Settings, Split,
};
pub use storage::write_atomically;
