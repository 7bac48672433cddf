//! Undoes the reductions on a basis, after each has been undone on the values and the duals.
//!
//! A row that comes back is basic, unless it lent a bound that holds or it determines a column.
//! Then it takes the place of one nonbasic variable, so the basis stays square and nonsingular.
//!
//! A nonbasic variable with equal bounds is at the one that its multiplier belongs to, since the
//! two may have come from different rows.

use lpbench_model::Basis;
use lpbench_model::BasisStatus::{self, Basic};
use lpbench_numerics::Side;

use crate::interval::{Interval, Sides};
use crate::matrix::{Link, Pivot};
use crate::problem::Problem;
use crate::step::{Duplicate, Step};

/// The values, duals and reduced costs as they were before a step.
#[derive(Clone, Copy)]
pub struct Point<'a> {
    pub problem: &'a Problem,
    pub x: &'a [f64],
    pub y: &'a [f64],
    pub d: &'a [f64],
}

impl Point<'_> {
    /// The nonbasic status of a removed column.
    fn resting(self, j: usize) -> BasisStatus {
        resting(self.problem.columns[j].bounds, self.x[j], self.d[j])
    }

    fn is_at_bound(self, j: usize) -> bool {
        let Interval { lower, upper } = self.problem.columns[j].bounds;
        self.resting(j).value((lower, upper)) == Some(self.x[j])
    }

    /// The activity of the pivot's row, whose `others` are the entries apart from the pivot.
    fn activity(self, pivot: Pivot, others: &[Link]) -> f64 {
        let terms = others.iter().map(|entry| entry.value * self.x[entry.index()]);
        terms.sum::<f64>() + pivot.value * self.x[pivot.column]
    }

    fn equation(self, row: usize) -> BasisStatus {
        Side::of_multiplier(self.y[row]).into()
    }
}

/// The status of a nonbasic variable: at the nearer bound.
fn resting(bounds: Interval, value: f64, multiplier: f64) -> BasisStatus {
    let side = match bounds {
        Interval::FREE => return BasisStatus::Zero,
        _ if bounds.is_point() => Side::of_multiplier(multiplier),
        _ => Side::towards((value - bounds.lower) - (bounds.upper - value)),
    };
    side.into()
}

/// The bound at which a variable rests, if that is one of `sides`.
fn side_among(status: BasisStatus, sides: Sides) -> Option<Side> {
    match status {
        BasisStatus::Lower if sides.lower => Some(Side::Lower),
        BasisStatus::Upper if sides.upper => Some(Side::Upper),
        _ => None,
    }
}

/// A basis of the reduced LP in the numbering of the original. All that was removed is basic.
pub fn spread(problem: &Problem, reduced: &Basis) -> Basis {
    let mut basis = Basis {
        columns: vec![Basic; problem.columns.len()],
        rows: vec![Basic; problem.rows.len()],
    };
    problem.remaining_columns().zip(&reduced.columns).for_each(|(j, &s)| basis.columns[j] = s);
    problem.remaining_rows().zip(&reduced.rows).for_each(|(i, &s)| basis.rows[i] = s);
    basis
}

pub fn undo(step: &Step, point: Point<'_>, basis: &mut Basis) {
    match *step {
        Step::Fixed { column, .. } => basis.columns[column] = point.resting(column),
        Step::Tightened { source, sides } => {
            if let Some(side) = side_among(basis.columns[source.column], sides) {
                return_bound(source, side, point, basis);
            }
        }
        Step::Forced { row, side } => release_forced(row, side, point, basis),
        Step::Equated { row, side } if basis.rows[row] != Basic => basis.rows[row] = side.into(),
        Step::Equated { .. } => {}
        Step::Substituted(Pivot { row, .. }) => basis.rows[row] = point.equation(row),
        Step::Absorbed { pivot, row_bounds, ref others } => {
            let others = &point.problem.saved_entries[others.clone()];
            split_slack(pivot, row_bounds, others, point, basis);
        }
        Step::Unlocked { column, side } => restore_unlocked(column, side, point, basis),
        Step::MergedRows { pair, sides } => {
            if let Some(side) = side_among(basis.rows[pair.kept], sides) {
                basis.rows[pair.kept] = Basic;
                basis.rows[pair.removed] = side.times(pair.ratio).into();
            }
        }
        Step::MergedColumns { pair, kept_bounds } => split_columns(pair, kept_bounds, point, basis),
    }
}

