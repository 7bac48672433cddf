//! The exact reference: each LP's true outcome, against which answers are checked.
//!
//! It is found when no solve is being timed, and only the verifier learns of it.

mod budget;
mod cache;
pub mod child;
mod prover;
mod solver;

use anyhow::Result;
use lpbench_console::{progress, terminal, text};
use lpbench_results::Results;
use rayon::prelude::*;

pub use budget::Budget;
pub use prover::{Subject, prove};
pub use solver::solve;

use crate::process::Guard;
use crate::{Staged, interrupt};

/// Gives each model the exact outcome that its budget allows, `jobs` at a time.
pub fn prove_all(models: &mut [Staged], budget: Budget, jobs: usize, guard: &Guard) -> Result<()> {
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(jobs.min(models.len()).max(1)).build()?;
    let bar = progress::bar("proving", models.len());
    let readable = models.iter_mut().filter(|model| model.instance.error.is_none());
    pool.install(|| {
        readable.par_bridge().for_each(|model| {
            if let Some(truth) =
                prove(Subject::of(model), budget.for_instance(&model.instance), guard)
            {
                model.instance.set_exact(truth);
            }
            bar.inc(1);
        });
    });
    Ok(())
}

/// Finds the LPs on which verified answers disagree, and tries harder for their exact outcomes.
/// `models` are those of the results' instances, in the same order.
pub fn settle_disputes(results: &mut Results, models: &[Staged], budget: Budget, guard: &Guard) {
    results.settle_disputes();
    let time = budget.for_dispute();
    let disputed: Vec<_> = results.runs.iter().filter(|run| run.is_disputed()).collect();
    for (instance, model) in results.instances.iter_mut().zip(models) {
        let is_disputed = disputed.iter().any(|run| run.instance == instance.name);
        if !is_disputed || time.is_zero() || interrupt::is_stopping() {
            continue;
        }
        let name = text::quoted(&instance.name);
        terminal::tell("note", format!("answers disagree on {name}; seeking its exact outcome"));
        if let Some(truth) = prove(Subject::of(model), time, guard) {
            instance.set_exact(truth);
        }
    }
    results.settle_disputes();
}
