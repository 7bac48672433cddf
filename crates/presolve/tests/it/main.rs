//! Tests of presolve through its public interface, with the real solvers and the verifier.

mod driver;
mod release_api;
mod rules;
mod scaling;
mod suites;
mod support;
