//! What the reports on the papers need besides the runs: printed tables, iterates and traces.

use serde::{Deserialize, Serialize};

use crate::Extra;

/// The `papers` field of `results.json`. Each part that is present adds sections to the report.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Papers {
    /// Whether to test the claims of Vanderbei's chapter 22. Its table is with the instances.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub book: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub power_series: Option<PowerSeries>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub example: Option<Example>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub traces: Vec<Trace>,
    #[serde(flatten)]
    pub extra: Extra,
}

impl Papers {
    pub fn is_empty(&self) -> bool {
        *self == Papers::default()
    }

    /// Adds the parts and traces that `self` lacks.
    pub(crate) fn merge(&mut self, other: Papers) {
        self.book |= other.book;
        self.power_series = self.power_series.take().or(other.power_series);
        self.example = self.example.take().or(other.example);
        for trace in other.traces {
            let is_same = |t: &Trace| t.instance == trace.instance && t.solver == trace.solver;
            if !self.traces.iter().any(is_same) {
                self.traces.push(trace);
            }
        }
        for (key, value) in other.extra {
            self.extra.entry(key).or_insert(value);
        }
    }
}

/// The tables of Karmarkar, Lagarias, Slutsman and Wang, and which instances stand in for the LPs
/// that they did not publish.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct PowerSeries {
    pub printed: Vec<PrintedSeries>,
    pub sparse_stand_ins: Vec<String>,
    pub dense_stand_ins: Vec<String>,
}

/// A line of those tables. Its figures are for the dual method at orders 1 and 5, and then for the
/// primal-dual method at orders 1 and 3.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct PrintedSeries {
    pub instance: String,
    /// Whether it is among the large or dense LPs of Tables II and IV.
    pub dense: bool,
    pub rows: usize,
    pub columns: usize,
    pub nonzeros: usize,
    pub iterations: [f64; 4],
    pub seconds: [f64; 4],
}

/// An LP in two nonnegative variables, and the paths of several methods through it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Example {
    /// Each is `[a₁, a₂, b]` for `a₁x₁ + a₂x₂ ≤ b`.
    pub constraints: Vec<[f64; 3]>,
    pub central_path: Vec<[f64; 2]>,
    pub paths: Vec<IteratePath>,
}

/// The iterates of one method from one start.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct IteratePath {
    pub method: String,
    /// The start's name; none if the method chose its own.
    pub start: Option<String>,
    /// A long path is thinned, but keeps its first and last iterate.
    pub iterates: Vec<Iterate>,
    /// The paper's table, where it has one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub printed: Vec<Iterate>,
    /// For the weighted method, the largest proximity at any step.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub largest_proximity: Option<f64>,
    /// For the weighted method, the most iterations that its theorem allows from this start.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<u64>,
}

/// A line of a table of iterates.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Iterate {
    pub iteration: u64,
    pub x: [f64; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mu: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub largest_product: Option<f64>,
}

impl Iterate {
    /// The decimals to which Fourer prints each of the [figures](Iterate::figures).
    pub const DECIMALS: [usize; 5] = [4, 4, 6, 6, 6];

    pub fn figures(&self) -> [Option<f64>; 5] {
        [Some(self.x[0]), Some(self.x[1]), self.step, self.mu, self.largest_product]
    }

    /// How far each figure is from the printed one, in units of its last decimal. A figure that
    /// only one of them has is infinitely far.
    pub fn deviations(&self, printed: &Iterate) -> [f64; 5] {
        std::array::from_fn(|k| match (self.figures()[k], printed.figures()[k]) {
            (Some(ours), Some(printed)) => {
                (ours - printed).abs() * 10f64.powi(Iterate::DECIMALS[k] as i32)
            }
            (None, None) => 0.0,
            _ => f64::INFINITY,
        })
    }
}

/// How one solve converged.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Trace {
    pub instance: String,
    pub solver: String,
    /// Each is the iteration, the gap, and the primal and dual residuals. A long trace is thinned.
    pub points: Vec<(u64, f64, f64, f64)>,
}
