//! How the search ranks its candidates.

use crate::tolerances::UNTOUCHED_EXPONENT;

/// A pivot that removes more nodes, and so has more weight, may make more fill.
#[derive(Clone, Copy, Debug)]
pub enum Score {
    /// The fill over the root of the weight, which keeps any one element from growing too far.
    /// It is the better on most graphs.
    Damped,
    /// The fill over the weight. It is often the better on networks with side constraints.
    Mean,
}

impl Score {
    #[inline]
    pub(super) fn of(self, fill: f32, weight: u32) -> f32 {
        let nodes = weight as f32 + 1.0;
        match self {
            Score::Damped => fill / nodes.sqrt(),
            Score::Mean => fill / nodes,
        }
    }

    /// For a variable that is in no element yet.
    pub(super) fn of_untouched(self, fill: f32, weight: u32) -> f32 {
        match self {
            Score::Damped => self.of(fill, weight).powf(UNTOUCHED_EXPONENT),
            Score::Mean => self.of(fill, weight),
        }
    }
}
