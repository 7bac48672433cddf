//! End-to-end tests of the binary.

mod fetch;
mod misbehaving;
mod models;
mod peers;
mod run;
mod sandbox;
mod solve;
