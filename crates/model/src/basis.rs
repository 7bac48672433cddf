//! Which variables are basic, and where the others rest.

use serde::{Deserialize, Serialize};

use crate::Lp;

/// Where a column's value, or a row's activity, stands in a [`Basis`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum BasisStatus {
    /// The nonbasic variables determine its value.
    Basic,
    /// At its lower bound.
    Lower,
    /// At its upper bound.
    Upper,
    /// It has no bounds, and rests at zero.
    Zero,
}

impl BasisStatus {
    /// This status if a variable with these bounds can have it, and otherwise the nonbasic one
    /// that it can have, with the lower bound first.
    #[inline]
    pub fn fitted(self, (lower, upper): (f64, f64)) -> Self {
        match (self, lower.is_finite(), upper.is_finite()) {
            (BasisStatus::Basic, ..) => BasisStatus::Basic,
            (BasisStatus::Upper, _, true) | (_, false, true) => BasisStatus::Upper,
            (_, true, _) => BasisStatus::Lower,
            (_, false, false) => BasisStatus::Zero,
        }
    }

    /// The value of a variable with this status and these bounds. `None` if it is basic.
    #[inline]
    pub fn value(self, (lower, upper): (f64, f64)) -> Option<f64> {
        match self {
            BasisStatus::Basic => None,
            BasisStatus::Lower => Some(lower),
            BasisStatus::Upper => Some(upper),
            BasisStatus::Zero => Some(0.0),
        }
    }
}

/// A status for each column and each row of an LP. As many are basic as there are rows.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Basis {
    pub columns: Vec<BasisStatus>,
    pub rows: Vec<BasisStatus>,
}

impl Basis {
    /// The statuses of the columns, and then those of the rows.
    pub fn statuses(&self) -> impl Iterator<Item = BasisStatus> + '_ {
        self.columns.iter().chain(&self.rows).copied()
    }

    /// The same basis with each status [fitted](BasisStatus::fitted) to its bounds in `lp`.
    #[must_use]
    pub fn fitted(mut self, lp: &Lp) -> Self {
        let columns = self.columns.iter_mut().zip(lp.column_bounds().iter());
        for (status, bounds) in columns.chain(self.rows.iter_mut().zip(lp.row_bounds().iter())) {
            *status = status.fitted(bounds);
        }
        self
    }

    /// How many columns and rows are basic.
    pub fn basic_count(&self) -> usize {
        self.statuses().filter(|&status| status == BasisStatus::Basic).count()
    }
}
