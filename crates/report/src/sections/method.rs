//! What was measured, how, and on what.

use lpbench_results::Environment;
use lpbench_results::stats::{self, SHIFT};
use lpbench_results::study::{LEAST_NOISE, Outcome, Study};

use crate::order;
use crate::page::Block;
use crate::text::{self, counted};

pub fn subtitle(study: &Study) -> String {
    let environment = &study.results.environment;
    let mut parts = vec![counted(study.rows.len(), "instance"), repeats(study)];
    parts.extend(
        side_by_side(study)
            .filter(|most| *most > 1)
            .map(|most| format!("up to {most} solves side by side")),
    );
    parts.push(environment.cpu.clone());
    parts.push(environment.date.split('T').next().unwrap_or_default().to_owned());
    joined(parts, " · ")
}

pub fn blocks(study: &Study) -> Vec<Block> {
    let environment = &study.results.environment;
    let environments = || std::iter::once(environment).chain(&environment.merged);
    let distinct = |describe: fn(&Environment) -> String| {
        let descriptions: Vec<String> = environments().map(describe).collect();
        let known = descriptions.iter().map(String::as_str).filter(|text| !text.is_empty());
        order::distinct(known).join("; ")
    };
    let versions =
        environment.versions.iter().map(|(solver, version)| format!("{solver} {version}"));
    let mut facts = vec![
        (
            "Time",
            "Wall time from the model in memory to the answer in the model's own terms. Presolve, \
             scaling, ordering and postsolve are in; reading and verifying are out. A time that is \
             marked as a whole process's also holds start-up, reading and writing."
                .to_owned(),
        ),
        (
            "Solved",
            "A verifier that shares no code with the solvers accepted the optimum, or the \
             certificate of infeasibility or unboundedness, in every repeat. It tests each claim by \
             tolerance, and against the LP's exact or known outcome where there is one. Anything \
             else is a failure, and so are verified answers that contradict each other."
                .to_owned(),
        ),
        (
            "Errors",
            "The objective error is the distance from the exact or known optimum, over the larger \
             of 1 and that optimum's size. The largest residual is the worst of the verifier's primal \
             error, dual error and gap."
                .to_owned(),
        ),
        (
            "Statistics",
            format!(
                "A solver wins an instance if its slowest repeat beats the fastest of the others, and \
                 the margin is over {margin}, halved for each further repeat; anything closer is a tie. \
                 An interval treats the LPs as a sample of their kind. The \
                 shifted geomean is the geometric mean of the times plus {0}, less {0}; Relative \
                 divides it by the best solver's. A failure costs {1}.",
                text::round_duration(SHIFT),
                super::solvers::penalty(study),
                margin = text::percent(LEAST_NOISE),
            ),
        ),
        ("Noise", noise(study)),
        ("Settings", settings(study)),
        ("Machine", distinct(machine)),
        ("Build", distinct(build)),
        ("Solvers", joined(versions.collect(), "; ")),
        ("Date", environment.date.clone()),
        (
            "Raw samples",
            format!(
                "{} in results.json, from which lpbench report draws this page again.",
                counted(study.results.runs.len(), "run")
            ),
        ),
    ];
    facts.retain(|(_, fact)| !fact.is_empty());
    vec![Block::Facts(facts)]
}

fn joined(mut parts: Vec<String>, separator: &str) -> String {
    parts.retain(|part| !part.is_empty());
    parts.join(separator)
}

fn repeats(study: &Study) -> String {
    let repeats = || {
        study.outcomes().filter(|outcome| outcome.run.is_solved()).map(|outcome| outcome.repeats)
    };
    match repeats().min().zip(repeats().max()) {
        None => String::new(),
        Some((_, 1)) => "one solve each".to_owned(),
        Some((fewest, most)) if fewest == most => format!("best of {most} repeats"),
        Some((fewest, most)) => format!("best of {fewest} to {most} repeats"),
    }
}

fn side_by_side(study: &Study) -> Option<usize> {
    study.results.runs.iter().map(|run| run.concurrent).max().filter(|most| *most > 0)
}

fn noise(study: &Study) -> String {
    let spread = |outcome: &Outcome| Some(outcome.slowest_seconds / outcome.seconds()? - 1.0);
    let spreads: Vec<f64> =
        study.outcomes().filter(|outcome| outcome.repeats > 1).filter_map(spread).collect();
    let repeats = match stats::median(&spreads) {
        Some(median) => format!(
            "In the median, a solve's slowest repeat took {} longer than its fastest.",
            text::percent(median.max(0.0))
        ),
        None => {
            "No verified solve was repeated, so the noise in these times is unknown.".to_owned()
        }
    };
    let runs = &study.results.runs;
    let company = match side_by_side(study) {
        None => String::new(),
        Some(1) => "No two solves ran side by side.".to_owned(),
        Some(most) => format!(
            "{} of {} ran side by side, up to {most} at once, which disturbs their times.",
            text::count(runs.iter().filter(|run| run.concurrent > 1).count()),
            counted(runs.len(), "solve"),
        ),
    };
    let waited = study.outcomes().filter(|outcome| outcome.was_kept_waiting()).count();
    let waiting = (waited > 0).then(|| {
        format!("Waiting for a processor lengthened {} of the times shown.", text::count(waited))
    });
    joined(vec![repeats, company, waiting.unwrap_or_default()], " ")
}

fn settings(study: &Study) -> String {
    let settings = &study.results.settings;
    let time =
        settings.time_limit.map(|limit| format!("time limit {}", text::round_duration(limit)));
    let memory =
        settings.memory_limit.map(|limit| format!("memory limit {}", text::memory(limit as f64)));
    let threads =
        (settings.threads > 0).then(|| format!("{} a solve", counted(settings.threads, "thread")));
    let parts =
        [Some(repeats(study)), time, memory, threads, Some(format!("seed {}", settings.seed))];
    joined(parts.into_iter().flatten().collect(), ", ")
}

fn machine(environment: &Environment) -> String {
    let cores =
        if environment.cores > 0 { counted(environment.cores, "core") } else { String::new() };
    joined(vec![environment.cpu.clone(), cores, environment.os.clone()], ", ")
}

fn build(environment: &Environment) -> String {
    let commit = environment.commit.as_ref().map(|commit| format!("commit {commit}"));
    joined(vec![environment.compiler.clone(), commit.unwrap_or_default()], ", ")
}
