//! `cargo xtask bisect`: finds the commit that brought a wrong answer or a slowdown.

use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Result, ensure};
use lpbench_report::compare::{Case, Change, Comparison, Ratio, SolverComparison};

use super::STEP_BUDGET;
use super::suspects::Suspects;
use crate::compare::{Bench, Options, Question};
use crate::revisions::{Build, Builder, Commit, Repository, Revision};
use crate::runner::guard::Guard;
use crate::terminal;
use crate::verbs::compare::publish;

const NOT_FOUND: u8 = 1;

#[derive(clap::Args)]
#[command(
    override_usage = "cargo xtask bisect GOOD BAD [FILE|FOLDER]... [OPTIONS]",
    after_help = "\
Example:
  cargo xtask bisect v0.1.0 main --solvers ipm

Exit codes: 0 the commit was found; 1 BAD is no regression, or no one commit explains it; 2 bad usage."
)]
pub struct Arguments {
    /// A git revision without the fault
    good: String,
    /// A descendant of it with the fault
    bad: String,
    #[command(flatten)]
    options: Options,
}

pub fn main(arguments: Arguments, repository: &Repository, guard: &Guard) -> Result<ExitCode> {
    let Arguments { good, bad, options } = arguments;
    let (good, bad) = (repository.commit(&good)?, repository.commit(&bad)?);
    let between =
        |from: &Commit, to: &Commit| repository.log(&[], &[&format!("{}..{}", from.id, to.id)]);
    let mut suspects = Suspects::new(between(&good, &bad)?);
    let is_ancestor = between(&bad, &good)?.is_empty() && !suspects.commits().is_empty();
    ensure!(is_ancestor, "the good revision, {good}, must be an ancestor of the bad one, {bad}");

    let bench = Bench::new(&options, guard)?;
    let folder = options.report_folder("bisect")?;
    let builder = Builder::new(repository, guard)?;
    let build = |commit: &Commit| builder.require(&Revision::Commit(commit.clone()));
    let (baseline, mut first_bad) = (build(&good)?, build(&bad)?);
    let whole = Question::new(&options, STEP_BUDGET);
    let mut sides = bench.compare(&baseline, &first_bad, &whole)?;
    let comparison = sides.judge(whole.threshold);
    let Some(symptom) = Symptom::worst(&comparison, &whole, &bench) else {
        sides.save(&folder)?;
        publish(&comparison, Some(&folder))?;
        terminal::print("There is nothing to bisect.\n")?;
        return Ok(NOT_FOUND.into());
    };
    terminal::tell("note", comparison.headline());

    let mut last_good = baseline.clone();
    while let Some(commit) = suspects.next() {
        let Ok(built) = builder.build(&Revision::Commit(commit.clone()))? else {
            terminal::print(&format!("{commit}: skipped, as it does not build\n"))?;
            suspects.skip(&commit);
            continue;
        };
        let (is_bad, words) = symptom.look_for(&bench, &baseline, &built)?;
        terminal::print(&format!("{commit}: {words}\n"))?;
        match is_bad {
            Some(is_bad) => {
                suspects.learn(&commit, is_bad);
                *(if is_bad { &mut first_bad } else { &mut last_good }) = built;
            }
            None => suspects.skip(&commit),
        }
    }

    // A step may have been misjudged, and small slowdowns may add up. So the culprit must show the
    // fault by itself, against its parent where that can be had.
    if let [culprit] = suspects.commits()
        && let [parent] = &culprit.parents[..]
        && let Ok(built) = builder.build(&Revision::Commit(repository.commit(parent)?))?
    {
        last_good = built;
    }
    if (&last_good.commit, &first_bad.commit) != (&good.id, &bad.id) {
        let again =
            Question { threshold: whole.threshold, is_by_instance: true, ..symptom.question };
        sides = bench.compare(&last_good, &first_bad, &again)?;
    }
    sides.save(&folder)?;
    terminal::print("\n")?;
    let is_confirmed = publish(&sides.judge(whole.threshold), Some(&folder))? != ExitCode::SUCCESS;
    terminal::print(&conclusion(suspects.commits(), is_confirmed))?;
    Ok(if is_confirmed { ExitCode::SUCCESS } else { NOT_FOUND.into() })
}

