//! What each verdict stands on, and what is known or proved of each LP.
//!
//! All of it is kept among the records' extra fields, since a new field of [`Run`] or [`Instance`]
//! would break the programs that build or match them.

use lpbench_model::{Evidence, Reference, Status, Truth};
use serde::de::DeserializeOwned;
use serde_json::json;

use crate::{Extra, Instance, Run};

const EXACT: &str = "exact";
const BARELY_INFEASIBLE: &str = "barely_infeasible";
const EVIDENCE: &str = "evidence";
const NOTE: &str = "note";
const DISPUTED: &str = "disputed";

impl Instance {
    /// The outcome that was proved in rational arithmetic.
    pub fn exact(&self) -> Option<Truth> {
        field(&self.extra, EXACT)
    }

    pub fn set_exact(&mut self, truth: Truth) {
        self.extra.insert(EXACT.to_owned(), json!(truth));
    }

    /// The outcome that its suite states.
    pub fn known(&self) -> Option<Truth> {
        let is_barely = field(&self.extra, BARELY_INFEASIBLE) == Some(true);
        match (self.optimum, self.status) {
            (Some(optimum), _) => Some(Truth::Optimal(optimum)),
            (None, Some(Status::Infeasible)) if is_barely => Some(Truth::BarelyInfeasible),
            (None, Some(Status::Infeasible)) => Some(Truth::Infeasible),
            (None, Some(Status::Unbounded)) => Some(Truth::Unbounded),
            _ => None,
        }
    }

    /// Makes a known status of infeasible mean [`Truth::BarelyInfeasible`].
    pub fn mark_barely_infeasible(&mut self) {
        self.extra.insert(BARELY_INFEASIBLE.to_owned(), true.into());
    }

    /// What claims are judged against: the exact outcome, or else the known one.
    pub fn reference(&self) -> Option<Reference> {
        self.exact().map(Reference::Exact).or(self.known().map(Reference::Known))
    }

    pub(crate) fn is_barely_infeasible(&self) -> bool {
        self.reference().map(Reference::truth) == Some(Truth::BarelyInfeasible)
    }

    /// The [objective error](Run::objective_error) of a value, where the optimum is known or proved.
    pub fn objective_error(&self, objective: f64) -> Option<f64> {
        let Truth::Optimal(optimum) = self.reference()?.truth() else { return None };
        Some(distance(objective, optimum))
    }
}

impl Run {
    /// The strongest test that the claim was put to. A run that does not record it was compared
    /// with a known optimum if it has an objective error.
    pub fn evidence(&self) -> Evidence {
        let implied = self.objective_error.map_or(Evidence::Tolerance, |_| Evidence::Known);
        field(&self.extra, EVIDENCE).unwrap_or(implied)
    }

    pub fn set_evidence(&mut self, evidence: Evidence) {
        self.extra.insert(EVIDENCE.to_owned(), json!(evidence));
    }

    /// What a reader should know of the claim, even if it is verified.
    pub fn note(&self) -> Option<&str> {
        self.extra.get(NOTE)?.as_str()
    }

    pub fn set_note(&mut self, note: Option<String>) {
        match note {
            Some(note) => self.extra.insert(NOTE.to_owned(), note.into()),
            None => self.extra.remove(NOTE),
        };
    }

    /// Whether the verifier accepted the claim, and also another that contradicts it. A disputed
    /// run is not `verified`.
    pub fn is_disputed(&self) -> bool {
        field(&self.extra, DISPUTED) == Some(true)
    }

    /// Whether this run made a claim that the verifier did not accept.
    pub fn is_rejected(&self) -> bool {
        self.status.is_claim() && !self.verified && !self.is_disputed()
    }

    pub(crate) fn dispute(&mut self, reason: String) {
        (self.verified, self.reason) = (false, Some(reason));
        self.extra.insert(DISPUTED.to_owned(), true.into());
    }

    /// Gives a disputed run the verifier's own verdict back.
    pub(crate) fn lift_dispute(&mut self) {
        if self.is_disputed() {
            (self.verified, self.reason) = (true, None);
            self.extra.remove(DISPUTED);
        }
    }

    /// The run without all that a merge may change, by which two copies of it are recognised.
    pub(crate) fn measurement(&self) -> Run {
        let mut run = self.clone();
        (run.repeat, run.verified, run.reason, run.objective_error) = (0, false, None, None);
        run.extra.retain(|key, _| ![EVIDENCE, NOTE, DISPUTED].contains(&key.as_str()));
        run
    }
}

pub(crate) fn distance(objective: f64, optimum: f64) -> f64 {
    (objective - optimum).abs() / optimum.abs().max(1.0)
}

fn field<T: DeserializeOwned>(extra: &Extra, key: &str) -> Option<T> {
    T::deserialize(extra.get(key)?).ok()
}
