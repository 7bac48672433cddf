//! What the sampler records on the two sides' results, for the statistics to read.

use serde::{Deserialize, Serialize};

use crate::extra::Field;
use crate::{Results, Run};

const CONTROL: Field<bool> = Field::new("control");
const PERMUTED: Field<bool> = Field::new("permuted");
const FIRST_DIVERGENCE: Field<FirstDivergence> = Field::new("parting");
const INTERLEAVED: Field<String> = Field::new("interleaved");
const REVISION: Field<String> = Field::new("revision");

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
    fn field(self) -> Field<bool> {
        match self {
            Mark::Control => CONTROL,
            Mark::Permuted => PERMUTED,
        }
    }

    pub fn put_on(self, run: &mut Run) {
        self.field().set(&mut run.extra, true);
    }

    pub fn is_on(self, run: &Run) -> bool {
        self.field().is_on(&run.extra)
    }
}

/// Where the traces of the two sides first differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FirstDivergence {
    Never,
    Iteration(u64),
}

impl FirstDivergence {
    /// Notes it on the head's run.
    pub fn put_on(self, run: &mut Run) {
        FIRST_DIVERGENCE.set(&mut run.extra, self);
    }
}

impl Run {
    /// `None` unless this is a run of the head, and both sides were traced.
    pub fn first_divergence(&self) -> Option<FirstDivergence> {
        FIRST_DIVERGENCE.get(&self.extra)
    }
}

/// Notes that the runs of these two took turns. `token` tells this comparison from any other.
pub fn mark_interleaved(sides: [&mut Results; 2], token: &str) {
    for side in sides {
        INTERLEAVED.set(&mut side.environment.extra, token.to_owned());
    }
}

pub(super) fn are_interleaved(base: &Results, head: &Results) -> bool {
    let [ours, theirs] = [base, head].map(|side| INTERLEAVED.get(&side.environment.extra));
    let is_merged = [base, head].iter().any(|side| !side.environment.merged.is_empty());
    ours.is_some() && ours == theirs && !is_merged
}

/// Gives a side the name by which a comparison calls it, in place of its commit.
pub fn mark_revision(side: &mut Results, name: &str) {
    REVISION.set(&mut side.environment.extra, name.to_owned());
}

pub(super) fn revision(Results { environment, .. }: &Results, fallback: &str) -> String {
    REVISION.get(&environment.extra).or(environment.commit.clone()).unwrap_or(fallback.to_owned())
}