fn conclusion(suspects: &[Commit], is_confirmed: bool) -> String {
    let heading = match (is_confirmed, suspects.len()) {
        (true, 1) => "The first bad commit is",
        (true, _) => {
            "The first bad commit is one of these, of which only the last could be judged:"
        }
        (false, _) => {
            "The search ended here, but this change alone is not shown to be a regression:"
        }
    };
    let lines: String = suspects.iter().map(|c| format!("  {} {}\n", c.id, c.subject)).collect();
    format!("\n{heading}\n{lines}")
}

/// The one fault that is looked for, with the cheapest comparison that shows it.
struct Symptom {
    is_lost_answer: bool,
    question: Question,
}

impl Symptom {
    /// A lost answer comes before a slowdown, and a large slowdown before a small one.
    fn worst(comparison: &Comparison, whole: &Question, bench: &Bench) -> Option<Self> {
        let about = |cases: &[&Case]| Question {
            only: cases.iter().map(|case| (case.solver.clone(), case.instance.clone())).collect(),
            is_by_instance: false,
            ..whole.clone()
        };
        let broken = comparison.cases().filter(|case| case.change == Change::Broken);
        let losses = broken.filter_map(|case| Some((case, case.loss.as_ref()?)));
        if let Some((case, loss)) = losses.min_by_key(|(_, loss)| loss.permuted) {
            let round = loss.seed.wrapping_sub(bench.first_seed(&case.solver)) as u32;
            let question = Question {
                budget: Duration::ZERO,
                rounds: whole.rounds.max(round + 1),
                always_permutes: loss.permuted,
                ..about(&[case])
            };
            return Some(Symptom { is_lost_answer: true, question });
        }

        let solvers = (comparison.solvers.iter().filter(|solver| solver.change == Change::Slower))
            .map(|solver| (slowdown(solver.time, solver.work), solver.cases.iter().collect()));
        let cases = (comparison.cases().filter(|case| case.change == Change::Slower))
            .map(|case| (slowdown(case.time, case.work), vec![case]));
        let by_size = |a: &(f64, Vec<&Case>), b: &(f64, Vec<&Case>)| a.0.total_cmp(&b.0);
        let (ratio, cases) = solvers.max_by(by_size).or_else(|| cases.max_by(by_size))?;
        // Half way, good and bad commits are easiest to tell apart.
        let question = Question { threshold: ratio.sqrt() - 1.0, ..about(&cases) };
        Some(Symptom { is_lost_answer: false, question })
    }

    /// Whether `build` has the fault, if that can be told, and the same in words.
    fn look_for(
        &self,
        bench: &Bench,
        good: &Build,
        build: &Build,
    ) -> Result<(Option<bool>, String)> {
        let threshold = self.question.threshold;
        let comparison = bench.compare(good, build, &self.question)?.judge(threshold);
        let Some(&SolverComparison { change, time, work, .. }) = comparison.solvers.first() else {
            return Ok((None, "skipped, as it gives nothing to compare".to_owned()));
        };
        let word = |is_bad| if is_bad { "bad" } else { "good" };
        let is_broken = change == Change::Broken;
        if self.is_lost_answer {
            return Ok((Some(is_broken), word(is_broken).to_owned()));
        }
        if is_broken || time.is_none() {
            return Ok((None, "skipped, as it loses an answer".to_owned()));
        }
        let (ratio, is_unclear) = (slowdown(time, work), change == Change::Unclear);
        let is_bad = change == Change::Slower || (is_unclear && ratio > 1.0 + threshold);
        let doubt = if is_unclear { "probably " } else { "" };
        Ok((
            Some(is_bad),
            format!("{doubt}{}, at {ratio:.3} times the good revision", word(is_bad)),
        ))
    }
}

fn slowdown(time: Option<Ratio>, work: Option<Ratio>) -> f64 {
    time.iter().chain(&work).map(|ratio| ratio.ratio).fold(0.0, f64::max)
}
