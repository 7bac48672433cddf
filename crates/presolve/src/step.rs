//! The record of the reductions, which presolve writes and postsolve reads.

use std::ops::Range;

use lpbench_numerics::Side;

use crate::interval::{Interval, Sides};
use crate::matrix::Pivot;

/// Two rows, or two columns: `removed` is `ratio` times `kept`.
#[derive(Clone, Copy, Debug)]
pub struct Duplicate {
    pub kept: usize,
    pub removed: usize,
    pub ratio: f64,
}

impl Duplicate {
    pub fn reversed(self) -> Self {
        Duplicate { kept: self.removed, removed: self.kept, ratio: 1.0 / self.ratio }
    }
}

/// A change that postsolve must undo. A row that was simply dropped has none: its dual is zero.
#[derive(Clone, Debug)]
pub enum Step {
    Fixed {
        column: usize,
        value: f64,
    },
    /// A column took the bounds on `sides` from a row, which was then removed.
    Tightened {
        source: Pivot,
        sides: Sides,
    },
    /// The bound on `side` of a row fixed all its columns.
    Forced {
        row: usize,
        side: Side,
    },
    /// An inequality became an equation at its bound on `side`.
    Equated {
        row: usize,
        side: Side,
    },
    /// An equation was solved for a column, and both were removed.
    Substituted(Pivot),
    /// A singleton column became the slack of its row. `others` are among the saved entries.
    Absorbed {
        pivot: Pivot,
        row_bounds: Interval,
        others: Range<usize>,
    },
    /// A column without cost was removed with its rows, which it satisfies by going to `side`.
    Unlocked {
        column: usize,
        side: Side,
    },
    /// The kept row took the bounds on `sides` from the removed one.
    MergedRows {
        pair: Duplicate,
        sides: Sides,
    },
    /// The kept column became the sum of both.
    MergedColumns {
        pair: Duplicate,
        kept_bounds: Interval,
    },
}