/// The column is at a bound that it had from a singleton row, or from its partner in an equation.
fn return_bound(source: Pivot, side: Side, point: Point<'_>, basis: &mut Basis) {
    let Pivot { row, column, value } = source;
    basis.columns[column] = Basic;
    match point.problem.matrix.rows[row].iter().find(|entry| entry.index() != column) {
        None => basis.rows[row] = side.times(value).into(),
        Some(partner) => {
            basis.columns[partner.index()] = side.times(-value / partner.value).into();
            basis.rows[row] = point.equation(row);
        }
    }
}

/// If the row has a dual, the column whose reduced cost that has taken to zero is basic.
fn release_forced(row: usize, side: Side, point: Point<'_>, basis: &mut Basis) {
    let entries = &point.problem.matrix.rows[row];
    for entry in entries {
        basis.columns[entry.index()] = side.opposite().times(entry.value).into();
    }
    let ratio = |entry: &Link| (point.d[entry.index()] / entry.value).abs();
    let by_ratio = |a: &&Link, b: &&Link| {
        ratio(a).total_cmp(&ratio(b)).then(b.value.abs().total_cmp(&a.value.abs()))
    };
    if let Some(entry) = entries.iter().filter(|_| point.y[row] != 0.0).min_by(by_ratio) {
        (basis.columns[entry.index()], basis.rows[row]) = (Basic, side.into());
    }
}

/// The widened row stood for both the row and the column. If it is basic, so is one of them.
fn split_slack(
    pivot: Pivot,
    bounds: Interval,
    others: &[Link],
    point: Point<'_>,
    basis: &mut Basis,
) {
    let Pivot { row, column, .. } = pivot;
    let was_basic = basis.rows[row] == Basic;
    if was_basic && (bounds.is_point() || !point.is_at_bound(column)) {
        basis.rows[row] = resting(bounds, point.activity(pivot, others), point.y[row]);
        return;
    }
    basis.columns[column] = point.resting(column);
    if bounds.is_point() {
        basis.rows[row] = point.equation(row);
    }
}

/// The column went no further towards `side` than its own bound or one of its rows made it.
fn restore_unlocked(column: usize, side: Side, point: Point<'_>, basis: &mut Basis) {
    let Problem { matrix, rows, .. } = point.problem;
    let limit = |entry: &Link| {
        let (row, row_side) = (entry.index(), side.opposite().times(entry.value));
        let activity = point.activity(Pivot { row, column, value: entry.value }, &matrix.rows[row]);
        (((activity - rows[row].bounds.end(row_side)) / entry.value).abs(), row, row_side)
    };
    let limits = matrix.columns[column].iter().map(limit).filter(|limit| limit.0.is_finite());
    match limits.min_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((_, row, row_side)) if !point.is_at_bound(column) => basis.rows[row] = row_side.into(),
        _ => basis.columns[column] = point.resting(column),
    }
}

/// If their sum is basic, so is one of the two.
fn split_columns(pair: Duplicate, kept_bounds: Interval, point: Point<'_>, basis: &mut Basis) {
    let Duplicate { kept, removed, .. } = pair;
    let was_basic = basis.columns[kept] == Basic;
    let has_moved = point.x[removed] != point.problem.columns[removed].bounds.resting_point();
    if !was_basic || !has_moved {
        basis.columns[removed] = point.resting(removed);
    }
    if !was_basic || has_moved {
        basis.columns[kept] = resting(kept_bounds, point.x[kept], point.d[kept]);
    }
}
