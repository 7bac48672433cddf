//! Runs a method of the registry.

use std::ops::ControlFlow;
use std::time::Duration;

use anyhow::Result;
use lpbench_model::{Limit, Lp, Monitor, Phase, Progress, Recorder, Statistic, Status};

use super::serve::{measure, serve};
use crate::protocol::{Answer, Iteration, Request};
use crate::solvers::bases::Bases;
use crate::solvers::method::{self, Method};

/// A trace holds the iterates themselves only for LPs small enough to draw or tabulate.
const TRACED_COLUMNS: usize = 20;

/// Answers the request on standard input with one of `methods`.
pub fn main(methods: &[Method]) -> Result<()> {
    serve(|lp, request| solve(methods, lp, request))
}

fn solve(methods: &[Method], lp: Lp, request: &Request) -> Result<Answer> {
    // The request may come from another revision, with other methods and options.
    let unsupported =
        |what| Answer::failure(Status::Unsupported, format!("this build has no {what}"));
    let Some(method) = method::find(methods, &request.solver) else {
        return Ok(unsupported(format!("solver `{}`", request.solver)));
    };
    let is_known = |key: &str| method.options.iter().any(|parameter| parameter.name == key);
    if let Some(key) = request.options.keys().find(|key| !is_known(key)) {
        return Ok(unsupported(format!("option `{key}`")));
    }
    if request.basis.is_some() && !Bases::of_method(method.options).takes {
        return Ok(unsupported(format!("warm start for `{}`", method.name)));
    }

    let time_limit = Duration::try_from_secs_f64(request.time_limit)?;
    let ((solution, tracer), cost) = measure(|| {
        let recorder = Recorder::start().with_time_limit(time_limit);
        let mut tracer = Tracer { recorder, trace: Vec::new() };
        let monitor: &mut dyn Monitor =
            if request.trace { &mut tracer } else { &mut tracer.recorder };
        ((method.solve)(&lp, request, monitor), tracer)
    });
    let Tracer { recorder, trace } = tracer;
    let phases = recorder.phases().iter().map(|(phase, cost)| (phase.name().to_owned(), *cost));
    let statistics = recorder.statistics().iter().map(|(of, value)| (of.name().to_owned(), *value));
    let (work, phases, statistics) = (recorder.work(), phases.collect(), statistics.collect());
    Ok(cost.added_to(Answer { work, phases, statistics, trace, ..solution.into() }))
}

/// A recorder that also keeps every iteration.
struct Tracer {
    recorder: Recorder,
    trace: Vec<Iteration>,
}

impl Monitor for Tracer {
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<Limit> {
        self.trace.push(Iteration {
            iteration: progress.iteration,
            seconds: self.recorder.elapsed().as_secs_f64(),
            mu: Some(progress.mu),
            step: progress.step,
            pivot: progress.pivot,
            x: progress.x.filter(|x| x.len() <= TRACED_COLUMNS).unwrap_or_default().to_vec(),
            ..Iteration::measured(progress.measures)
        });
        self.recorder.observe(progress)
    }

    fn charge(&mut self, phase: Phase, work: u64) {
        self.recorder.charge(phase, work);
    }

    fn report(&mut self, statistic: Statistic, value: f64) {
        self.recorder.report(statistic, value);
    }

    fn wants_detail(&self) -> bool {
        true
    }
}
