//! Exactly what a solution shows, and what it does not.

use anyhow::Result;
use lpbench_console::terminal;
use lpbench_console::text::{exact, quoted};
use lpbench_diagnosis::{Diagnosis, names};
use lpbench_model::solution_file::{ROUNDING_ERROR, Stated};
use lpbench_model::{
    Evidence, Model, Place, Reference, Solution, Status, TOLERANCE, Truth, Verdict, verify_against,
};
use serde::Serialize;

use super::objection::{advice, against_claim, against_point};

#[derive(Clone, Copy, PartialEq)]
pub enum Question {
    /// Does the file bear out its status? Without one it is taken to claim an optimum.
    Claim,
    Feasibility,
}

#[derive(Serialize)]
pub struct Finding {
    form: &'static str,
    /// What was to be shown.
    status: String,
    pub verified: bool,
    evidence: Evidence,
    /// `None` without a point.
    feasible: Option<bool>,
    reason: Option<String>,
    objective: Option<f64>,
    stated_objective: Option<f64>,
    primal_error: Option<f64>,
    dual_error: Option<f64>,
    gap: Option<f64>,
    worst: Option<Worst>,
    /// Scripts know these two by their released names, whatever the evidence.
    #[serde(rename = "proved")]
    shown: Vec<&'static str>,
    #[serde(rename = "not_proved")]
    not_shown: Vec<&'static str>,
    #[serde(flatten)]
    diagnosis: Diagnosis,
    notes: Vec<String>,
    warnings: Vec<String>,
    /// The three errors in words, with their places.
    #[serde(skip)]
    measures: [Option<String>; 3],
}

#[derive(Serialize)]
struct Worst {
    kind: &'static str,
    index: usize,
    name: String,
}

impl Finding {
    pub fn new(
        model: &Model,
        stated: Stated,
        question: Question,
        reference: Option<Reference>,
    ) -> Self {
        let claim = stated.claim();
        let Stated { form, is_rounded, status, objective, x, y, ray, mut notes } = stated;
        let status = status.unwrap_or_else(|| Status::Optimal.to_string());
        let mut answer = Solution::new(claim.unwrap_or(Status::Optimal));
        (answer.objective, answer.x, answer.y, answer.ray) = (objective, x, y, ray);
        let verdict = verify_against(&model.lp, &answer, reference);
        let has_no_point = reference == Some(Reference::Exact(Truth::Infeasible));
        let feasible = verdict.primal_error.map(|error| error <= TOLERANCE && !has_no_point);
        notes.extend(verdict.note.clone());

        let (status, objection) = match (question, claim) {
            (Question::Feasibility, _) => {
                let by_truth =
                    has_no_point.then(|| ("the LP is proved to be infeasible".to_owned(), None));
                ("feasible".to_owned(), against_point(&answer, &verdict).or(by_truth))
            }
            (Question::Claim, Some(_)) => (status, against_claim(&answer, &verdict)),
            (Question::Claim, None) => {
                let reason = format!("the status {} claims nothing", quoted(&status));
                (status, Some((reason, None)))
            }
        };
        let verified = objection.is_none();
        let evidence = match (question, claim) {
            (Question::Claim, Some(_)) => verdict.evidence,
            // Only a proof of infeasibility bears on whether a point is feasible.
            _ if has_no_point => Evidence::Exact,
            _ => Evidence::Tolerance,
        };
        let (reason, blamed) = objection.map_or((None, None), |(reason, at)| (Some(reason), at));
        let is_about_x = question == Question::Feasibility || answer.status == Status::Optimal;
        let [primal, dual, gap] = measures(&verdict, is_about_x, answer.status);
        let largest = [primal, dual, gap].into_iter().flatten().max_by(|a, b| a.0.total_cmp(&b.0));
        let worst = blamed.or(largest.and_then(|(_, place)| place));

        if question == Question::Claim && claim == Some(Status::Optimal) && !verified {
            let is_near =
                largest.is_some_and(|(error, _)| error > TOLERANCE && error < ROUNDING_ERROR);
            notes.extend(advice(model, &answer, is_rounded && is_near).map(str::to_owned));
        }

        if !model.warnings.is_empty() {
            notes.push("all this holds for the LP as it was read: see the warnings".to_owned());
        }

        let statement = match answer.status {
            Status::Infeasible => "the LP is infeasible",
            Status::Unbounded => "the LP is unbounded",
            _ => "x is optimal",
        };
        let mut statements = Vec::new();
        if is_about_x || answer.status == Status::Unbounded {
            statements.push(("x is feasible", feasible == Some(true)));
        }
        let is_claim_verified = verified && question == Question::Claim;
        statements.push((statement, is_claim_verified));
        let that_are = |wanted: bool| {
            statements
                .iter()
                .filter(|&&(_, holds)| holds == wanted)
                .map(|&(text, _)| text)
                .collect()
        };

        Finding {
            form,
            status,
            verified,
            evidence,
            feasible,
            reason: reason.map(|reason| names::with_name(&reason, model, blamed)),
            objective: verdict.objective.filter(|_| is_about_x),
            stated_objective: objective.filter(|_| is_about_x),
            primal_error: primal.map(|(error, _)| error),
            dual_error: dual.map(|(error, _)| error),
            gap: gap.map(|(error, _)| error),
            worst: worst.map(|place| {
                let (kind, index, name) = names::identify(model, place);
                Worst { kind, index, name: name.to_owned() }
            }),
            shown: that_are(true),
            not_shown: that_are(false),
            diagnosis: if is_claim_verified {
                Diagnosis::new(model, &answer)
            } else {
                Diagnosis::default()
            },
            notes,
            warnings: model.warnings.clone(),
            measures: [
                primal.map(|measure| show(model, measure) + &breach(model, &answer.x, measure)),
                dual.map(|measure| show(model, measure)),
                gap.map(|measure| show(model, measure)),
            ],
        }
    }

