//! A comparison in sentences.

use std::collections::BTreeMap;

use lpbench_results::compare::{
    Case, Cause, Change, Drift, FALSE_ALARM_RATE, FirstDivergence, Loss, Ratio, Solve,
    SolverComparison, Verdict,
};

use super::comparison::Comparison;
use crate::thresholds::{LEAST_EXPLAINED, WIDEST_INTERVAL};
use crate::{order, text};

/// The most instances of one solver that get a sentence of their own.
const MOST_TOLD: usize = 3;

pub fn has_moved(change: Change) -> bool {
    matches!(change, Change::Slower | Change::Faster)
}

pub fn factor(ratio: f64) -> String {
    text::fixed(ratio, 3)
}

pub fn interval(ratio: Ratio) -> String {
    if ratio.low == ratio.high {
        "exact".to_owned()
    } else if ratio.high > WIDEST_INTERVAL * ratio.low {
        "unknown".to_owned()
    } else {
        format!("{} to {}", factor(ratio.low), factor(ratio.high))
    }
}

/// A share with its sign, such as "+4.2%".
pub fn gain(share: f64) -> String {
    let digits = text::fixed(100.0 * share.abs(), 1);
    format!("{}{digits}%", if share < 0.0 && digits != "0.0" { "−" } else { "+" })
}

fn threshold(comparison: &Comparison) -> String {
    format!("{}%", text::round(100.0 * comparison.threshold))
}

fn instances(solver: &SolverComparison, wanted: Change) -> Vec<&str> {
    let cases = solver.cases.iter().filter(|case| case.change == wanted);
    cases.map(|case| case.instance.as_str()).collect()
}

pub fn headline(comparison: &Comparison) -> String {
    let threshold = threshold(comparison);
    let solvers = &comparison.solvers;
    match comparison.verdict {
        Verdict::Regression => {
            let faults: Vec<String> = solvers.iter().filter_map(fault).collect();
            format!("Regression: {}.", faults.join("; "))
        }
        Verdict::Inconclusive if solvers.iter().all(|solver| solver.time.is_none()) => {
            "Inconclusive: there is no LP that both sides solved.".to_owned()
        }
        Verdict::NoRegression => {
            format!("No regression: no answer was lost, and no solver is {threshold} slower.")
        }
        _ => format!(
            "Inconclusive: no regression was found, but there is too little evidence to rule out \
             one of {threshold}."
        ),
    }
}

/// The solver's regression in a clause, if it has one.
pub fn fault(solver: &SolverComparison) -> Option<String> {
    let name = &solver.solver;
    let (broken, slower) = (instances(solver, Change::Broken), instances(solver, Change::Slower));
    if !broken.is_empty() {
        Some(format!("{name} lost its verified answer on {}", text::list(&broken)))
    } else if solver.change == Change::Slower {
        Some(format!("{name} is slower"))
    } else {
        (!slower.is_empty()).then(|| format!("{name} is slower on {}", text::list(&slower)))
    }
}

pub fn findings(comparison: &Comparison) -> Vec<String> {
    let mut lines = Vec::new();
    for solver in &comparison.solvers {
        let name = &solver.solver;
        let mut lost: Vec<_> =
            solver.cases.iter().filter_map(|case| Some((case, case.loss.as_ref()?))).collect();
        order::sort(&mut lost, &|(case, _)| f64::from(case.change as u8));
        for (case, lost) in lost.into_iter().take(MOST_TOLD) {
            lines.push(format!("{name} on {}: {}.{}", case.instance, loss(lost), divergence(case)));
        }
        lines.extend(speed(solver, comparison.threshold));
        let fixed = instances(solver, Change::Fixed);
        if !fixed.is_empty() {
            lines.push(format!("{name} now solves {}.", text::list(&fixed)));
        }
        let unsolved = instances(solver, Change::Unsolved);
        if !unsolved.is_empty() {
            lines.push(format!("On neither side does {name} solve {}.", text::list(&unsolved)));
        }
    }
    lines.extend(comparison.drift.map(drift));
    lines
}

fn drift(drift: Drift) -> String {
    let [mean, least, greatest] = [drift.ratio, drift.least, drift.greatest].map(|r| gain(r - 1.0));
    format!(
        "The machine drifted by {mean} between the runs, in the time of a fixed workload ({least} to \
         {greatest} by instance). Times are corrected as far as they follow the machine."
    )
}

fn speed(solver: &SolverComparison, threshold: f64) -> Vec<String> {
    let name = &solver.solver;
    let mut lines = Vec::new();
    if let (Change::Slower | Change::Faster, Some(time)) = (solver.change, solver.time) {
        let why = explain(time, solver.work, solver.cause.as_ref(), threshold);
        lines.push(format!("{name} is {}: {why}", solver.change.name()));
    } else {
        let mut slower: Vec<_> = (solver.cases.iter().filter(|case| case.change == Change::Slower))
            .filter_map(|case| Some((case, case.time?)))
            .collect();
        order::sort(&mut slower, &|(_, time)| -time.ratio);
        for (case, time) in slower.into_iter().take(MOST_TOLD) {
            let why = explain(time, case.work, case.cause.as_ref(), threshold);
            lines.push(format!("{name} is slower on {}: {why}{}", case.instance, divergence(case)));
        }
    }
    if let (Change::Unclear, Some(time)) = (solver.change, solver.time) {
        lines.push(format!(
            "There is too little evidence on {name}: its time is {} (interval: {}).",
            gain(time.ratio - 1.0),
            interval(time)
        ));
    }
    let differing = solver.cases.iter().filter(|case| case.counts_differ).count();
    if differing > 0 {
        let traced = solver.cases.iter().filter(|case| case.parting.is_some());
        let example =
            traced.min_by_key(|case| (case.parting == Some(FirstDivergence::Never), case.change));
        let example = example.map(|case| format!(" Take {}:{}", case.instance, divergence(case)));
        lines.push(format!(
            "The iterations or the work of {name} differ on {differing} of {}.{}",
            text::counted(solver.cases.len(), "instance"),
            example.unwrap_or_default().replacen(": The", ": the", 1)
        ));
    }
    lines
}

