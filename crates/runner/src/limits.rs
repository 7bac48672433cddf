//! What a solver's process is allowed, and what is recorded when it ends without an answer.

use std::time::Duration;

use anyhow::{Result, ensure};
use lpbench_model::Status;
use lpbench_results::Instance;

use crate::interrupt;
use crate::process::{Cause, Ending};
use crate::protocol::Answer;

/// The limit, and the time in which a child can start, load the LP, stop itself and answer.
pub fn time_to_kill(time_limit: Duration, instance: &Instance) -> Duration {
    let size = instance.rows + instance.columns + instance.nonzeros;
    time_limit + Duration::from_secs(2) + time_limit / 20 + Duration::from_micros(2 * size as u64)
}

pub fn longest_answer(instance: &Instance, has_trace: bool) -> u64 {
    // Ample for three vectors, however they are indented.
    let for_vectors = (1 << 20) + 200 * (instance.rows + instance.columns) as u64;
    if has_trace { for_vectors + (1 << 30) } else { for_vectors }
}

/// A process that ended because the harness is stopping says nothing of its solver.
pub fn check_interrupt(ending: &Ending) -> Result<()> {
    if ending.is_by_signal() {
        interrupt::await_stop();
    }
    ensure!(!interrupt::is_stopping() || ending.is_success(), "the solve was interrupted");
    Ok(())
}

/// `detail` comes before the account of how the process ended.
pub fn failure(ending: &Ending, detail: &str) -> Answer {
    let status = match ending.cause {
        Cause::OutOfTime => Status::TimeLimit,
        Cause::OutOfMemory => Status::MemoryLimit,
        Cause::FileTooLong(_) | Cause::Interrupted | Cause::Exited(_) => Status::Crashed,
    };
    Answer {
        seconds: ending.elapsed.as_secs_f64(),
        ..Answer::failure(status, format!("{detail}the solver {}", ending.describe()))
    }
}
