//! LPs for the tests and benchmarks of the other crates.
