//! The process that makes one proof, so that a crash, a hang or a lack of memory costs only that.

use std::fs;
use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use lpbench_exact::{Budget, ExactLp, Unproved};
use lpbench_model::{ReadOptions, Status, Truth};
use lpbench_suites::checksum;
use serde::{Deserialize, Serialize};

use crate::protocol::{Answer, model_file};

#[derive(Serialize, Deserialize)]
pub struct Request {
    /// The checksum of a file of decimals. Without it, the model is a [`model_file`] of doubles.
    pub sha256: Option<String>,
    /// Reading the model is part of it.
    pub time: Duration,
    pub memory: Option<u64>,
    /// Whether the vectors and the fraction are wanted, beside the truth.
    pub is_whole: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Reply {
    /// `None` without a proof. The answer's status then says why.
    pub truth: Option<Truth>,
    pub exact_objective: Option<String>,
    pub answer: Answer,
}

impl Reply {
    pub fn failure(status: Status, message: String) -> Self {
        Reply { truth: None, exact_objective: None, answer: Answer::failure(status, message) }
    }
}

/// The paths are arguments, since JSON cannot hold every path. The [`Request`] is on standard input.
pub fn main(model: &Path, reply_file: &Path) -> Result<()> {
    let request: Request =
        serde_json::from_reader(io::stdin().lock()).context("the request is malformed")?;
    let deadline = Instant::now() + request.time;
    let lp = read(model, &request)?;

    let started = Instant::now();
    let time = deadline.saturating_duration_since(started);
    let outcome = lpbench_exact::solve(&lp, &Budget { time, memory: request.memory });
    let seconds = started.elapsed().as_secs_f64();

    let mut reply = match outcome {
        Ok(proof) => {
            let solution = proof.solution();
            Reply {
                truth: Some(proof.truth()),
                exact_objective: request.is_whole.then(|| proof.exact_objective()).flatten(),
                answer: if request.is_whole {
                    solution.into()
                } else {
                    Answer::new(solution.status)
                },
            }
        }
        Err(cause) => Reply::failure(status_of(&cause), cause.to_string()),
    };
    reply.answer.seconds = seconds;
    fs::write(reply_file, serde_json::to_vec(&reply)?).context("cannot write the reply")
}

fn read(model: &Path, request: &Request) -> Result<ExactLp> {
    let Some(sha256) = &request.sha256 else {
        return Ok(ExactLp::from_doubles(&model_file::read(model)?));
    };
    let bytes = fs::read(model)?;
    ensure!(checksum::of_bytes(&bytes) == *sha256, "the file has changed since it was read");
    let mut options = ReadOptions::default();
    // The same bytes have passed the user's limits already.
    (options.max_size, options.max_line_length) = (u64::MAX, u64::MAX);
    options.keep_decimals = true;
    Ok(ExactLp::as_written(&options.read(&bytes[..], "the model")?))
}

fn status_of(cause: &Unproved) -> Status {
    match cause {
        Unproved::OutOfTime => Status::TimeLimit,
        Unproved::OutOfMemory => Status::MemoryLimit,
        Unproved::TooManyDigits => Status::Unsupported,
        _ => Status::Crashed,
    }
}
