//! Exactly what a solution proves, and what it does not.

use anyhow::Result;
use lpbench_model::{Model, Place, Solution, Status, TOLERANCE, Verdict, verify};
use serde::Serialize;

use crate::solution::own::exact;
use crate::solution::{self, Stated};
use crate::terminal;

/// Errors up to this size may come of a file's short numbers alone.
const ROUNDING: f64 = 1e-2;

#[derive(Clone, Copy, PartialEq)]
pub enum Question {
    /// Does the file prove its status? Without one it is taken to claim an optimum.
    Claim,
    Feasibility,
}

#[derive(Serialize)]
pub struct Finding {
    form: &'static str,
    /// What was to be proved.
    status: String,
    pub verified: bool,
    /// `None` without a point.
    feasible: Option<bool>,
    reason: Option<String>,
    objective: Option<f64>,
    stated_objective: Option<f64>,
    primal_error: Option<f64>,
    dual_error: Option<f64>,
    gap: Option<f64>,
    worst: Option<Worst>,
    proved: Vec<&'static str>,
    not_proved: Vec<&'static str>,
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
    pub fn new(model: &Model, stated: Stated, question: Question) -> Self {
        let Stated { form, is_rounded, status, objective, x, y, ray, mut notes } = stated;
        let status = status.unwrap_or_else(|| Status::Optimal.to_string());
        let claim = solution::claim_of(&status);
        let mut answer = Solution::new(claim.unwrap_or(Status::Optimal));
        (answer.objective, answer.x, answer.y, answer.ray) = (objective, x, y, ray);
        let verdict = verify(&model.lp, &answer, None);
        let feasible = verdict.primal_error.map(|error| error <= TOLERANCE);

        let (status, objection) = match (question, claim) {
            (Question::Feasibility, _) => ("feasible".to_owned(), against_point(&answer, &verdict)),
            (Question::Claim, Some(_)) => (status, against_claim(&answer, &verdict)),
            (Question::Claim, None) => {
                let reason = format!("the status {} claims nothing", terminal::quoted(&status));
                (status, Some((reason, None)))
            }
        };
        let verified = objection.is_none();
        let (reason, blamed) = objection.map_or((None, None), |(reason, at)| (Some(reason), at));
        let is_about_x = question == Question::Feasibility || answer.status == Status::Optimal;
        let [primal, dual, gap] = measures(&verdict, is_about_x, answer.status);
        let largest = [primal, dual, gap].into_iter().flatten().max_by(|a, b| a.0.total_cmp(&b.0));
        let worst = blamed.or(largest.and_then(|(_, place)| place));

        if question == Question::Claim && claim == Some(Status::Optimal) && !verified {
            let is_near = largest.is_some_and(|(error, _)| error > TOLERANCE && error < ROUNDING);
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
        statements.push((statement, verified && question == Question::Claim));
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
            feasible,
            reason: reason.map(|reason| solution::with_name(&reason, model, blamed)),
            objective: verdict.objective.filter(|_| is_about_x),
            stated_objective: objective.filter(|_| is_about_x),
            primal_error: primal.map(|(error, _)| error),
            dual_error: dual.map(|(error, _)| error),
            gap: gap.map(|(error, _)| error),
            worst: worst.map(|place| {
                let (kind, index, name) = solution::identify(model, place);
                Worst { kind, index, name: name.to_owned() }
            }),
            proved: that_are(true),
            not_proved: that_are(false),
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
        let facts = [
            ("status", Some(format!("{} ({verdict})", self.status))),
            ("reason", self.reason.clone()),
            ("proved", Some(joined(&self.proved).unwrap_or_else(|| "nothing".to_owned()))),
            ("not proved", joined(&self.not_proved)),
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

/// A reason, and the place to blame.
type Objection = (String, Option<Place>);
/// An error, and where it is largest.
type Measure = (f64, Option<Place>);

fn against_point(answer: &Solution, verdict: &Verdict) -> Option<Objection> {
    let (Some(error), Some(objective)) = (verdict.primal_error, verdict.objective) else {
        return Some(("the file has no values of the columns".to_owned(), None));
    };
    if let Some(place) = verdict.primal_worst.filter(|_| error > TOLERANCE) {
        let reason =
            format!("the primal error is {error:.2e}, above {TOLERANCE:e} (worst at {place})");
        return Some((reason, Some(place)));
    }
    let stated = answer.objective?;
    let agrees = (objective - stated).abs() <= TOLERANCE * stated.abs().max(1.0);
    (!agrees)
        .then(|| (format!("the objective at x is {objective}, but the file says {stated}"), None))
}

/// The verifier's objection, in a user's words where that is a missing vector.
fn against_claim(answer: &Solution, verdict: &Verdict) -> Option<Objection> {
    let reason = verdict.reason.clone()?;
    let lacks =
        |what| Some((format!("the file has no {what}; --complete looks for a proof"), None));
    match answer.status {
        Status::Optimal if verdict.dual_error.is_none() => {
            against_point(answer, verdict).or_else(|| lacks("duals"))
        }
        Status::Infeasible | Status::Unbounded if answer.ray.is_empty() => lacks("ray"),
        _ => Some((reason, verdict.worst)),
    }
}

/// The primal error, the dual error and the gap, as far as they bear on the question.
fn measures(verdict: &Verdict, is_about_x: bool, status: Status) -> [Option<Measure>; 3] {
    [
        (verdict.primal_error, verdict.primal_worst, is_about_x || status == Status::Unbounded),
        (verdict.dual_error, verdict.dual_worst, status == Status::Optimal),
        (verdict.gap, verdict.gap_worst, status == Status::Optimal),
    ]
    .map(|(error, place, counts)| error.filter(|_| counts).map(|error| (error, place)))
}

/// What else than a wrong answer may be behind a rejected optimum.
fn advice(model: &Model, answer: &Solution, may_be_rounding: bool) -> Option<&'static str> {
    let mut mirrored = answer.clone();
    mirrored.y.iter_mut().for_each(|y| *y = -*y);
    if verify(&model.lp, &mirrored, None).verified {
        return Some("the duals have the other sign convention; it passes with --negate-duals");
    }
    may_be_rounding.then_some("this form rounds its numbers, which alone may cause such errors")
}

fn show(model: &Model, (error, place): Measure) -> String {
    match place {
        Some(place) => format!("{error:.1e}, worst at {}", solution::describe(model, place)),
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
