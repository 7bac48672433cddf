//! Verified answers that contradict each other, or an exact outcome that was found after them.

use std::collections::{BTreeMap, HashMap};

use lpbench_model::{Evidence, Status, TOLERANCE, Truth};

use crate::evidence::distance;
use crate::{Instance, Results, Run};

/// Two right objectives can lie on either side of the optimum, which may be larger than both.
const WIDEST_AGREEMENT: f64 = 2.0 * TOLERANCE / (1.0 - TOLERANCE);

impl Results {
    /// Checks the verified answers to each LP against its [exact outcome](Instance::exact). Where there
    /// is none and they disagree, all of them become [disputed](Run::is_disputed).
    ///
    /// It may be called again once more is known. [`Results::merge`] calls it.
    pub fn settle_disputes(&mut self) {
        let instances: HashMap<&str, &Instance> =
            self.instances.iter().map(|instance| (instance.name.as_str(), instance)).collect();
        let mut answers = BTreeMap::<String, Vec<&mut Run>>::new();
        for run in &mut self.runs {
            run.lift_dispute();
            if run.is_solved() {
                answers.entry(run.instance.clone()).or_default().push(run);
            }
        }
        for (name, runs) in answers {
            match instances.get(name.as_str()) {
                Some(instance) if instance.is_barely_infeasible() => {}
                Some(instance) if instance.exact().is_some() => {
                    runs.into_iter().for_each(|run| check_against_exact(run, instance));
                }
                _ => dispute_if_at_odds(runs),
            }
        }
    }
}

fn check_against_exact(run: &mut Run, instance: &Instance) {
    let Some(truth) = instance.exact() else { return };
    run.set_evidence(Evidence::Exact);
    run.objective_error = run.objective.and_then(|objective| instance.objective_error(objective));
    if !is_truth(run.status, run.objective, truth) {
        run.refute(format!("the LP is proved {}", describe(truth)));
    }
}

fn dispute_if_at_odds(runs: Vec<&mut Run>) {
    let Some((first, second)) = disagreement(&runs) else { return };
    let reason = format!("verified answers disagree: {}, and {}", claim(first), claim(second));
    runs.into_iter().for_each(|run| run.dispute(reason.clone()));
}

/// Two of the answers that cannot both be right.
fn disagreement<'a>(runs: &'a [&mut Run]) -> Option<(&'a Run, &'a Run)> {
    let first = runs.first()?;
    if let Some(other) = runs.iter().find(|run| run.status != first.status) {
        return Some((first, other));
    }
    let optima = runs.iter().filter(|run| run.status == Status::Optimal);
    let optima = optima.filter_map(|run| Some((run.objective?, run)));
    let (low, lowest) = optima.clone().min_by(|a, b| a.0.total_cmp(&b.0))?;
    let (high, highest) = optima.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let apart = distance(low, high).min(distance(high, low));
    (apart > WIDEST_AGREEMENT).then_some((lowest, highest))
}

fn claim(run: &Run) -> String {
    match run.objective.filter(|_| run.status == Status::Optimal) {
        Some(objective) => format!("{} gives the optimum {objective}", run.solver),
        None => format!("{} says {}", run.solver, run.status),
    }
}

/// Whether a status, with its objective if it has one, is the true outcome.
pub fn is_truth(status: Status, objective: Option<f64>, truth: Truth) -> bool {
    match truth {
        Truth::Optimal(optimum) => {
            let is_near = |objective| distance(objective, optimum) <= TOLERANCE;
            status == Status::Optimal && objective.is_none_or(is_near)
        }
        Truth::Infeasible => status == Status::Infeasible,
        Truth::BarelyInfeasible => true,
        Truth::Unbounded => status == Status::Unbounded,
    }
}

/// What follows "the LP is proved".
pub fn describe(truth: Truth) -> String {
    match truth {
        Truth::Optimal(optimum) => format!("to have the optimum {optimum}"),
        Truth::Infeasible | Truth::BarelyInfeasible => "to be infeasible".to_owned(),
        Truth::Unbounded => "to be unbounded".to_owned(),
    }
}
