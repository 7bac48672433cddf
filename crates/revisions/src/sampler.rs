//! Runs rounds, each a solve by both builds in random order, until the answer is clear or the
//! budget is spent.

use std::fs;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use indicatif::ProgressBar;
use lpbench_console::{progress, text};
use lpbench_results::Run;
use lpbench_results::compare::{Change, Comparison, Mark, mark_interleaved};
use lpbench_runner::process::core_kind;
use lpbench_runner::process::pin::Pin;
use lpbench_runner::solvers::Solver;
use lpbench_runner::{Conditions, Runner, Staged, Task};
use rayon::prelude::*;

use crate::priority::{self, Cell};
use crate::{Bench, Build, Question, Sides, divergence};

/// The verdicts are looked at, and the binaries copied anew, this many times within a budget.
const PASSES: f64 = 20.0;
/// Confirming a slowdown may go on until this multiple of the budget.
const OVERTIME: f64 = 1.25;
/// The share of the budget that tracing may add, beyond one trace for each solver.
const TRACING_SHARE: f64 = 0.05;

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Base,
    Head,
    /// The base once more, which measures the noise.
    Control,
}

impl Side {
    /// Its place in a pair of the base's and the head's.
    fn index(self) -> usize {
        usize::from(self == Side::Head)
    }
}

impl Bench<'_> {
    /// Has two builds take turns, under this binary's reader and verifier.
    pub fn sample(&self, base: &Build, head: &Build, question: &Question) -> Result<Sides> {
        Sampler::new(self, base, head, question)?.run()
    }
}

struct Sampler<'a> {
    bench: &'a Bench<'a>,
    builds: [&'a Build; 2],
    question: &'a Question,
    cells: Vec<Cell<'a>>,
    sides: Sides,
    pool: rayon::ThreadPool,
    bar: ProgressBar,
    started: Instant,
}

impl<'a> Sampler<'a> {
    fn new(
        bench: &'a Bench<'a>,
        base: &'a Build,
        head: &'a Build,
        question: &'a Question,
    ) -> Result<Self> {
        let mut cells = Vec::new();
        for model in &bench.models {
            for (ours, theirs) in base.solvers.iter().zip(&head.solvers) {
                let name = head.case_name(theirs);
                let names = (name.to_owned(), model.instance.name.clone());
                if question.only.is_empty() || question.only.contains(&names) {
                    let (needs_seeds, has_failed) = (question.always_permutes, false);
                    cells.push(Cell {
                        model,
                        name,
                        solvers: [ours, theirs],
                        rounds: 0,
                        seconds: 0.0,
                        needs_seeds,
                        has_failed,
                    });
                }
            }
        }
        let mut sides = Sides { base: bench.blank_results(base), head: bench.blank_results(head) };
        mark_interleaved([&mut sides.base, &mut sides.head], &format!("{:x}", fastrand::u64(..)));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(bench.plan.jobs).build()?;
        let bar = progress::bar("seconds", question.budget.as_secs_f64().ceil() as usize);
        let started = Instant::now();
        Ok(Sampler { bench, builds: [base, head], question, cells, sides, pool, bar, started })
    }

    fn run(mut self) -> Result<Sides> {
        let budget = self.question.budget.as_secs_f64();
        for _ in 0..self.question.rounds {
            let alive = (0..self.cells.len()).filter(|&index| !self.cells[index].has_failed);
            self.pass(alive.collect())?;
        }
        let comparison = loop {
            let comparison = self.sides.compare(self.question.threshold);
            let spent = self.started.elapsed().as_secs_f64();
            if is_broken(&comparison) || spent > OVERTIME * budget {
                break comparison;
            }
            let seconds = (budget / PASSES).min(budget - spent) * self.bench.plan.jobs as f64;
            let next = priority::next_rounds(&self.cells, &comparison, self.question, seconds);
            if next.is_empty() {
                break comparison;
            }
            self.pass(next)?;
        };
        if self.question.is_by_instance {
            self.find_divergences(&comparison)?;
        }
        let [base, head] = self.builds;
        self.bench.runner.record_start_ups(&base.solvers, &mut self.sides.base)?;
        self.bench.runner.record_start_ups(&head.solvers, &mut self.sides.head)?;
        Ok(self.sides)
    }

    /// Gives a round to each of these cells, or several where it is listed several times.
    fn pass(&mut self, mut chosen: Vec<usize>) -> Result<()> {
        self.copy_binaries()?;
        fastrand::shuffle(&mut chosen);
        for batch in
            chosen.chunks(if self.bench.plan.jobs == 1 { 1 } else { 8 * self.bench.plan.jobs })
        {
            let mut rounds = Vec::new();
            for &index in batch {
                rounds.push((index, self.cells[index].rounds));
                self.cells[index].rounds += 1;
            }
            let play = |&(index, round): &(usize, u32)| {
                let started = Instant::now();
                Ok((self.round(&self.cells[index], round)?, started.elapsed().as_secs_f64()))
            };
            let played: Result<Vec<_>> =
                self.pool.install(|| rounds.par_iter().map(play).collect());
            for (&index, (runs, seconds)) in batch.iter().zip(played?) {
                self.record(index, runs, seconds);
            }
            // A head that hangs would otherwise cost the time limit on every LP.
            let is_late = self.started.elapsed() > self.question.budget.mul_f64(OVERTIME);
            let has_failure = batch.iter().any(|&index| self.cells[index].has_failed);
            if is_late && has_failure && is_broken(&self.sides.compare(self.question.threshold)) {
                self.give_up();
                break;
            }
        }
        Ok(())
    }

