//! A file for each verb of the command line.

pub mod check;
pub mod compare;
pub mod completions;
pub mod convert;
pub mod fetch;
pub mod list;
pub mod report;
pub mod run;
pub mod solve;
pub mod xtask;
