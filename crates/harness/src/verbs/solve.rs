//! `lpbench solve`: one LP, one solver, one verified answer.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use lpbench_report::Run;
use serde::Serialize;

use super::{NOT_VERIFIED, SolveOptions};
use crate::protocol::Iteration;
use crate::runner::guard::Guard;
use crate::runner::{Conditions, Outcome, Runner, Task};
use crate::solvers::Solver;
use crate::suites::{Loaded, Problem, files};
use crate::{terminal, units};

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(24 * 3600);

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lpbench solve model.mps
  lpbench solve model.mps.gz --solver ipm:presolve=off --trace
  lpbench solve model.mps --json --time-limit 90s")]
pub struct Arguments {
    /// The LP's file
    file: PathBuf,
    /// NAME or NAME:key=value:key=value; `lpbench list` shows them
    #[arg(long, value_name = "SPEC", default_value = "simplex")]
    solver: String,
    /// Print the whole answer, with its vectors, as JSON
    #[arg(long)]
    json: bool,
    /// Add a record for each iteration
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    options: SolveOptions,
}

pub fn main(arguments: Arguments) -> Result<ExitCode> {
    let Arguments { file, solver, json, trace, options } = arguments;
    let guard = Guard::start()?;
    let solver = &Solver::resolve(&solver, &guard)?;
    let runner =
        Runner::new(&guard, Conditions { trace, ..options.conditions(DEFAULT_TIME_LIMIT) })?;

    let Loaded { lp, instance, warnings } =
        Problem::of_file(files::short_name(&file), file).load()?;
    warnings.iter().for_each(|warning| terminal::tell("warning", warning));
    let model = &runner.stage(&lp, instance)?;
    drop(lp);

    let outcome =
        runner.solve(Task { model, solver, repeat: 0, seed: solver.seed(options.seed) })?;
    if trace && outcome.trace.is_empty() && !solver.is_built_in {
        terminal::tell("note", format!("{} gives no trace", solver.name));
    }
    terminal::print(&if json { as_json(&outcome, trace)? } else { as_text(&outcome) })?;
    Ok(if outcome.run.verified { ExitCode::SUCCESS } else { NOT_VERIFIED.into() })
}

fn as_json(outcome: &Outcome, has_trace: bool) -> Result<String> {
    #[derive(Serialize)]
    struct Whole<'a> {
        #[serde(flatten)]
        run: &'a Run,
        x: &'a [f64],
        y: &'a [f64],
        ray: &'a [f64],
        #[serde(skip_serializing_if = "Option::is_none")]
        trace: Option<&'a [Iteration]>,
    }
    let Outcome { run, solution, trace } = outcome;
    let trace = has_trace.then_some(trace.as_slice());
    let whole = Whole { run, x: &solution.x, y: &solution.y, ray: &solution.ray, trace };
    Ok(serde_json::to_string(&whole)? + "\n")
}

fn as_text(outcome: &Outcome) -> String {
    let run = &outcome.run;
    let verdict = if run.verified { "verified" } else { "not verified" };
    let errors = [("primal", run.primal_error), ("dual", run.dual_error), ("gap", run.gap)];
    let errors: Vec<_> =
        errors.iter().filter_map(|&(name, error)| Some(format!("{name} {:.1e}", error?))).collect();
    let facts = [
        ("status", Some(format!("{} ({verdict})", run.status))),
        ("reason", run.reason.clone()),
        ("objective", run.objective.map(|objective| format!("{objective:?}"))),
        ("errors", (!errors.is_empty()).then(|| errors.join(", "))),
        ("solver", Some(run.solver.clone())),
        ("iterations", Some(run.iterations.to_string())),
        ("time", Some(units::show_time(run.seconds))),
    ];
    let lines = facts.into_iter().filter_map(|(name, fact)| Some(format!("{name:<12}{}\n", fact?)));
    terminal::printable(&(trace_table(&outcome.trace) + &lines.collect::<String>()))
}

fn trace_table(trace: &[Iteration]) -> String {
    if trace.is_empty() {
        return String::new();
    }
    let line = |[iteration, objective, primal, dual, gap, mu, last]: [&str; 7]| {
        format!(
            "{iteration:>9} {objective:>17} {primal:>10} {dual:>10} {gap:>10} {mu:>10}  {last}\n"
        )
    };
    let mut table = line(["iteration", "objective", "primal", "dual", "gap", "mu", "step"]);
    let show = |value: Option<f64>, digits| value.map_or("-".into(), |v| format!("{v:.digits$e}"));
    for record in trace {
        let step = match record.pivot {
            Some((entering, leaving)) if entering == leaving => format!("{entering} flips"),
            Some((entering, leaving)) => format!("{entering} enters, {leaving} leaves"),
            None => record.step.map_or("-".into(), |step| format!("{step:.4}")),
        };
        table += &line([
            &record.iteration.to_string(),
            &show(record.objective, 9),
            &show(record.primal_residual, 2),
            &show(record.dual_residual, 2),
            &show(record.gap, 2),
            &show(record.mu, 2),
            &step,
        ]);
    }
    table + "\n"
}
