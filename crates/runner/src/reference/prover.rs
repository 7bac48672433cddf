//! One LP's exact outcome: from the cache, or else from a child process within a budget.

use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use lpbench_console::terminal;
use lpbench_model::{Status, Truth};
use lpbench_suites::checksum;
use lpbench_suites::original::{Content, Original};

use super::budget::MEMORY;
use super::cache::{Attempt, Slot};
use super::child::{Reply, Request};
use crate::process::{self, Caps, Cause, Guard, Program};
use crate::{Staged, interrupt};

/// The time beyond its budget in which the child can start, stop itself and reply.
const GRACE: Duration = Duration::from_secs(1);

/// The numbers of which the truth is sought.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    /// A file's decimals, as written.
    Decimals(&'a Original),
    /// The doubles of an LP that was made in memory, in a staged file.
    Doubles(&'a Path),
}

impl<'a> Subject<'a> {
    pub fn of(model: &'a Staged) -> Self {
        model.original.as_ref().map_or(Subject::Doubles(model.path()), Subject::Decimals)
    }

    fn slot(self) -> Result<Slot> {
        Ok(Slot::new(match self {
            Subject::Decimals(original) => original.sha256.clone(),
            Subject::Doubles(path) => checksum::of_file(path)?,
        }))
    }
}

/// The true outcome, if it is proved within `budget` or was before. Any failure costs only that.
pub fn prove(subject: Subject<'_>, budget: Duration, guard: &Guard) -> Option<Truth> {
    if budget.is_zero() {
        return None;
    }
    let slot = subject.slot().ok()?;
    match slot.read() {
        Some(Attempt::Proved(truth)) => return Some(truth),
        Some(Attempt::Unproved(spent)) if spent >= budget => return None,
        _ => {}
    }
    let request = Request { sha256: None, time: budget, memory: Some(MEMORY), is_whole: false };
    let Reply { truth, answer, .. } = ask(subject, request, guard);
    match answer.status {
        // Neither says anything of the LP, so the next run tries again.
        _ if interrupt::is_stopping() && truth.is_none() => {}
        Status::Crashed => {
            let cause = answer.message.unwrap_or_default();
            terminal::tell("warning", format!("an LP goes without its exact reference: {cause}"));
        }
        _ => slot.write(truth.map_or(Attempt::Unproved(budget), Attempt::Proved)),
    }
    truth
}

/// Solves afresh in rational arithmetic, for the vectors and the fraction as well.
pub fn solve(subject: Subject<'_>, time: Duration, memory: Option<u64>, guard: &Guard) -> Reply {
    let reply = ask(subject, Request { sha256: None, time, memory, is_whole: true }, guard);
    if let (Some(truth), Ok(slot)) = (reply.truth, subject.slot()) {
        slot.write(Attempt::Proved(truth));
    }
    reply
}

fn ask(subject: Subject<'_>, request: Request, guard: &Guard) -> Reply {
    run_child(subject, request, guard)
        .unwrap_or_else(|error| Reply::failure(Status::Crashed, terminal::causes(&error)))
}

fn run_child(subject: Subject<'_>, request: Request, guard: &Guard) -> Result<Reply> {
    // It is gone before a solver starts, which so finds neither the names nor the answer.
    let folder = tempfile::tempdir_in(guard.scratch())?;
    let [copy, reply] = ["model", "reply"].map(|name| folder.path().join(name));
    let (model, sha256) = match subject {
        Subject::Doubles(path) => (path, None),
        Subject::Decimals(Original { sha256, content: Content::File(path) }) => {
            (path.as_path(), Some(sha256.clone()))
        }
        Subject::Decimals(Original { sha256, content: Content::Bytes(bytes) }) => {
            fs::write(&copy, bytes).context("cannot copy the model")?;
            (copy.as_path(), Some(sha256.clone()))
        }
    };
    let mut program = Program::own("prove")?;
    program.arguments.extend([model.into(), reply.clone().into()]);
    let caps = Caps { time: request.time + GRACE, memory: request.memory, file: None };
    let request = serde_json::to_vec(&Request { sha256, ..request })?;

    let ending = process::run(&program, &request, caps, guard)?;
    let status = match ending.cause {
        _ if ending.is_success() => return Ok(serde_json::from_slice(&fs::read(reply)?)?),
        Cause::OutOfTime => Status::TimeLimit,
        Cause::OutOfMemory => Status::MemoryLimit,
        _ => Status::Crashed,
    };
    let mut failure = Reply::failure(status, format!("the exact solver {}", ending.describe()));
    failure.answer.seconds = ending.elapsed.as_secs_f64();
    Ok(failure)
}
