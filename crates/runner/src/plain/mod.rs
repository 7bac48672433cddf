//! Has a plain program solve an LP: it gets a model file, and its solution file is read.

mod handover;
mod reading;
mod vertex;
mod workplace;

use std::fs;

use anyhow::{Context, Result};
use lpbench_model::{Lp, Status};

use crate::limits;
use crate::process::{self, Caps, Cause, Ending, Guard};
use crate::protocol::Answer;
use crate::solvers::plain::Plain;
use crate::task::{Conditions, Task};
use handover::Handover;
use workplace::Workplace;

/// Beside its vectors, a solution may hold this many bytes of a log or of tables.
const BYTES_OF_CHATTER: u64 = 16 << 20;

/// What came of running a plain program.
pub struct Reply {
    pub answer: Answer,
    /// Whether the answer's seconds are those of the whole process.
    pub is_whole_process: bool,
    /// Whether the solution's form has so few digits that a right answer can fail.
    pub is_rounded: bool,
    pub has_exited_well: bool,
}

pub fn ask(
    lp: &Lp,
    task: Task<'_>,
    plain: &Plain,
    conditions: &Conditions,
    guard: &Guard,
) -> Result<Reply> {
    let instance = &task.model.instance;
    let handover = Handover::new(lp, plain.format)?;
    let workplace = Workplace::new(task, &handover.model, plain.format, guard)
        .with_context(|| guard.no_room())?;
    let longest = limits::longest_answer(instance, false) + BYTES_OF_CHATTER;
    let caps = Caps {
        time: limits::time_to_kill(conditions.time_limit, instance),
        memory: conditions.memory_limit,
        file: Some((&workplace.solution, longest)),
    };
    let program = workplace.command(task, plain, conditions);
    let ending = match process::run_in(&program, workplace.surroundings(), caps, guard) {
        Ok(ending) => ending,
        Err(error) => {
            let answer = Answer::failure(Status::Crashed, format!("{error:#}"));
            let (is_whole_process, is_rounded, has_exited_well) = (true, false, false);
            return Ok(Reply { answer, is_whole_process, is_rounded, has_exited_well });
        }
    };
    limits::check_interrupt(&ending)?;

    let (mut answer, is_rounded) = answer_of(&ending, &handover, &workplace, longest);
    let own_seconds = (answer.status.is_claim() && plain.time_pattern.is_some())
        .then(|| plain.seconds_in(&whole_output(&ending, &workplace)))
        .flatten();
    answer.seconds = own_seconds.unwrap_or(ending.elapsed.as_secs_f64());
    answer.peak_memory = ending.peak_memory;
    // Programs that stop at their time limit seldom say so in their solution.
    let has_given_up = !answer.status.is_claim() && matches!(ending.cause, Cause::Exited(_));
    if has_given_up && ending.elapsed >= conditions.time_limit {
        answer.status = Status::TimeLimit;
    }
    let (is_whole_process, has_exited_well) = (own_seconds.is_none(), ending.is_success());
    Ok(Reply { answer, is_whole_process, is_rounded, has_exited_well })
}

/// Some programs tell by their exit code that there is no optimum, so only an optimum needs a 0.
fn answer_of(
    ending: &Ending,
    handover: &Handover<'_>,
    workplace: &Workplace,
    longest: u64,
) -> (Answer, bool) {
    if !matches!(ending.cause, Cause::Exited(_)) || ending.is_by_signal() {
        return (limits::failure(ending, ""), false);
    }
    let detail = match reading::read(handover, &workplace.solution, longest, &ending.output) {
        Ok(read) if ending.is_success() || read.0.status != Status::Optimal => return read,
        Ok(_) => String::new(),
        Err(cause) if workplace.is_printed => {
            let printed = fs::read(&workplace.solution).unwrap_or_default();
            let first = String::from_utf8_lossy(&printed[..printed.len().min(200)]);
            let first = first.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
            format!("no solution in standard output, which starts {first:?} ({cause:#}); ")
        }
        Err(cause) => format!("no solution could be read ({cause:#}); "),
    };
    (limits::failure(ending, &detail), false)
}

fn whole_output(ending: &Ending, workplace: &Workplace) -> String {
    let printed = workplace.is_printed.then(|| fs::read(&workplace.solution).ok()).flatten();
    format!("{}\n{}", String::from_utf8_lossy(&printed.unwrap_or_default()), ending.output)
}
