//! Numbers, names and messages as the users of lpbench read and type them.

#[cfg(feature = "progress")]
pub mod progress;
pub mod terminal;
pub mod text;
pub mod units;