fn explain(time: Ratio, work: Option<Ratio>, cause: Option<&Cause>, threshold: f64) -> String {
    let mut words = format!("time {}", gain(time.ratio - 1.0));
    words.extend(work.map(|work| format!(", work {}", gain(work.ratio - 1.0))));
    let Some(cause) = cause else { return words + "." };
    let attribution = Attribution::new(time, work, cause, threshold);
    words += &format!(
        ". The cause is {} (iterations {}, {} per iteration {})",
        attribution.kind,
        gain(cause.iterations - 1.0),
        attribution.signal,
        gain(attribution.per_iteration - 1.0)
    );
    words.extend(attribution.phase.map(|phase| format!(", mostly in the phase \"{phase}\"")));
    words + "."
}

/// A cause, read from work where that has moved, since it is exact, and otherwise from time.
pub struct Attribution<'a> {
    pub kind: &'static str,
    pub phase: Option<&'a str>,
    signal: &'static str,
    per_iteration: f64,
}

impl<'a> Attribution<'a> {
    pub fn new(time: Ratio, work: Option<Ratio>, cause: &'a Cause, threshold: f64) -> Self {
        let by_time = time.change(threshold);
        let explains = |work: &Ratio| match by_time {
            Change::Slower | Change::Faster => work.ratio.ln() / time.ratio.ln() > LEAST_EXPLAINED,
            _ => work.change(threshold) == Change::Slower,
        };
        let (signal, ratio, phases) = match work.filter(explains) {
            Some(work) => ("work", work.ratio, &cause.work_by_phase),
            None => ("time", time.ratio, &cause.time_by_phase),
        };
        let per_iteration = ratio / cause.iterations;
        let kind = match (ratio > 1.0, cause.iterations > per_iteration) {
            (true, true) => "more iterations",
            (true, false) => "dearer iterations",
            (false, true) => "cheaper iterations",
            (false, false) => "fewer iterations",
        };
        Attribution {
            kind,
            phase: leading_phase(phases, ratio.ln().signum()),
            signal,
            per_iteration,
        }
    }
}

fn leading_phase(gains: &BTreeMap<String, f64>, sign: f64) -> Option<&str> {
    let moved = gains.iter().filter(|(_, gain)| sign * **gain > 0.0);
    moved.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).map(|(phase, _)| phase.as_str())
}

pub fn loss(loss: &Loss) -> String {
    let mut words = match loss.status {
        claim if claim.is_claim() => format!("a wrong answer, which claims \"{claim}\""),
        status => format!("no answer, but {status}"),
    };
    words.extend(loss.reason.as_ref().map(|reason| format!(" ({})", text::shortened(reason, 200))));
    if loss.permuted {
        words += &format!(", on the LP as permuted by seed {}", loss.seed);
    }
    words.extend(loss.excuse.map(|excuse| format!("; this is not counted, as {excuse}")));
    words
}

/// A sentence with a space before it, or nothing.
fn divergence(case: &Case) -> String {
    match case.parting {
        Some(FirstDivergence::Iteration(at)) => {
            format!(" The two paths part at iteration {at}.")
        }
        Some(FirstDivergence::Never) => " Both sides take the same path.".to_owned(),
        None => String::new(),
    }
}

pub fn one_sided(side: &str, solves: &[Solve]) -> Vec<String> {
    let sentence = |solves: &[Solve]| {
        let instances: Vec<&str> = solves.iter().map(|solve| solve.instance.as_str()).collect();
        format!("Only the {side} ran {} on {}.", solves[0].solver, text::list(&instances))
    };
    solves.chunk_by(|a, b| a.solver == b.solver).map(sentence).collect()
}

pub fn method(comparison: &Comparison) -> Vec<(&'static str, String)> {
    let (threshold, level) = (threshold(comparison), text::percent(1.0 - FALSE_ALARM_RATE));
    let fact = |term, fact: &str| (term, fact.to_owned());
    let mut facts = vec![
        fact("Time", "Wall time of the solve, less its wait for a processor where that is known."),
        fact(
            "Ratio",
            "On an instance, the mean logarithm over pairs of runs, which is trimmed for times. \
             For a solver, the geometric mean over its instances.",
        ),
        fact(
            "Interval",
            &format!(
                "Those of all solvers hold together at {level}, as do those of all instances."
            ),
        ),
        fact(
            "Slower",
            &format!(
                "Time or work is up by more than {threshold}, and surely by half of that. More work \
                 does not count if the time is surely down."
            ),
        ),
        fact("No slower", &format!("The interval of the time ends below +{threshold}.")),
        fact("Unclear", "Neither of those: there is too little evidence."),
        fact("Noise", "The base against itself: the spread of one pair, and the mean ratio."),
    ];
    facts.extend(comparison.drift.map(|_| {
        fact(
            "Drift",
            "The sides did not take turns. Each ratio of times is corrected by that of a fixed \
             workload, timed next to the two solves. Its interval grows with the drift, and with \
             the scatter that the correction leaves.",
        )
    }));
    facts
}
