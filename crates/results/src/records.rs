//! The contents of `results.json`: raw samples, and what is needed to judge them.
//!
//! Each record keeps the fields that it does not know in `extra`, so a file that a later version
//! or another tool has added to loses nothing when it is merged or saved again.

use std::collections::{BTreeMap, BTreeSet};

use lpbench_model::{PhaseCost, Status};
use serde::{Deserialize, Serialize};

use crate::{Extra, Papers};

/// The newest format that this version reads, and the one that it writes.
pub const FORMAT: u32 = 1;

/// A wait must pass both of these to count, and not to be taken for two clocks' error.
const WAITING_SHARE: f64 = 0.1;
const WAITING_SECONDS: f64 = 0.5e-3;

/// Everything that one benchmark measured.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Results {
    pub format: u32,
    #[serde(default)]
    pub environment: Environment,
    #[serde(default)]
    pub settings: Settings,
    #[serde(default)]
    pub instances: Vec<Instance>,
    pub runs: Vec<Run>,
    #[serde(default, skip_serializing_if = "Papers::is_empty")]
    pub papers: Papers,
    #[serde(flatten)]
    pub extra: Extra,
}

impl Results {
    pub fn new(
        environment: Environment,
        settings: Settings,
        instances: Vec<Instance>,
        runs: Vec<Run>,
    ) -> Self {
        let (papers, extra) = (Papers::default(), Extra::new());
        Results { format: FORMAT, environment, settings, instances, runs, papers, extra }
    }
}

/// Where and when the solves ran.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Environment {
    pub cpu: String,
    /// The logical cores that the harness could use.
    pub cores: usize,
    pub os: String,
    pub compiler: String,
    pub commit: Option<String>,
    /// The start of the benchmark, in RFC 3339 form.
    pub date: String,
    /// The most solves allowed side by side.
    pub jobs: usize,
    /// Each solver's version, by its name in [`Run::solver`].
    pub versions: BTreeMap<String, String>,
    /// Solves that were run again with nothing beside them. They are in no statistic.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub alone: Vec<Rerun>,
    /// In merged results, the environments of the other files.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub merged: Vec<Environment>,
    #[serde(flatten)]
    pub extra: Extra,
}

/// The seconds of one solve's repeats beside other solves, and of as many again alone.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Rerun {
    pub instance: String,
    pub solver: String,
    pub beside: Vec<f64>,
    pub alone: Vec<f64>,
}

/// What was asked for.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// The suite that ran; none for a user's own files.
    pub suite: Option<String>,
    /// The solvers' specifications, in the order in which the report shows them.
    pub solvers: Vec<String>,
    pub repeats: u32,
    /// Seconds allowed to a solve, which is also what a failure costs.
    pub time_limit: Option<f64>,
    /// Bytes allowed to a solve.
    pub memory_limit: Option<u64>,
    pub seed: u64,
    /// Threads allowed to a solve.
    pub threads: usize,
    /// Which shards these results hold; empty for a run that was not split.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub shards: Vec<Split>,
    /// Sentences that a reader must see; the report and the summary show them with the finding.
    pub notices: Vec<String>,
    #[serde(flatten)]
    pub extra: Extra,
}

/// One way of splitting a run into shards.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Split {
    /// A checksum of which LP is in which shard.
    pub id: String,
    /// The shards of the whole run.
    pub count: u32,
    /// The LPs of the whole run.
    pub instances: usize,
    /// The shards that these results hold, numbered from 1.
    pub present: BTreeSet<u32>,
    #[serde(flatten)]
    pub extra: Extra,
}

/// One LP.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Instance {
    /// Unique within the results.
    pub name: String,
    #[serde(default)]
    pub rows: usize,
    #[serde(default)]
    pub columns: usize,
    #[serde(default)]
    pub nonzeros: usize,
    /// Names the instances that are one kind of LP at several sizes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scaling_family: Option<String>,
    /// The checksum of its file.
    pub sha256: Option<String>,
    /// The known outcome.
    pub status: Option<Status>,
    /// The known optimum.
    pub optimum: Option<f64>,
    /// Why the file could not be read. Such an instance is listed, and is in no statistic.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub book: Option<BookTimes>,
    #[serde(flatten)]
    pub extra: Extra,
}

