//! Numbers, names and messages as the users of lpbench read and type them.

pub mod terminal;
pub mod text;
pub mod units;