    fn give_up(&mut self) {
        let untried = self.cells.iter().filter(|cell| cell.rounds == 0).count();
        if untried > 0 {
            self.sides.head.settings.notices.push(format!(
                "The budget ran out after an answer was lost, so {untried} of {} cases were not run.",
                self.cells.len()
            ));
        }
        self.cells.iter_mut().for_each(|cell| cell.has_failed = true);
    }

    /// Where a copy lies in memory can bias all its runs alike. New copies turn that into noise.
    fn copy_binaries(&self) -> Result<()> {
        for side in [Side::Base, Side::Head, Side::Control] {
            let Some(original) = &self.builds[side.index()].binary else { continue };
            let _absent = fs::remove_file(self.binary(side));
            fs::copy(original, self.binary(side))?;
        }
        Ok(())
    }

    /// The names are of one length, so that the sides' stacks start alike.
    fn binary(&self, side: Side) -> PathBuf {
        self.bench.guard.scratch().join(format!("lpbench-{}", side as u8))
    }

    /// The side's solver. Only lpbench runs as a copy: another program may need the files beside it.
    fn solver_of(&self, side: Side, cell: &Cell) -> Solver {
        let mut solver = cell.solvers[side.index()].clone();
        if self.builds[side.index()].binary.as_ref().is_some_and(|own| solver.program.path == *own)
        {
            solver.program.path = self.binary(side).into();
        }
        solver
    }

    fn round(&self, cell: &Cell, round: u32) -> Result<Vec<(Side, Run)>> {
        self.bar.set_position(self.started.elapsed().as_secs());
        self.bar.set_message(text::printable(&cell.model.instance.name));
        let _kind = core_kind::keep_to_chosen();
        let _pin =
            (self.bench.plan.jobs == 1 && self.bench.plan.conditions.threads == 1).then(Pin::here);
        let mut order = vec![Side::Base, Side::Head];
        order.extend((round % 4 == 1 || round == 2).then_some(Side::Control));
        fastrand::shuffle(&mut order);

        let is_permuted = cell.needs_seeds && round > 0;
        let step = if is_permuted { round.into() } else { 0 };
        let seeds = cell.solvers.map(|solver| self.bench.first_seed(solver).wrapping_add(step));
        let runner = &self.bench.runner;
        let play = |model: &Staged| -> Result<Vec<_>> {
            let solve = |&side: &Side| {
                let (solver, seed) = (&self.solver_of(side, cell), seeds[side.index()]);
                let mut run = runner.solve(Task { model, solver, repeat: round, seed })?.run;
                run.concurrent = self.bench.plan.jobs;
                if is_permuted {
                    Mark::Permuted.put_on(&mut run);
                }
                if side == Side::Control {
                    Mark::Control.put_on(&mut run);
                }
                Ok((side, run))
            };
            order.iter().map(solve).collect()
        };
        if is_permuted {
            cell.model.with_permuted(seeds[Side::Head.index()], self.bench.guard, play)
        } else {
            play(cell.model)
        }
    }

    fn record(&mut self, index: usize, runs: Vec<(Side, Run)>, seconds: f64) {
        let cell = &mut self.cells[index];
        let counts = |(_, run): &(Side, Run)| (run.iterations, run.work);
        cell.seconds += seconds;
        cell.needs_seeds |= runs.iter().any(|run| counts(run) != counts(&runs[0]));
        for (side, run) in runs {
            cell.has_failed |= !run.is_solved() && !Mark::Permuted.is_on(&run);
            let results =
                if side == Side::Head { &mut self.sides.head } else { &mut self.sides.base };
            results.runs.push(run);
        }
    }

    /// Traces both sides where they differ. That is slow, so regressions and small LPs go first.
    fn find_divergences(&mut self, comparison: &Comparison) -> Result<()> {
        let conditions = Conditions { trace: true, ..self.bench.plan.conditions };
        let tracer = Runner::new(self.bench.guard, conditions)?;
        let allowed =
            self.question.budget.mul_f64(TRACING_SHARE) / self.builds[0].solvers.len() as u32;
        for solver in &comparison.solvers {
            let started = Instant::now();
            for case in divergence::worth_tracing(solver) {
                let Some(cell) = self.cells.iter().find(|cell| cell.is(case)) else { continue };
                let trace = |side| -> Result<_> {
                    let solver = &self.solver_of(side, cell);
                    let seed = self.bench.first_seed(solver);
                    Ok(tracer.solve(Task { model: cell.model, solver, repeat: 0, seed })?.trace)
                };
                let found = divergence::find(&trace(Side::Base)?, &trace(Side::Head)?);
                let label = &cell.solvers[Side::Head.index()].label;
                let is_own = |run: &&mut Run| run.solver == *label && run.instance == case.instance;
                if let Some((found, run)) = found.zip(self.sides.head.runs.iter_mut().find(is_own))
                {
                    found.put_on(run);
                }
                if started.elapsed() > allowed {
                    break;
                }
            }
        }
        Ok(())
    }
}

fn is_broken(comparison: &Comparison) -> bool {
    comparison.solvers.iter().any(|solver| solver.change == Change::Broken)
}
