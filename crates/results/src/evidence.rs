//! What each verdict stands on, and what is known or proved of each LP.

use lpbench_model::{Evidence, Reference, Status, Truth};

use crate::extra::Field;
use crate::{Instance, Run};

const EXACT: Field<Truth> = Field::new("exact");
const BARELY_INFEASIBLE: Field<bool> = Field::new("barely_infeasible");
const WARNINGS: Field<Vec<String>> = Field::new("warnings");
const EVIDENCE: Field<Evidence> = Field::new("evidence");
const NOTE: Field<String> = Field::new("note");
const VERIFIED_BASIS: Field<bool> = Field::new("verified_basis");
const PROOF: Field<String> = Field::new("proof");
const DISPUTED: Field<bool> = Field::new("disputed");

/// The `proof` of a claim that the solver did not prove itself.
const OUR_PROOF: &str = "lpbench";

impl Instance {
    /// How the LP differs from what its file says, as when integrality was dropped.
    pub fn warnings(&self) -> Vec<String> {
        WARNINGS.get(&self.extra).unwrap_or_default()
    }

    pub fn set_warnings(&mut self, warnings: Vec<String>) {
        if !warnings.is_empty() {
            WARNINGS.set(&mut self.extra, warnings);
        }
    }

    /// The outcome that was proved in rational arithmetic.
    pub fn exact(&self) -> Option<Truth> {
        EXACT.get(&self.extra)
    }

    pub fn set_exact(&mut self, truth: Truth) {
        EXACT.set(&mut self.extra, truth);
    }

    /// The outcome that its suite states.
    pub fn known(&self) -> Option<Truth> {
        let is_barely = BARELY_INFEASIBLE.is_on(&self.extra);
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
        BARELY_INFEASIBLE.set(&mut self.extra, true);
    }

    /// What claims are judged against: the exact outcome, or else the known one.
    pub fn reference(&self) -> Option<Reference> {
        self.exact().map(Reference::Exact).or(self.known().map(Reference::Known))
    }

    pub fn is_barely_infeasible(&self) -> bool {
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
        EVIDENCE.get(&self.extra).unwrap_or(implied)
    }

    pub fn set_evidence(&mut self, evidence: Evidence) {
        EVIDENCE.set(&mut self.extra, evidence);
    }

    /// Whether the claim is verified by a proof that lpbench found off the clock, for want of the
    /// solver's own.
    pub fn is_proved_by_us(&self) -> bool {
        self.verified && PROOF.get(&self.extra).is_some_and(|prover| prover == OUR_PROOF)
    }

    pub fn mark_proved_by_us(&mut self) {
        PROOF.set(&mut self.extra, OUR_PROOF.to_owned());
    }

    /// Whether the run ended at an optimal basis that the verifier accepted.
    pub fn has_verified_basis(&self) -> bool {
        self.verified && VERIFIED_BASIS.is_on(&self.extra)
    }

    pub fn mark_verified_basis(&mut self) {
        VERIFIED_BASIS.set(&mut self.extra, true);
    }

    /// What a reader should know of the claim, even if it is verified.
    pub fn note(&self) -> Option<&str> {
        self.extra.get(NOTE.0)?.as_str()
    }

    pub fn set_note(&mut self, note: Option<String>) {
        match note {
            Some(note) => NOTE.set(&mut self.extra, note),
            None => NOTE.clear(&mut self.extra),
        }
    }

    /// Puts `more` after the note that the run may have.
    pub fn add_note(&mut self, more: &str) {
        let earlier = self.note().map(|note| format!("{note}; ")).unwrap_or_default();
        self.set_note(Some(earlier + more));
    }

    /// Whether the verifier accepted the claim, and also another that contradicts it. A disputed
    /// run is not `verified`.
    pub fn is_disputed(&self) -> bool {
        DISPUTED.is_on(&self.extra)
    }

    /// Whether this run made a claim that the verifier did not accept.
    pub fn is_rejected(&self) -> bool {
        self.status.is_claim() && !self.verified && !self.is_disputed()
    }

    /// Why there is no verified answer, in one line.
    pub fn describe_failure(&self) -> String {
        let rejected = if self.status.is_claim() { ", not verified" } else { "" };
        let reason = self.reason.as_ref().map(|reason| format!(" ({reason})")).unwrap_or_default();
        format!("{} on {}: {}{rejected}{reason}", self.solver, self.instance, self.status)
    }

    /// Takes the verdict back for good, since the claim is proved false.
    pub(crate) fn refute(&mut self, reason: String) {
        (self.verified, self.reason) = (false, Some(reason));
        PROOF.clear(&mut self.extra);
    }

    pub(crate) fn dispute(&mut self, reason: String) {
        (self.verified, self.reason) = (false, Some(reason));
        DISPUTED.set(&mut self.extra, true);
    }

    /// Gives a disputed run the verifier's own verdict back.
    pub(crate) fn lift_dispute(&mut self) {
        if self.is_disputed() {
            (self.verified, self.reason) = (true, None);
            DISPUTED.clear(&mut self.extra);
        }
    }

    /// The run without all that a merge may change, by which two copies of it are recognised.
    pub(crate) fn measurement(&self) -> Run {
        let mut run = self.clone();
        (run.repeat, run.verified, run.reason, run.objective_error) = (0, false, None, None);
        run.extra
            .retain(|key, _| ![EVIDENCE.0, NOTE.0, PROOF.0, DISPUTED.0].contains(&key.as_str()));
        run
    }
}

pub(crate) fn distance(objective: f64, optimum: f64) -> f64 {
    (objective - optimum).abs() / optimum.abs().max(1.0)
}
