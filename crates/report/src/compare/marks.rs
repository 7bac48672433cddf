//! What the two sides' results record for a comparison, among their extra fields.

use serde::{Deserialize, Serialize};

use crate::{Results, Run};

const INTERLEAVED: &str = "interleaved";
const REVISION: &str = "revision";
const PARTING: &str = "parting";

/// A flag on a run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Mark {
    /// A second run of the base within a round, which measures the noise.
    Control,
    /// The run's seed also permuted the LP's rows and columns.
    Permuted,
}

impl Mark {
    fn key(self) -> &'static str {
        match self {
            Mark::Control => "control",
            Mark::Permuted => "permuted",
        }
    }

    pub fn put_on(self, run: &mut Run) {
        run.extra.insert(self.key().to_owned(), true.into());
    }

    pub fn is_on(self, run: &Run) -> bool {
        run.extra.get(self.key()).is_some_and(|value| *value == true)
    }
}

/// Where the traces of the two sides first differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Parting {
    Never,
    Iteration(u64),
}

impl Parting {
    /// Notes it on the head's run.
    pub fn put_on(self, run: &mut Run) {
        run.extra.insert(PARTING.to_owned(), serde_json::json!(self));
    }

    pub(super) fn of(run: &Run) -> Option<Self> {
        Parting::deserialize(run.extra.get(PARTING)?).ok()
    }
}

/// Notes that the runs of these two took turns. `token` tells this comparison from any other.
pub fn mark_interleaved(sides: [&mut Results; 2], token: &str) {
    for side in sides {
        side.environment.extra.insert(INTERLEAVED.to_owned(), token.into());
    }
}

pub(super) fn are_interleaved(base: &Results, head: &Results) -> bool {
    let [ours, theirs] = [base, head].map(|side| side.environment.extra.get(INTERLEAVED));
    let is_merged = [base, head].iter().any(|side| !side.environment.merged.is_empty());
    ours.is_some() && ours == theirs && !is_merged
}

/// Gives a side the name by which a comparison calls it, in place of its commit.
pub fn mark_revision(side: &mut Results, name: &str) {
    side.environment.extra.insert(REVISION.to_owned(), name.into());
}

pub(super) fn revision(side: &Results, fallback: &str) -> String {
    let named = side.environment.extra.get(REVISION).and_then(|name| name.as_str());
    named.or(side.environment.commit.as_deref()).unwrap_or(fallback).to_owned()
}
