//! An LP whose numbers are rational: the statement that a proof is about.

use dashu_int::ops::Abs;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use lpbench_model::Sense;

use crate::tolerances::{RELAXATION_BITS, RELAXATION_PLACES};

/// The bounds of a column or row. `None` is no bound.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Interval {
    pub lower: Option<RBig>,
    pub upper: Option<RBig>,
}

impl Interval {
    /// Stands for a lower bound of +∞ or an upper one of −∞, and stays empty when it is relaxed.
    pub const EMPTY: Interval = Interval { lower: Some(RBig::ONE), upper: Some(RBig::ZERO) };

    pub fn is_empty(&self) -> bool {
        matches!((&self.lower, &self.upper), (Some(lower), Some(upper)) if lower > upper)
    }

    pub fn is_point(&self) -> bool {
        self.lower.is_some() && self.lower == self.upper
    }

    /// Wider on each side by what the rounding of data could explain.
    pub fn relaxed(&self) -> Interval {
        let least = RBig::from_parts(IBig::ONE, UBig::from(10_u8).pow(RELAXATION_PLACES));
        let margin = |bound: &RBig| {
            (bound.clone().abs() / (UBig::ONE << RELAXATION_BITS)).max(least.clone())
        };
        Interval {
            lower: self.lower.as_ref().map(|lower| lower - margin(lower)),
            upper: self.upper.as_ref().map(|upper| upper + margin(upper)),
        }
    }
}

#[derive(Clone, Debug)]
pub struct RationalLp {
    pub sense: Sense,
    pub constant: RBig,
    pub cost: Vec<RBig>,
    pub rows: usize,
    /// The row and value of each nonzero, with no row twice in a column.
    pub columns: Vec<Vec<(u32, RBig)>>,
    /// Of the columns, and then of the rows.
    pub bounds: Vec<Interval>,
}
