//! Has a child process solve an LP, so that a crash or a hang costs one cell.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use lpbench_model::{Lp, Status, verify_against};
use lpbench_results::Instance;
use lpbench_suites::generated;

use crate::process::{self, Attention, Caps, Guard, memory};
use crate::proof::OwnAnswer;
use crate::protocol::{self, Answer, Request, model_file, progress_file};
use crate::solvers::Solver;
use crate::solvers::plain::Plain;
use crate::stage::Staged;
use crate::task::{Audience, Conditions, Outcome, Task};
use crate::{limits, plain, verification};

/// The methods that seek our proof of a claim, in turn.
const PROVERS: [&str; 2] = ["simplex", "ipm"];
/// Each gets the limits of a solve, but no less than this: a tight limit is meant for the solver.
const LEAST_PROOF_TIME: Duration = Duration::from_secs(60);
const LEAST_PROOF_MEMORY: u64 = 2 << 30;

pub struct Runner<'a> {
    pub(crate) guard: &'a Guard,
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
        self.solve_before(task, Audience::default())
    }

    /// As [`Runner::solve`], for an audience. A plain program tells it nothing.
    pub fn solve_before(&self, task: Task<'_>, audience: Audience<'_>) -> Result<Outcome> {
        if let Some(plain) = &task.solver.plain {
            return self.solve_plainly(task, plain);
        }
        let answer = self.ask(task, self.conditions, audience)?;
        self.verify(&model_file::read(&task.model.path)?, task, answer)
    }

    fn solve_plainly(&self, task: Task<'_>, plain: &Plain) -> Result<Outcome> {
        let lp = model_file::read(&task.model.path)?;
        let reply = plain::ask(&lp, task, plain, &self.conditions, self.guard)?;
        if reply.answer.status == Status::Crashed {
            self.check_room(&task.model.instance)?;
        }
        let mut outcome = self.verify(&lp, task, reply.answer)?;
        let run = &mut outcome.run;
        if reply.is_whole_process {
            run.mark_whole_process();
            if plain.time_pattern.is_some() && run.status.is_claim() {
                run.add_note("`time_pattern` found no seconds, so the time is the whole process's");
            }
        }
        if reply.is_rounded {
            verification::mention_rounding(run);
        }
        Ok(outcome)
    }

    fn verify(&self, lp: &Lp, task: Task<'_>, answer: Answer) -> Result<Outcome> {
        let own_answer = || task.model.own_answer().get_or_make(|| self.prove(lp, task.model));
        verification::verify_answer(lp, task, answer, &self.conditions, own_answer)
    }

    /// Finds a verified answer, off the clock.
    fn prove(&self, lp: &Lp, model: &Staged) -> Result<OwnAnswer> {
        let conditions = Conditions {
            time_limit: self.conditions.time_limit.max(LEAST_PROOF_TIME),
            memory_limit: self.conditions.memory_limit.map(|limit| limit.max(LEAST_PROOF_MEMORY)),
            trace: false,
            ..self.conditions
        };
        let mut failures = Vec::new();
        for name in PROVERS {
            let task = Task { model, solver: &Solver::built_in(name)?, repeat: 0, seed: 0 };
            let solution = self.ask(task, conditions, Audience::default())?.take_solution();
            if verify_against(lp, &solution, model.instance.reference()).verified {
                return Ok(Ok(solution));
            }
            let rejected = if solution.status.is_claim() { ", not verified" } else { "" };
            failures.push(format!("{name} gave {}{rejected}", solution.status));
        }
        Ok(Err(failures.join("; ")))
    }

    fn ask(
        &self,
        task: Task<'_>,
        conditions: Conditions,
        audience: Audience<'_>,
    ) -> Result<Answer> {
        let Conditions { time_limit, memory_limit, threads, trace } = conditions;
        let instance = &task.model.instance;
        let basis = task.model.start.as_ref().filter(|_| task.solver.is_warm()).cloned();
        if task.solver.is_warm() && basis.is_none() {
            return Ok(Answer::failure(Status::Unsupported, "there is no basis to start from"));
        }
        let Audience { on_news, wants_last_iterate } = audience;
        let reader = || progress_file::Reader::create(self.guard.scratch()).ok();
        let mut listener = on_news.and_then(|on_news| Some((on_news, reader()?)));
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
            progress: listener.as_ref().map(|(_, reader)| reader.path().to_owned()),
            stops_at_interrupt: wants_last_iterate && task.solver.is_built_in,
        };
        let line = serde_json::to_string(&request)? + "\n";
        let longest = limits::longest_answer(instance, trace);
        let caps = Caps {
            time: limits::time_to_kill(time_limit, instance),
            memory: memory_limit,
            file: Some((&request.answer, longest)),
        };
        let mut listen = || {
            if let Some((on_news, reader)) = &mut listener {
                on_news(&reader.news());
            }
        };
        let attention = Attention {
            on_tick: Some(&mut listen),
            passes_interrupt_on: request.stops_at_interrupt,
        };
        let program = &task.solver.program;
        let ending =
            match process::run_attended(program, line.as_bytes(), caps, attention, self.guard) {
                Ok(ending) => ending,
                Err(error) => return Ok(Answer::failure(Status::Crashed, format!("{error:#}"))),
            };
        limits::check_interrupt(&ending)?;

        let mut answer = if ending.is_success() {
            read_answer(&request.answer, longest)
                .unwrap_or_else(|error| limits::failure(&ending, &format!("{error:#}; ")))
        } else {
            limits::failure(&ending, "")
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

fn read_answer(path: &Path, most: u64) -> Result<Answer> {
    ensure!(path.is_file(), "no answer was written");
    let mut text = Vec::new();
    File::open(path)?.take(most + 1).read_to_end(&mut text)?;
    ensure!(text.len() as u64 <= most, "the answer is over {most} bytes long");
    let answer: Answer = serde_json::from_slice(&text).context("the answer is malformed")?;
    ensure!(answer.seconds >= 0.0, "the answer's `seconds` is negative");
    Ok(answer)
}
