//! Has a child process solve an LP, so that a crash or a hang costs one cell.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use lpbench_model::Status;
use lpbench_results::Instance;
use lpbench_suites::generated;

use crate::process::{self, Caps, Cause, Guard, memory};
use crate::protocol::{self, Answer, Request, model_file};
use crate::task::{Conditions, Outcome, Task};
use crate::{interrupt, verification};

pub struct Runner<'a> {
    guard: &'a Guard,
    pub(crate) conditions: Conditions,
    warm_up: PathBuf,
}

impl<'a> Runner<'a> {
    pub fn new(guard: &'a Guard, conditions: Conditions) -> Result<Self> {
        memory::check_limit(conditions.memory_limit)?;
        let warm_up = guard.scratch().join("warm-up");
        model_file::write(&generated::warm_up(), &warm_up)?;
        Ok(Runner { guard, conditions, warm_up })
    }

    /// Whatever the solver does is an outcome; an error is the harness's own.
    pub fn solve(&self, task: Task<'_>) -> Result<Outcome> {
        let answer = self.ask(task)?;
        let lp = model_file::read(&task.model.path)?;
        Ok(verification::verify_answer(&lp, task, answer, &self.conditions))
    }

    fn ask(&self, task: Task<'_>) -> Result<Answer> {
        let Conditions { time_limit, memory_limit, threads, trace } = self.conditions;
        let instance = &task.model.instance;
        let basis = task.model.start.as_ref().filter(|_| task.solver.is_warm()).cloned();
        if task.solver.is_warm() && basis.is_none() {
            return Ok(Answer::failure(Status::Unsupported, "there is no basis to start from"));
        }
        let request = Request {
            protocol: protocol::VERSION,
            solver: task.solver.name.clone(),
            options: task.solver.options.clone(),
            model: task.model.path.clone(),
            warm_up: self.warm_up.clone(),
            answer: self.guard.scratch_file("answer"),
            time_limit: time_limit.as_secs_f64(),
            threads,
            seed: task.seed,
            trace,
            basis,
        };
        let line = serde_json::to_string(&request)? + "\n";
        let longest = longest_answer(instance, trace);
        let caps = Caps {
            time: time_limit + grace(time_limit, instance),
            memory: memory_limit,
            file: Some((&request.answer, longest)),
        };
        let ending = match process::run(&task.solver.program, line.as_bytes(), caps, self.guard) {
            Ok(ending) => ending,
            Err(error) => return Ok(Answer::failure(Status::Crashed, format!("{error:#}"))),
        };

        if ending.is_by_signal() {
            interrupt::await_stop();
        }
        if interrupt::is_stopping() && !ending.is_success() {
            bail!("the solve was interrupted");
        }

        let failure = |status, detail: String| Answer {
            seconds: ending.elapsed.as_secs_f64(),
            ..Answer::failure(status, format!("{detail}the solver {}", ending.describe()))
        };
        let mut answer = match ending.cause {
            Cause::OutOfTime => failure(Status::TimeLimit, String::new()),
            Cause::OutOfMemory => failure(Status::MemoryLimit, String::new()),
            Cause::FileTooLong(_) | Cause::Interrupted => failure(Status::Crashed, String::new()),
            Cause::Exited(status) if !status.success() => failure(Status::Crashed, String::new()),
            Cause::Exited(_) => read_answer(&request.answer, longest)
                .unwrap_or_else(|error| failure(Status::Crashed, format!("{error:#}; "))),
        };
        let _ = fs::remove_file(&request.answer);
        if answer.status == Status::Crashed {
            self.check_room(instance)?;
        }
        answer.peak_memory = answer.peak_memory.or(ending.peak_memory);
        Ok(answer)
    }

    /// A solver that had no room for its answer has not crashed, and must not be recorded so.
    fn check_room(&self, instance: &Instance) -> Result<()> {
        let bytes = 4096 + 50 * (instance.rows + instance.columns) as u64;
        tempfile::tempfile_in(self.guard.scratch())
            .and_then(|mut file| io::copy(&mut io::repeat(b' ').take(bytes), &mut file))
            .map(drop)
            .with_context(|| self.guard.no_room())
    }
}

/// The time beyond the limit in which a child can start, load the LP, stop itself and answer.
fn grace(time_limit: Duration, instance: &Instance) -> Duration {
    let size = instance.rows + instance.columns + instance.nonzeros;
    Duration::from_secs(2) + time_limit / 20 + Duration::from_micros(2 * size as u64)
}

fn longest_answer(instance: &Instance, has_trace: bool) -> u64 {
    // Ample for three vectors, however they are indented.
    let for_vectors = (1 << 20) + 200 * (instance.rows + instance.columns) as u64;
    if has_trace { for_vectors + (1 << 30) } else { for_vectors }
}

fn read_answer(path: &Path, most: u64) -> Result<Answer> {
    ensure!(path.is_file(), "no answer was written");
    let mut text = Vec::new();
    File::open(path)?.take(most + 1).read_to_end(&mut text)?;
    ensure!(text.len() as u64 <= most, "the answer is over {most} bytes long");
    let answer: Answer = serde_json::from_slice(&text).context("the answer is malformed")?;
    ensure!(answer.seconds >= 0.0, "the answer's `seconds` is negative");
    Ok(answer)
}
