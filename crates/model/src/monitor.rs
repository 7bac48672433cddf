//! How a caller follows, times and stops a solve. Solvers neither read clocks nor print.

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use crate::Statistic;

/// A part of a solve, to which time and work are charged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Phase {
    Presolve,
    /// Scaling, the solver's own form of the LP, and the starting basis or point.
    Setup,
    /// The fill-reducing ordering and the symbolic factorisation.
    Ordering,
    /// Numerical factorisation of a basis or a KKT system.
    Factor,
    /// Pivots, or interior-point steps, apart from factorisation.
    Iterate,
    Postsolve,
    /// The way from an interior optimum to an optimal basis, with its factorisations and pivots.
    Crossover,
}

impl Phase {
    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Phase::Presolve => "presolve",
            Phase::Setup => "setup",
            Phase::Ordering => "ordering",
            Phase::Factor => "factor",
            Phase::Iterate => "iterate",
            Phase::Postsolve => "postsolve",
            Phase::Crossover => "crossover",
        }
    }
}

/// Why a monitor stops a solve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    Time,
    Iterations,
    /// The caller no longer wants the answer.
    Cancelled,
}

/// How far an iterate is from optimal, on the presolved and scaled LP that the method works on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Measures {
    /// The primal objective, in the LP's own sense and with its constant.
    pub objective: f64,
    pub primal_residual: f64,
    pub dual_residual: f64,
    /// The relative duality gap.
    pub gap: f64,
}

/// The state of a solve after an iteration.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress<'a> {
    pub iteration: u64,
    /// The simplex method's parameter, or an interior point's mean complementarity.
    pub mu: f64,
    /// The length of the step that led here, in an interior-point method.
    pub step: Option<f64>,
    /// The entering and the leaving variable of a pivot; they are the same for a bound flip.
    pub pivot: Option<(usize, usize)>,
    /// Always given when [`Monitor::wants_detail`] is true.
    pub measures: Option<Measures>,
    /// The iterate's column values, given when details are wanted and presolve is off.
    pub x: Option<&'a [f64]>,
}

impl Progress<'_> {
    pub fn new(iteration: u64, mu: f64) -> Self {
        Progress { iteration, mu, ..Progress::default() }
    }
}

/// Follows a solve, and may stop it. A closure from `&Progress` to `ControlFlow<Limit>` is one.
///
/// It is not called during presolve, an ordering or a factorisation, so a stop waits for those.
pub trait Monitor {
    /// Called once an iteration. `Break` ends the solve with its last iterate.
    fn observe(&mut self, _progress: &Progress<'_>) -> ControlFlow<Limit> {
        ControlFlow::Continue(())
    }

    /// Says that everything since the last charge belonged to `phase` and took `work` operations.
    fn charge(&mut self, _phase: Phase, _work: u64) {}

    /// Takes a figure of the solve. A retry or a refinement reports it again, for its own LP.
    fn report(&mut self, _statistic: Statistic, _value: f64) {}

    /// Whether [`Progress`] should hold the fields that cost a solver extra time. It is asked
    /// just before each call of [`observe`](Monitor::observe), so it may want them now and then.
    fn wants_detail(&self) -> bool {
        false
    }
}

impl<F: FnMut(&Progress<'_>) -> ControlFlow<Limit>> Monitor for F {
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<Limit> {
        self(progress)
    }
}

/// Lets a solve run to its end.
#[derive(Clone, Copy, Debug, Default)]
pub struct Unmonitored;

impl Monitor for Unmonitored {}
