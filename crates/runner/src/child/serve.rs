//! Answers one request: the warm-up first, and then the solve on the clock.

use std::io;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use lpbench_model::{Basis, Lp};

use super::counters;
use crate::process::memory;
use crate::protocol::{self, Answer, Request, model_file};

/// The most seconds that a method may spend on the warm-up.
const WARM_UP_LIMIT: f64 = 0.1;

/// Answers the request on standard input. `solve` loads the LP, and solves it inside [`measure`].
pub fn serve(solve: impl Fn(Lp, &Request) -> Result<Answer>) -> Result<()> {
    let request: Request =
        serde_json::from_reader(io::stdin().lock()).context("the request is malformed")?;
    let (theirs, ours) = (request.protocol, protocol::VERSION);
    ensure!(theirs == ours, "the request is in protocol {theirs}, and this build speaks {ours}");

    // An empty basis stands for the slack basis, so a warm start rehearses its own code.
    let basis = request.basis.as_ref().map(|_| Basis::default());
    let rehearsal = Request {
        time_limit: WARM_UP_LIMIT,
        trace: false,
        basis,
        progress: None,
        ..request.clone()
    };
    solve(model_file::read(&request.warm_up)?, &rehearsal)?;

    let idle_memory = memory::resident(std::process::id());
    let answer = Answer { idle_memory, ..solve(model_file::read(&request.model)?, &request)? };
    std::fs::write(&request.answer, serde_json::to_vec(&answer)?).context("cannot write the answer")
}

/// What a solve took.
pub struct Cost {
    seconds: f64,
    cpu_seconds: f64,
    queued_seconds: Option<f64>,
    instructions: Option<u64>,
    peak_memory: Option<u64>,
}

impl Cost {
    /// Without a `pause` in which the solve stood still.
    pub fn without(mut self, pause: Duration) -> Self {
        self.seconds -= pause.as_secs_f64();
        self.cpu_seconds = (self.cpu_seconds - pause.as_secs_f64()).max(0.0);
        self
    }

    pub fn added_to(self, answer: Answer) -> Answer {
        let Cost { seconds, cpu_seconds, queued_seconds, instructions, peak_memory } = self;
        let cpu_seconds = Some(cpu_seconds);
        Answer { seconds, cpu_seconds, queued_seconds, instructions, peak_memory, ..answer }
    }
}

/// Runs `solve` on the clock.
pub fn measure<T>(solve: impl FnOnce() -> T) -> (T, Cost) {
    memory::reset_own_peak();
    let counter = counters::Counter::of_instructions();
    let queued_before = counters::queued_seconds();
    let cpu_before = cpu_clock();
    let started = Instant::now();
    let result = solve();
    let seconds = started.elapsed().as_secs_f64();
    let cpu_seconds = cpu_clock() - cpu_before;
    let instructions = counter.and_then(counters::Counter::read);
    let queued_seconds =
        counters::queued_seconds().zip(queued_before).map(|(now, then)| now - then);
    let peak_memory = memory::peak(std::process::id());
    (result, Cost { seconds, cpu_seconds, queued_seconds, instructions, peak_memory })
}

/// The seconds of CPU time that all the threads of this process have used.
fn cpu_clock() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a timespec that outlives the call.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}
