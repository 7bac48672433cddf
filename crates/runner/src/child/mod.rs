//! The solver's side of the protocol. Built-in methods and peers' libraries share it, so that they
//! are warmed up and measured alike.

pub mod adapters;
pub mod built_in;
mod counters;
mod follower;
mod serve;
