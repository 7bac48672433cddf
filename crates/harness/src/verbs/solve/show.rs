//! The answer of `lpbench solve` as text, as JSON and as a solution file.

use std::path::Path;

use anyhow::Result;
use lpbench_console::{terminal, text};
use lpbench_diagnosis::{Diagnosis, Ranges};
use lpbench_model::solution_file::{self, Heading};
use lpbench_model::{Basis, Model, Statistic, Status};
use lpbench_results::Run;
use lpbench_runner::Outcome;
use lpbench_runner::protocol::Iteration;
use serde::Serialize;

/// The short answer has the values of at most this many columns.
const COLUMNS_SHOWN: usize = 10;

/// All that there is to say of one solve.
pub struct Solved<'a> {
    pub model: &'a Model,
    pub outcome: Outcome,
    /// Only `--exact` finds it.
    pub exact_objective: Option<String>,
    /// The seconds of a plain program's process on a tiny LP.
    pub start_up: Option<f64>,
    pub ranges: Ranges,
    pub diagnosis: Diagnosis,
}

impl Solved<'_> {
    /// In the form that the file's name asks for.
    pub fn as_file(&self, path: &Path) -> Result<String> {
        let Outcome { run, solution, .. } = &self.outcome;
        let heading = Heading {
            status: run.status,
            verified: run.verified,
            evidence: run.evidence(),
            note: run.note(),
            objective: run.objective,
            exact_objective: self.exact_objective.as_deref(),
        };
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("json") => self.as_json(false),
            Some("csv") => solution_file::as_csv(self.model, &heading, solution),
            _ => solution_file::as_text(self.model, &heading, solution),
        }
    }

    pub fn as_json(&self, has_trace: bool) -> Result<String> {
        #[derive(Serialize)]
        struct Whole<'a> {
            #[serde(flatten)]
            run: &'a Run,
            #[serde(skip_serializing_if = "Option::is_none")]
            exact_objective: Option<&'a str>,
            #[serde(skip_serializing_if = "Option::is_none")]
            start_up_seconds: Option<f64>,
            #[serde(flatten)]
            diagnosis: &'a Diagnosis,
            #[serde(flatten)]
            ranges: &'a Ranges,
            warnings: &'a [String],
            column_names: &'a [String],
            x: &'a [f64],
            reduced_costs: Vec<f64>,
            row_names: &'a [String],
            activities: Vec<f64>,
            y: &'a [f64],
            ray: &'a [f64],
            #[serde(skip_serializing_if = "Option::is_none")]
            basis: Option<&'a Basis>,
            #[serde(skip_serializing_if = "Option::is_none")]
            trace: Option<&'a [Iteration]>,
        }
        let Solved { model, outcome, ranges, diagnosis, .. } = self;
        let Outcome { run, solution, trace, .. } = outcome;
        let whole = Whole {
            run,
            exact_objective: self.exact_objective.as_deref(),
            start_up_seconds: self.start_up,
            diagnosis,
            ranges,
            warnings: &model.warnings,
            column_names: &model.column_names,
            x: &solution.x,
            reduced_costs: model.lp.reduced_costs(&solution.y).unwrap_or_default(),
            row_names: &model.row_names,
            activities: model.lp.activities(&solution.x).unwrap_or_default(),
            y: &solution.y,
            ray: &solution.ray,
            basis: solution.basis.as_ref(),
            trace: has_trace.then_some(trace.as_slice()),
        };
        Ok(serde_json::to_string(&whole)? + "\n")
    }

    pub fn as_text(&self) -> String {
        let Solved { model, outcome, .. } = self;
        let (run, lp) = (&outcome.run, &model.lp);
        let verdict = if run.verified { "verified" } else { "not verified" };
        let errors = [("primal", run.primal_error), ("dual", run.dual_error), ("gap", run.gap)];
        let errors: Vec<_> = errors
            .iter()
            .filter_map(|&(name, error)| Some(format!("{name} {:.1e}", error?)))
            .collect();
        let is_optimum = run.verified && run.status == Status::Optimal;
        let values = (is_optimum && (1..=COLUMNS_SHOWN).contains(&lp.columns())).then(|| {
            let values = model.column_names.iter().zip(&outcome.solution.x);
            values.map(|(name, &x)| format!("{name} = {}", short(x))).collect::<Vec<_>>().join(", ")
        });
        let size =
            format!("rows {}, columns {}, nonzeros {}", lp.rows(), lp.columns(), lp.nonzeros());
        let [conflict, runaway] = self.diagnosis.facts();
        terminal::facts([
            ("status", Some(format!("{} ({verdict})", run.status))),
            ("evidence", Some(run.evidence().name().to_owned())),
            ("proof", run.is_proved_by_us().then(|| "by lpbench, off the clock".to_owned())),
            ("note", run.note().map(str::to_owned)),
            ("reason", run.reason.clone()),
            ("objective", run.objective.map(short)),
            ("exact_objective", self.exact_objective.clone()),
            ("values", values),
            conflict,
            runaway,
            // A ray owes nothing to the last iterate.
            (
                "errors",
                (!errors.is_empty() && (is_optimum || !run.verified)).then(|| errors.join(", ")),
            ),
            ("size", Some(size)),
            ("ranges", self.ranges.as_text()),
            ("solver", Some(run.solver.clone())),
            ("method", run.statistic(Statistic::ChoseSimplex).map(chosen_method)),
            ("iterations", Some(run.iterations.to_string())),
            ("time", Some(self.time())),
        ])
    }

    fn time(&self) -> String {
        let run = &self.outcome.run;
        let time = text::duration(run.seconds);
        match self.start_up.map(text::duration) {
            _ if !run.is_whole_process() => time,
            Some(start_up) => format!("{time} (whole process; its start-up takes {start_up})"),
            None => format!("{time} (whole process)"),
        }
    }
}

fn chosen_method(chose_simplex: f64) -> String {
    if chose_simplex > 0.0 { "simplex" } else { "ipm" }.to_owned()
}

/// Twelve digits, which spares a person the rounding noise beyond them.
fn short(value: f64) -> String {
    text::exact(text::rounded(value, 12))
}
