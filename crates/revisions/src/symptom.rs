//! The fault that a bisection looks for.

use std::time::Duration;

use anyhow::Result;
use lpbench_results::compare::{Case, Change, Comparison, Ratio, SolverComparison};

use crate::{Bench, Build, Question};

/// The one fault that is looked for, with the cheapest comparison that shows it.
pub struct Symptom {
    is_lost_answer: bool,
    pub question: Question,
}

impl Symptom {
    /// A lost answer comes before a slowdown, and a large slowdown before a small one.
    pub fn worst(
        comparison: &Comparison,
        whole: &Question,
        bench: &Bench,
        bad: &Build,
    ) -> Option<Self> {
        let about = |cases: &[&Case]| Question {
            only: cases.iter().map(|case| (case.solver.clone(), case.instance.clone())).collect(),
            is_by_instance: false,
            ..whole.clone()
        };
        let broken = comparison.cases().filter(|case| case.change == Change::Broken);
        let losses = broken.filter_map(|case| Some((case, case.loss.as_ref()?)));
        if let Some((case, loss)) = losses.min_by_key(|(_, loss)| loss.permuted) {
            let solver = bad.solvers.iter().find(|solver| solver.label == case.solver)?;
            let round = loss.seed.wrapping_sub(bench.first_seed(solver)) as u32;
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
    pub fn look_for(
        &self,
        bench: &Bench,
        good: &Build,
        build: &Build,
    ) -> Result<(Option<bool>, String)> {
        let threshold = self.question.threshold;
        let comparison = bench.sample(good, build, &self.question)?.compare(threshold);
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
