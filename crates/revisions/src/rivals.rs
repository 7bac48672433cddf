//! Two solvers or settings as the sides of one comparison.
//!
//! Each side's results hold what really ran, under its own label and seeds. The statistics pair
//! runs by label and seed, so they get copies in which those agree.

use lpbench_results::Results;
use lpbench_results::compare::Comparison;
use serde::{Deserialize, Serialize};

/// The key of a [`Rival`] in the environment of its results.
const KEY: &str = "rival";

/// The one solver of a side.
#[derive(Serialize, Deserialize)]
pub struct Rival {
    pub specification: String,
    /// The solver without its options. Counts are compared only between solvers of one name.
    pub name: String,
    pub first_seed: u64,
}

impl Rival {
    pub fn put_on(&self, results: &mut Results) {
        results.environment.extra.insert(KEY.to_owned(), serde_json::json!(self));
    }

    fn of(results: &Results) -> Option<Self> {
        let has_one_solver = results.settings.solvers.len() == 1;
        Rival::deserialize(results.environment.extra.get(KEY).filter(|_| has_one_solver)?).ok()
    }

    /// Its results under the name and the seeds of `head`.
    fn aligned(&self, results: &Results, head: &Rival, keeps_work: bool) -> Results {
        let mut results = results.clone();
        if let Some(seconds) = results.environment.start_up(&results.settings.solvers[0]) {
            results.environment.set_start_up(&head.specification, seconds);
        }
        for run in &mut results.runs {
            run.solver = head.specification.clone();
            run.seed = run.seed.wrapping_sub(self.first_seed).wrapping_add(head.first_seed);
            if !keeps_work {
                run.work = 0;
            }
        }
        results
    }
}

/// None unless both sides are rivals.
pub fn compare(base: &Results, head: &Results, threshold: f64) -> Option<Comparison> {
    let (ours, theirs) = (Rival::of(base)?, Rival::of(head)?);
    let are_alike = ours.name == theirs.name;
    let mut comparison = Comparison::new(
        &ours.aligned(base, &theirs, are_alike),
        &theirs.aligned(head, &theirs, are_alike),
        threshold,
    );
    if !are_alike {
        forget_counts(&mut comparison);
        comparison.warnings.push(format!(
            "{} and {} are different solvers, so their work and iterations are not compared.",
            ours.name, theirs.name
        ));
    }
    Some(comparison)
}

/// Unlike iterations have shown that each seed is one sample, but they explain nothing.
fn forget_counts(comparison: &mut Comparison) {
    for solver in &mut comparison.solvers {
        solver.cause = None;
        for case in &mut solver.cases {
            (case.cause, case.counts_differ, case.parting) = (None, false, None);
        }
    }
}
