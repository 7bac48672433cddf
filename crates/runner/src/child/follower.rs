//! The monitor of a solve that someone follows: it traces, tells of progress, and heeds Ctrl-C.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use lpbench_model::{Limit, Monitor, Phase, Progress, Recorder, Statistic};

use crate::interrupt;
use crate::protocol::{Iteration, Request, progress_file};

/// A trace holds the iterates themselves only for LPs small enough to draw or tabulate.
const TRACED_COLUMNS: usize = 20;
/// The time between two reports. A shorter solve is never paused.
const INTERVAL: Duration = Duration::from_millis(250);
/// A solve runs at least this many times as long as the last report took.
const SOLVING_PER_PAUSE: u32 = 100;

pub struct Follower<'a> {
    pub recorder: Recorder,
    pub trace: Vec<Iteration>,
    /// The time that went into reports. It is no part of the solve, and is off the recorder's clock.
    pub paused: Duration,
    request: &'a Request,
    /// How much of the trace has been told.
    told: usize,
    next_report: Duration,
    /// Whether a report is due that lacks the measures, and since when the solver computes them.
    wants_measures: bool,
    measuring_since: Cell<Option<Instant>>,
}

impl<'a> Follower<'a> {
    pub fn new(recorder: Recorder, request: &'a Request) -> Self {
        Follower {
            recorder,
            trace: Vec::new(),
            paused: Duration::ZERO,
            request,
            told: 0,
            next_report: if request.progress.is_some() { INTERVAL } else { Duration::MAX },
            wants_measures: false,
            measuring_since: Cell::new(None),
        }
    }

    fn tell(&mut self, progress: &Progress<'_>, elapsed: Duration) {
        let since = self.measuring_since.take().unwrap_or_else(Instant::now);
        let latest = [record(progress, elapsed)];
        let news = if self.request.trace { &self.trace[self.told..] } else { &latest };
        // A display is not worth a solve, so a failed write only ends the reports.
        let is_told = self
            .request
            .progress
            .as_ref()
            .is_some_and(|to| progress_file::append(to, news).is_ok());
        (self.told, self.wants_measures) = (self.trace.len(), false);

        let pause = since.elapsed();
        self.recorder.leave_out(pause);
        self.paused += pause;
        let interval = INTERVAL.max(SOLVING_PER_PAUSE * pause);
        self.next_report = if is_told { elapsed + interval } else { Duration::MAX };
    }
}

impl Monitor for Follower<'_> {
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<Limit> {
        // One reading of the clock an iteration, as without a follower.
        let elapsed = self.recorder.elapsed();
        if self.request.trace {
            self.trace.push(record(progress, elapsed));
        }
        if elapsed >= self.next_report {
            match progress.measures.is_some() || self.wants_measures {
                true => self.tell(progress, elapsed),
                false => self.wants_measures = true,
            }
        }
        if interrupt::is_stopping() {
            return ControlFlow::Break(Limit::Cancelled);
        }
        if elapsed.as_secs_f64() < self.request.time_limit {
            return ControlFlow::Continue(());
        }
        self.recorder.observe(progress)
    }

    fn charge(&mut self, phase: Phase, work: u64) {
        self.recorder.charge(phase, work);
    }

    fn report(&mut self, statistic: Statistic, value: f64) {
        self.recorder.report(statistic, value);
    }

    fn wants_detail(&self) -> bool {
        if self.wants_measures {
            self.measuring_since.set(Some(Instant::now()));
        }
        self.wants_measures || self.request.trace
    }
}

fn record(progress: &Progress<'_>, elapsed: Duration) -> Iteration {
    Iteration {
        iteration: progress.iteration,
        seconds: elapsed.as_secs_f64(),
        mu: Some(progress.mu),
        step: progress.step,
        pivot: progress.pivot,
        x: progress.x.filter(|x| x.len() <= TRACED_COLUMNS).unwrap_or_default().to_vec(),
        ..Iteration::measured(progress.measures)
    }
}
