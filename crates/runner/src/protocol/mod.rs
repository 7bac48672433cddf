//! What the harness and a solver's process say to each other; docs/peers.md is the reference.
//!
//! Peers and other revisions of lpbench speak this too. So both sides ignore fields that they do
//! not know, a new field needs a default, and any other change needs a new [`VERSION`].

pub mod model_file;
pub(crate) mod progress_file;

use std::collections::BTreeMap;
use std::path::PathBuf;

use lpbench_model::{Basis, Measures, PhaseCost, Solution, Status};
use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer, Serialize};

pub const VERSION: u32 = 1;

/// The `key=value` pairs of a solver's specification.
pub type Options = BTreeMap<String, String>;

/// One line of JSON on the child's standard input. It tells neither the LP's name nor its optimum.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Request {
    pub protocol: u32,
    pub solver: String,
    pub options: Options,
    pub model: PathBuf,
    /// A tiny LP to solve first, off the clock.
    pub warm_up: PathBuf,
    /// Where to write the [`Answer`]; standard output is left to the solver's own chatter.
    pub answer: PathBuf,
    /// In seconds.
    pub time_limit: f64,
    pub threads: usize,
    pub seed: u64,
    pub trace: bool,
    /// The basis to start from. It comes with the option `start=warm`, which a solver that would
    /// ignore this field does not have, and so refuses.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub basis: Option<Basis>,
    /// A file to which the solver may append an [`Iteration`] now and then, as a line of JSON. With
    /// `trace`, it appends them all or none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub progress: Option<PathBuf>,
    /// Whether SIGINT asks for the last iterate. Only a built-in solver is sent this.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub stops_at_interrupt: bool,
}

/// A solver's claim and its own measurements.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Answer {
    pub status: Status,
    pub seconds: f64,
    /// The solver is unsure of its claim, so a rejection is a numerical error and no wrong answer.
    #[serde(default)]
    pub tentative: bool,
    pub objective: Option<f64>,
    #[serde(default, deserialize_with = "numbers")]
    pub x: Vec<f64>,
    #[serde(default, deserialize_with = "numbers")]
    pub y: Vec<f64>,
    #[serde(default, deserialize_with = "numbers")]
    pub ray: Vec<f64>,
    #[serde(default, deserialize_with = "or_default", skip_serializing_if = "Option::is_none")]
    pub basis: Option<Basis>,
    #[serde(default)]
    pub iterations: u64,
    #[serde(default)]
    pub work: u64,
    #[serde(default)]
    pub phases: BTreeMap<String, PhaseCost>,
    /// By the [names](lpbench_model::Statistic::name) that the report knows, or by any others.
    #[serde(default, deserialize_with = "or_default")]
    pub statistics: BTreeMap<String, f64>,
    pub cpu_seconds: Option<f64>,
    /// The part of `seconds` spent waiting for a processor.
    pub queued_seconds: Option<f64>,
    pub instructions: Option<u64>,
    /// The most resident bytes during the solve.
    pub peak_memory: Option<u64>,
    /// The resident bytes before the model was loaded.
    pub idle_memory: Option<u64>,
    pub message: Option<String>,
    #[serde(default)]
    pub trace: Vec<Iteration>,
}

impl Answer {
    pub fn new(status: Status) -> Self {
        Solution::new(status).into()
    }

    pub fn failure(status: Status, message: impl Into<String>) -> Self {
        Answer { message: Some(message.into()), ..Answer::new(status) }
    }

    /// The claim, with the vectors moved out of the answer.
    pub fn take_solution(&mut self) -> Solution {
        let mut solution = Solution::new(self.status);
        solution.objective = self.objective;
        [solution.x, solution.y, solution.ray] =
            [&mut self.x, &mut self.y, &mut self.ray].map(std::mem::take);
        solution.basis = self.basis.take().filter(|_| self.status == Status::Optimal);
        solution
    }
}

impl From<Solution> for Answer {
    fn from(solution: Solution) -> Self {
        Answer {
            status: solution.status,
            seconds: 0.0,
            tentative: false,
            objective: solution.objective,
            x: solution.x,
            y: solution.y,
            ray: solution.ray,
            basis: solution.basis,
            iterations: solution.iterations,
            work: 0,
            phases: BTreeMap::new(),
            statistics: BTreeMap::new(),
            cpu_seconds: None,
            queued_seconds: None,
            instructions: None,
            peak_memory: None,
            idle_memory: None,
            message: solution.message,
            trace: Vec::new(),
        }
    }
}

/// One record of `--trace`. Numbers are optional, since JSON has only the finite ones.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Iteration {
    pub iteration: u64,
    pub seconds: f64,
    pub mu: Option<f64>,
    pub objective: Option<f64>,
    pub primal_residual: Option<f64>,
    pub dual_residual: Option<f64>,
    pub gap: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<f64>,
    /// The entering and the leaving variable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pivot: Option<(usize, usize)>,
    #[serde(skip_serializing_if = "Vec::is_empty", deserialize_with = "numbers")]
    pub x: Vec<f64>,
}

impl Iteration {
    /// For a status line. The infeasibility is the larger of the primal and the dual one.
    pub fn summary(&self) -> String {
        let infeasibility =
            self.primal_residual.into_iter().chain(self.dual_residual).reduce(f64::max);
        let parts = [
            Some(format!("iteration {}", self.iteration)),
            self.objective.map(|objective| format!("objective {objective:.6e}")),
            infeasibility.map(|infeasibility| format!("infeasibility {infeasibility:.1e}")),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    pub fn measured(measures: Option<Measures>) -> Self {
        Iteration {
            objective: measures.map(|m| m.objective),
            primal_residual: measures.map(|m| m.primal_residual),
            dual_residual: measures.map(|m| m.dual_residual),
            gap: measures.map(|m| m.gap),
            ..Iteration::default()
        }
    }
}

/// A field of another form counts as absent: a peer may have one of its own by a newer field's name.
fn or_default<'de, D, T>(deserializer: D) -> Result<T, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de> + Default,
{
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Field<T> {
        Ours(T),
        Other(IgnoredAny),
    }
    Ok(match Field::deserialize(deserializer)? {
        Field::Ours(value) => value,
        Field::Other(_) => T::default(),
    })
}

/// Reads a vector in which `null` stands for a number that is not finite.
fn numbers<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
    let values = Option::<Vec<Option<f64>>>::deserialize(deserializer)?.unwrap_or_default();
    Ok(values.into_iter().map(|value| value.unwrap_or(f64::NAN)).collect())
}
