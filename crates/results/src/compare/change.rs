//! What a comparison can find, and on what evidence.

use serde::Serialize;

/// What became of a solver, or of a solver on one instance. The worst comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Change {
    /// An answer that was verified no longer is.
    Broken,
    Slower,
    /// There is too little evidence.
    Unclear,
    /// A slowdown of the threshold's size is ruled out.
    NoSlower,
    Faster,
    /// Only the head has a verified answer.
    Fixed,
    /// Neither side has a verified answer.
    Unsolved,
}

impl Change {
    /// The word for it in a table or a sentence.
    pub fn name(self) -> &'static str {
        match self {
            Change::Broken => "broken",
            Change::Slower => "slower",
            Change::Unclear => "unclear",
            Change::NoSlower => "no slower",
            Change::Faster => "faster",
            Change::Fixed => "fixed",
            Change::Unsolved => "unsolved",
        }
    }

    pub fn is_regression(self) -> bool {
        matches!(self, Change::Broken | Change::Slower)
    }
}

/// The standard of evidence.
#[derive(Clone, Copy)]
pub(super) struct Criteria {
    pub threshold: f64,
    /// The chance that the interval of one solver misses the truth.
    pub solver_error: f64,
    /// The same for one solver on one instance.
    pub case_error: f64,
    pub head_time_limit: Option<f64>,
}
