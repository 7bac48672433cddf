//! The monitor that keeps time.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::{Limit, Monitor, Phase, Progress, Statistic};

/// What one phase of a solve took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PhaseCost {
    pub seconds: f64,
    /// A count of operations, the same for the same build, input and seed.
    pub work: u64,
}

/// Adds up time and work by phase, and enforces limits.
#[derive(Clone, Debug)]
pub struct Recorder {
    started: Instant,
    last_charge: Instant,
    time_limit: Option<Duration>,
    iteration_limit: Option<u64>,
    phases: Vec<(Phase, PhaseCost)>,
    statistics: Vec<(Statistic, f64)>,
}

impl Recorder {
    /// Starts the clock.
    pub fn start() -> Self {
        let now = Instant::now();
        Recorder {
            started: now,
            last_charge: now,
            time_limit: None,
            iteration_limit: None,
            phases: Vec::with_capacity(8),
            statistics: Vec::with_capacity(12),
        }
    }

    /// Stops the solve at its first iteration after `limit`, counted from [`Recorder::start`].
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Recorder { time_limit: Some(limit), ..self }
    }

    /// Stops the solve once it has done `limit` iterations.
    pub fn with_iteration_limit(self, limit: u64) -> Self {
        Recorder { iteration_limit: Some(limit), ..self }
    }

    /// The time since [`Recorder::start`].
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// Takes a `pause` that was no part of the solve off the clock, such as one to show progress.
    pub fn leave_out(&mut self, pause: Duration) {
        self.started += pause;
        self.last_charge += pause;
    }

    /// The phases charged so far, in the order of their first charge.
    pub fn phases(&self) -> &[(Phase, PhaseCost)] {
        &self.phases
    }

    /// The first report of each statistic, which is that of the main solve.
    pub fn statistics(&self) -> &[(Statistic, f64)] {
        &self.statistics
    }

    /// The work of all phases.
    pub fn work(&self) -> u64 {
        self.phases.iter().map(|(_, cost)| cost.work).sum()
    }
}

impl Monitor for Recorder {
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<Limit> {
        if self.iteration_limit.is_some_and(|limit| progress.iteration >= limit) {
            return ControlFlow::Break(Limit::Iterations);
        }
        if self.time_limit.is_some_and(|limit| self.elapsed() >= limit) {
            return ControlFlow::Break(Limit::Time);
        }
        ControlFlow::Continue(())
    }

    fn charge(&mut self, phase: Phase, work: u64) {
        let now = Instant::now();
        let seconds = (now - self.last_charge).as_secs_f64();
        self.last_charge = now;
        match self.phases.iter_mut().find(|(known, _)| *known == phase) {
            Some((_, cost)) => {
                cost.seconds += seconds;
                cost.work += work;
            }
            None => self.phases.push((phase, PhaseCost { seconds, work })),
        }
    }

    fn report(&mut self, statistic: Statistic, value: f64) {
        if self.statistics.iter().all(|(known, _)| *known != statistic) {
            self.statistics.push((statistic, value));
        }
    }
}
