//! Tests of presolve through its public interface, with the real solvers and the verifier.

mod driver;
mod rules;
mod scaling;
mod suites;
mod support;
