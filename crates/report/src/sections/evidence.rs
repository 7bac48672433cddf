//! What the answers stand on, and the LPs on which that calls for care.

use std::collections::{BTreeMap, HashMap, HashSet};

use lpbench_model::Evidence;
use lpbench_results::study::{Row, Study};
use lpbench_results::{Instance, disputes};

use crate::text::{self, count, counted};

/// From the strongest to the weakest.
const KINDS: [(Evidence, &str); 3] = [
    (Evidence::Exact, "an exact outcome"),
    (Evidence::Known, "a known outcome"),
    (Evidence::Tolerance, "the test by tolerance alone"),
];

/// How many LPs stand on each kind of evidence. An LP counts under the weakest of its answers'.
pub fn sentence(study: &Study) -> Option<String> {
    let mut weakest = HashMap::<&str, usize>::new();
    for run in study.results.runs.iter().filter(|run| run.is_solved()) {
        let rank = KINDS.iter().position(|(kind, _)| *kind == run.evidence())?;
        let known = weakest.entry(&run.instance).or_default();
        *known = rank.max(*known);
    }
    let parts = KINDS.iter().enumerate().map(|(rank, (_, words))| {
        format!("{words} for {}", count(weakest.values().filter(|&&own| own == rank).count()))
    });
    let (lps, parts) = (counted(weakest.len(), "LP"), text::list(&Vec::from_iter(parts)));
    let proofs = our_proofs(study).unwrap_or_default();
    (!weakest.is_empty())
        .then(|| format!("On the {lps} with a verified answer, the evidence is {parts}.{proofs}"))
}

/// A further sentence on the solvers whose answers lpbench had to prove, if there are any.
fn our_proofs(study: &Study) -> Option<String> {
    let mut proved = BTreeMap::<&str, HashSet<&str>>::new();
    for run in study.results.runs.iter().filter(|run| run.is_proved_by_us()) {
        proved.entry(&run.solver).or_default().insert(&run.instance);
    }
    let parts =
        proved.iter().map(|(solver, lps)| format!("{solver} on {}", counted(lps.len(), "LP")));
    let parts = text::list(&Vec::from_iter(parts));
    (!proved.is_empty()).then(|| {
        format!(" The proof is lpbench's, found off the clock, for the answers of {parts}.")
    })
}

pub fn notices(study: &Study) -> Vec<String> {
    let naming = |what: &str, is_meant: &dyn Fn(&Row) -> bool| {
        let names: Vec<&str> = study.rows.iter().filter(|r| is_meant(r)).map(|r| r.name).collect();
        (!names.is_empty()).then(|| format!("{what}: {}.", text::list(&names)))
    };
    let disputed =
        naming("Verified answers disagree on these disputed LPs, so none of them counts", &|row| {
            row.outcomes.iter().flatten().any(|outcome| outcome.is_disputed)
        });
    let barely_infeasible = naming(
        "Infeasible as written but feasible within the tolerance, so either claim stands",
        &|row| row.instance.is_some_and(Instance::is_barely_infeasible),
    );
    let corrections = study.results.instances.iter().filter_map(correction);
    disputed.into_iter().chain(corrections).chain(barely_infeasible).collect()
}

/// What to say if the exact outcome contradicts the manifest's.
fn correction(instance: &Instance) -> Option<String> {
    let (truth, status) = (instance.exact()?, instance.status?);
    let is_right = disputes::is_truth(status, instance.optimum, truth);
    let stated =
        instance.optimum.map_or(status.to_string(), |value| format!("the optimum {value}"));
    (!is_right).then(|| {
        format!(
            "The manifest says {stated} for {}, but the LP is proved {}. Answers were judged \
             against the exact outcome.",
            instance.name,
            disputes::describe(truth)
        )
    })
}
