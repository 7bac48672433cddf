//! Runs a method of the registry.

use std::time::Duration;

use anyhow::Result;
use lpbench_model::{Lp, Monitor, Recorder, Status};

use super::follower::Follower;
use super::serve::{measure, serve};
use crate::interrupt;
use crate::protocol::{Answer, Request};
use crate::solvers::bases::Bases;
use crate::solvers::method::{self, Method};

/// Answers the request on standard input with one of `methods`.
pub fn main(methods: &[Method]) -> Result<()> {
    serve(|lp, request| solve(methods, lp, request)).inspect(|()| interrupt::settle())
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
    if request.stops_at_interrupt {
        interrupt::catch_one_interrupt();
    }
    let is_followed = request.trace || request.progress.is_some() || request.stops_at_interrupt;
    let ((solution, follower), cost) = measure(|| {
        let mut follower = Follower::new(Recorder::start().with_time_limit(time_limit), request);
        let monitor: &mut dyn Monitor =
            if is_followed { &mut follower } else { &mut follower.recorder };
        ((method.solve)(&lp, request, monitor), follower)
    });
    let Follower { recorder, trace, paused, .. } = follower;
    let phases = recorder.phases().iter().map(|(phase, cost)| (phase.name().to_owned(), *cost));
    let statistics = recorder.statistics().iter().map(|(of, value)| (of.name().to_owned(), *value));
    let (work, phases, statistics) = (recorder.work(), phases.collect(), statistics.collect());
    Ok(cost.without(paused).added_to(Answer { work, phases, statistics, trace, ..solution.into() }))
}
