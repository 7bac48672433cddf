//! How two sets of results differ, other than in the code that they measure.

use std::collections::{BTreeMap, BTreeSet};

use lpbench_console::text;

use super::tolerances::{CASE_DRIFT, SOLVER_DRIFT};
use crate::{Instance, Results};

type Fact = (&'static str, fn(&Results) -> String);

const FACTS: [Fact; 10] = [
    ("machine's processor", |side| side.environment.cpu.clone()),
    ("machine's number of cores", |side| side.environment.cores.to_string()),
    ("operating system", |side| side.environment.os.clone()),
    ("compiler", |side| side.environment.compiler.clone()),
    ("setting of jobs", |side| side.environment.jobs.to_string()),
    ("setting of threads", |side| side.settings.threads.to_string()),
    ("setting of repeats", |side| side.settings.repeats.to_string()),
    ("setting of the seed", |side| side.settings.seed.to_string()),
    ("time limit", |side| side.settings.time_limit.map_or("none".into(), text::round_duration)),
    ("memory limit", |side| {
        side.settings.memory_limit.map_or("none".into(), |bytes| text::memory(bytes as f64))
    }),
];

/// Sentences that a reader of the comparison must see. `solvers` are those of both sides.
pub fn between(
    base: &Results,
    head: &Results,
    solvers: &[&str],
    is_drift_assumed: bool,
) -> Vec<String> {
    let mut warnings = Vec::new();
    let mut note = |what: &str, ours: &str, theirs: &str| {
        if ours != theirs {
            warnings.push(format!("The {what} differs: {ours} in the base, {theirs} in the head."));
        }
    };
    for (what, of) in FACTS {
        note(what, &of(base), &of(head));
    }
    for (solver, ours) in &base.environment.versions {
        if let Some(theirs) = head.environment.versions.get(solver) {
            note(&format!("version of {solver}"), ours, theirs);
        }
    }
    let replaced = Vec::from_iter(replaced_instances(base, head));
    if !replaced.is_empty() {
        let names = text::list(&replaced);
        warnings.push(format!("Left out, as the name stands for different LPs: {names}."));
    }
    warnings.extend(solvers.iter().filter_map(|solver| whole_process(base, head, solver)));
    if is_drift_assumed {
        warnings.push(format!(
            "The two sides did not take turns, so the machine's speed may have moved between them. \
             The intervals of times allow {} for that, and {} on one instance.",
            text::percent(SOLVER_DRIFT.exp_m1()),
            text::percent(CASE_DRIFT.exp_m1()),
        ));
    }
    for notice in base.settings.notices.iter().chain(&head.settings.notices) {
        if !warnings.contains(notice) {
            warnings.push(notice.clone());
        }
    }
    warnings
}

/// What a reader must know if the solver's times hold more than the solve.
fn whole_process(base: &Results, head: &Results, solver: &str) -> Option<String> {
    let sides = [("base", base), ("head", head)];
    let whole = Vec::from_iter(sides.iter().filter(|(_, side)| side.is_whole_process(solver)));
    let mut words = match whole[..] {
        [] => return None,
        [(name, _)] => format!(
            "Only in the {name} are the times of {solver} those of a whole process, which also \
             starts and reads the LP. That makes the {name} look slower."
        ),
        _ => format!(
            "The times of {solver} are those of a whole process, which also starts and reads the \
             LP. That makes a change in the solve look smaller."
        ),
    };
    let start_ups = whole.iter().filter_map(|(name, side)| {
        Some(format!("{} in the {name}", text::duration(side.environment.start_up(solver)?)))
    });
    let start_ups = Vec::from_iter(start_ups);
    if !start_ups.is_empty() {
        words += &format!(" On a tiny LP the process takes {}.", start_ups.join(" and "));
    }
    Some(words)
}

/// The names that stand for one LP in the base and for another in the head.
pub fn replaced_instances<'a>(base: &'a Results, head: &Results) -> BTreeSet<&'a str> {
    let others: BTreeMap<_, _> = head.instances.iter().map(|other| (&other.name, other)).collect();
    let size = |instance: &Instance| (instance.rows, instance.columns, instance.nonzeros);
    let differ = |ours: &Instance, theirs: &Instance| match (&ours.sha256, &theirs.sha256) {
        _ if ours.error.is_some() || theirs.error.is_some() => false,
        (Some(ours), Some(theirs)) => ours != theirs,
        _ => size(ours) != size(theirs),
    };
    let is_replaced = |ours: &&Instance| others.get(&ours.name).is_some_and(|o| differ(ours, o));
    base.instances.iter().filter(is_replaced).map(|instance| instance.name.as_str()).collect()
}