    pub fn as_json(&self) -> Result<String> {
        Ok(serde_json::to_string(self)? + "\n")
    }

    pub fn as_text(&self) -> String {
        let verdict = if self.verified { "verified" } else { "not verified" };
        let joined = |parts: &[&str]| (!parts.is_empty()).then(|| parts.join("; "));
        let [primal, dual, gap] = self.measures.clone();
        let [conflict, runaway] = self.diagnosis.facts();
        let facts = [
            ("status", Some(format!("{} ({verdict})", self.status))),
            ("evidence", Some(self.evidence.name().to_owned())),
            ("reason", self.reason.clone()),
            ("shown", Some(joined(&self.shown).unwrap_or_else(|| "nothing".to_owned()))),
            ("not shown", joined(&self.not_shown)),
            conflict,
            runaway,
            ("objective", self.objective.map(exact)),
            ("primal", primal),
            ("dual", dual),
            ("gap", gap),
            ("read as", Some(self.form.to_owned())),
        ];
        let notes = self.notes.iter().map(|note| ("note", Some(note.clone())));
        terminal::facts(facts.into_iter().chain(notes))
    }
}

/// An error, and where it is largest.
type Measure = (f64, Option<Place>);

/// The primal error, the dual error and the gap, as far as they bear on the question.
fn measures(verdict: &Verdict, is_about_x: bool, status: Status) -> [Option<Measure>; 3] {
    [
        (verdict.primal_error, verdict.primal_worst, is_about_x || status == Status::Unbounded),
        (verdict.dual_error, verdict.dual_worst, status == Status::Optimal),
        (verdict.gap, verdict.gap_worst, status == Status::Optimal),
    ]
    .map(|(error, place, counts)| error.filter(|_| counts).map(|error| (error, place)))
}

fn show(model: &Model, (error, place): Measure) -> String {
    match place {
        Some(place) => format!("{error:.1e}, worst at {}", names::describe(model, place)),
        None => exact(error),
    }
}

/// Which bound a primal error breaks, where that error is too large.
fn breach(model: &Model, x: &[f64], (error, place): Measure) -> String {
    let lp = &model.lp;
    let (value, bounds, k) = match (place.filter(|_| error > TOLERANCE), lp.activities(x)) {
        (Some(Place::Row(i)), Some(activities)) => (activities[i], lp.row_bounds(), i),
        (Some(Place::Column(j)), _) => (x[j], lp.column_bounds(), j),
        _ => return String::new(),
    };
    if value < bounds.lower[k] {
        format!(": {} is below its bound {}", exact(value), exact(bounds.lower[k]))
    } else {
        format!(": {} is above its bound {}", exact(value), exact(bounds.upper[k]))
    }
}
