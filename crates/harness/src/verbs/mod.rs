//! A file for each verb of the command line.

pub mod bisect;
pub mod check;
pub mod compare;
pub mod completions;
pub mod convert;
pub mod fetch;
pub mod history;
pub mod list;
pub mod report;
pub mod run;
pub mod solve;
pub mod xtask;