/// An instance's row in Table 22.1 of Vanderbei's *Linear Programming*.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BookTimes {
    pub simplex: BookTime,
    pub ipm: BookTime,
}

/// An entry of Table 22.1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum BookTime {
    Seconds(f64),
    /// The kind of failure: `numerical` or `memory`.
    Failure(String),
}

impl BookTime {
    pub fn seconds(&self) -> Option<f64> {
        match self {
            BookTime::Seconds(seconds) => Some(*seconds),
            BookTime::Failure(_) => None,
        }
    }
}

/// One solve of one instance by one solver.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub instance: String,
    pub solver: String,
    #[serde(default)]
    pub repeat: u32,
    #[serde(default)]
    pub seed: u64,
    pub status: Status,
    /// Whether the verifier accepted the claim.
    pub verified: bool,
    pub objective: Option<f64>,
    #[serde(default)]
    pub iterations: u64,
    /// The operations that the solver counted; 0 where it counts none.
    #[serde(default)]
    pub work: u64,
    /// Wall time from the model in memory to the answer in the model's own terms.
    pub seconds: f64,
    #[serde(default)]
    pub phases: BTreeMap<String, PhaseCost>,
    pub primal_error: Option<f64>,
    pub dual_error: Option<f64>,
    pub gap: Option<f64>,
    /// `|objective − optimum| / max(1, |optimum|)`, where the optimum is known or proved.
    pub objective_error: Option<f64>,
    pub cpu_seconds: Option<f64>,
    /// The part of `seconds` in which the solve was ready to run, but had no processor.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub queued_seconds: Option<f64>,
    /// The processor's count of instructions, where the machine offers one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub instructions: Option<u64>,
    /// The most resident memory that the solve added to its process, in bytes.
    pub peak_memory: Option<u64>,
    /// How many solves ran side by side, this one included; 0 if that was not recorded.
    #[serde(default)]
    pub concurrent: usize,
    /// The logical processors to which the solve was pinned, if it was.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cpus: Vec<usize>,
    /// The machine's load average over the minute before the solve ended.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub load: Option<f64>,
    /// Whether the harness found that it [was kept waiting](Run::was_kept_waiting).
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub disturbed: bool,
    /// Why there is no verified answer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(flatten)]
    pub extra: Extra,
}

impl Run {
    /// An unverified run with no measurements.
    pub fn new(instance: impl Into<String>, solver: impl Into<String>, status: Status) -> Self {
        Run {
            instance: instance.into(),
            solver: solver.into(),
            repeat: 0,
            seed: 0,
            status,
            verified: false,
            objective: None,
            iterations: 0,
            work: 0,
            seconds: 0.0,
            phases: BTreeMap::new(),
            primal_error: None,
            dual_error: None,
            gap: None,
            objective_error: None,
            cpu_seconds: None,
            queued_seconds: None,
            instructions: None,
            peak_memory: None,
            concurrent: 0,
            cpus: Vec::new(),
            load: None,
            disturbed: false,
            reason: None,
            extra: Extra::new(),
        }
    }

    /// Whether a telling part of its time went without a processor. Several threads can hide that
    /// in the CPU time, so time in the queue counts too.
    pub fn was_kept_waiting(&self) -> bool {
        let idle = self.cpu_seconds.map_or(0.0, |cpu| self.seconds - cpu);
        let waited = idle.max(self.queued_seconds.unwrap_or(0.0));
        waited > (WAITING_SHARE * self.seconds).max(WAITING_SECONDS)
    }

    /// Whether this run made a claim that the verifier accepted.
    pub fn is_solved(&self) -> bool {
        self.verified && self.status.is_claim()
    }

    /// The status as JSON names it, or `rejected` or `disputed`.
    pub fn shown_status(&self) -> &'static str {
        match self {
            run if run.is_rejected() => "rejected",
            run if run.is_disputed() => "disputed",
            run => run.status.name(),
        }
    }
}
