//! `lpbench solve`: one LP, one solver, one verified answer.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Result, ensure};
use lpbench_model::{Model, Status, verify};
use lpbench_report::{Instance, Run};
use serde::Serialize;

use super::{NOT_VERIFIED, SolveOptions};
use crate::input::{self, Limits};
use crate::protocol::Iteration;
use crate::runner::guard::Guard;
use crate::runner::{Conditions, Outcome, Runner, Task};
use crate::solution::{self, own};
use crate::solvers::Solver;
use crate::suites::files;
use crate::{output, terminal, units};

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(24 * 3600);
/// The short answer has the values of at most this many columns.
const COLUMNS_SHOWN: usize = 10;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lpbench solve model.mps
  lpbench solve model.mps.gz --solver ipm:presolve=off --trace
  lpbench solve model.lp --solution answer.csv
  xz -dc model.mps.xz | lpbench solve - --json --time-limit 90s")]
pub struct Arguments {
    /// An MPS or LP file, plain, gzip or bzip2; or - for standard input
    file: PathBuf,
    /// NAME or NAME:key=value:key=value; `lpbench list` shows them
    #[arg(long, value_name = "SPEC", default_value = "simplex")]
    solver: String,
    /// Print the whole answer, with its vectors, as JSON
    #[arg(long)]
    json: bool,
    /// Write names, values, duals and reduced costs: as .csv, .json or else text; - prints them
    #[arg(long, value_name = "FILE", visible_alias = "out")]
    solution: Option<PathBuf>,
    /// Add a record for each iteration
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    options: SolveOptions,
    #[command(flatten)]
    limits: Limits,
}

pub fn main(arguments: Arguments) -> Result<ExitCode> {
    let Arguments { file, solver, json, solution, trace, options, limits } = arguments;
    let prints_solution = solution.as_deref().is_some_and(input::is_standard);
    ensure!(!(prints_solution && json), "--json and `--solution -` both want standard output");
    if let Some(path) = &solution {
        output::check(path, &file)?;
    }
    let guard = Guard::start()?;
    let solver = &Solver::resolve(&solver, &guard)?;
    let runner =
        Runner::new(&guard, Conditions { trace, ..options.conditions(DEFAULT_TIME_LIMIT) })?;

    let model = limits.read_and_warn(&file)?;
    let instance = Instance { name: files::short_name(&file), ..Instance::default() };
    let staged = runner.stage(&model.lp, instance)?;
    let task = Task { model: &staged, solver, repeat: 0, seed: solver.seed(options.seed) };
    let mut outcome = runner.solve(task)?;
    if let Some(reason) = &mut outcome.run.reason {
        let worst = verify(&model.lp, &outcome.solution, None).worst;
        *reason = solution::with_name(reason, &model, worst);
    }
    if trace && outcome.trace.is_empty() && !solver.is_built_in {
        terminal::tell("note", format!("{} gives no trace", solver.name));
    }

    if json {
        terminal::print(&as_json(&model, &outcome, trace)?)?;
    } else if !prints_solution {
        terminal::print(&as_text(&model, &outcome))?;
    }
    if let Some(path) = &solution {
        output::write(path, &solution_file(path, &model, &outcome)?)?;
    }
    Ok(if outcome.run.verified { ExitCode::SUCCESS } else { NOT_VERIFIED.into() })
}

fn solution_file(path: &Path, model: &Model, outcome: &Outcome) -> Result<String> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("json") => as_json(model, outcome, false),
        Some("csv") => own::as_csv(model, &outcome.run, &outcome.solution),
        _ => own::as_text(model, &outcome.run, &outcome.solution),
    }
}

fn as_json(model: &Model, outcome: &Outcome, has_trace: bool) -> Result<String> {
    #[derive(Serialize)]
    struct Whole<'a> {
        #[serde(flatten)]
        run: &'a Run,
        warnings: &'a [String],
        column_names: &'a [String],
        x: &'a [f64],
        reduced_costs: Vec<f64>,
        row_names: &'a [String],
        activities: Vec<f64>,
        y: &'a [f64],
        ray: &'a [f64],
        #[serde(skip_serializing_if = "Option::is_none")]
        trace: Option<&'a [Iteration]>,
    }
    let Outcome { run, solution, trace } = outcome;
    let whole = Whole {
        run,
        warnings: &model.warnings,
        column_names: &model.column_names,
        x: &solution.x,
        reduced_costs: model.lp.reduced_costs(&solution.y).unwrap_or_default(),
        row_names: &model.row_names,
        activities: model.lp.activities(&solution.x).unwrap_or_default(),
        y: &solution.y,
        ray: &solution.ray,
        trace: has_trace.then_some(trace.as_slice()),
    };
    Ok(serde_json::to_string(&whole)? + "\n")
}

fn as_text(model: &Model, outcome: &Outcome) -> String {
    let (run, lp) = (&outcome.run, &model.lp);
    let verdict = if run.verified { "verified" } else { "not verified" };
    let errors = [("primal", run.primal_error), ("dual", run.dual_error), ("gap", run.gap)];
    let errors: Vec<_> =
        errors.iter().filter_map(|&(name, error)| Some(format!("{name} {:.1e}", error?))).collect();
    let is_optimum = run.verified && run.status == Status::Optimal;
    let values = (is_optimum && (1..=COLUMNS_SHOWN).contains(&lp.columns())).then(|| {
        let values = model.column_names.iter().zip(&outcome.solution.x);
        values.map(|(name, &x)| format!("{name} = {}", short(x))).collect::<Vec<_>>().join(", ")
    });
    let size = format!("rows {}, columns {}, nonzeros {}", lp.rows(), lp.columns(), lp.nonzeros());
    let facts = terminal::facts([
        ("status", Some(format!("{} ({verdict})", run.status))),
        ("reason", run.reason.clone()),
        ("objective", run.objective.map(short)),
        ("values", values),
        // A proof by a ray owes nothing to the last iterate.
        (
            "errors",
            (!errors.is_empty() && (is_optimum || !run.verified)).then(|| errors.join(", ")),
        ),
        ("size", Some(size)),
        ("solver", Some(run.solver.clone())),
        ("iterations", Some(run.iterations.to_string())),
        ("time", Some(units::show_time(run.seconds))),
    ]);
    trace_table(&outcome.trace) + &facts
}

/// Twelve digits, which spares a person the rounding noise beyond them.
fn short(value: f64) -> String {
    own::exact(format!("{value:.11e}").parse().unwrap_or(value))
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
