//! Rules that solve a row for a column: doubleton equations and implied free columns.

use lpbench_numerics::Side;

use crate::matrix::{Pivot, largest};
use crate::problem::Problem;
use crate::rules::Rule;
use crate::tolerances::{LONG_ROW, MAX_FILL, MAX_UPDATES_PER_ENTRY, PIVOT_FLOOR, PIVOT_THRESHOLD};

impl Problem {
    /// Eliminates one column of an equation with two entries, and hands its bounds to the other.
    pub(super) fn substitute_doubleton(&mut self, row: usize) -> bool {
        let bounds = self.rows[row].bounds;
        if !bounds.is_point() || !self.allows(Rule::DoubletonEquation) {
            return false;
        }
        let [mut gone, mut kept] = [0, 1].map(|k| {
            let entry = self.matrix.rows[row][k];
            Pivot { row, column: entry.index(), value: entry.value }
        });
        // The shorter column is less work, and of equal ones the larger entry is the safer pivot.
        let merit = |pivot: Pivot| (self.matrix.columns.len(pivot.column), -pivot.value.abs());
        if merit(kept) < merit(gone) {
            std::mem::swap(&mut gone, &mut kept);
        }
        if !self.is_stable(gone) {
            std::mem::swap(&mut gone, &mut kept);
            if !self.is_stable(gone) {
                return false;
            }
        }
        let term = self.columns[gone.column].bounds.times(-gone.value);
        if !self.tighten(kept, bounds.plus(term).over(kept.value)) {
            return false;
        }
        self.count(Rule::DoubletonEquation);
        self.substitute(gone);
        true
    }

    /// Notes the column bounds that row `i` implies, and queues the columns that may now be free.
    pub(super) fn nominate_free_columns(&mut self, i: usize) {
        let row = &self.rows[i];
        if !row.activity.can_bound_a_term(row.bounds) {
            return;
        }
        for entry in &self.matrix.rows[i] {
            let column = &mut self.columns[entry.index()];
            let term = column.bounds.times(entry.value);
            for side in Side::BOTH {
                if row.activity.implies(row.bounds, term, side) {
                    column.was_implied[side.times(entry.value) as usize] = true;
                    if column.may_be_free() {
                        self.agenda.candidates.push(entry.index());
                    }
                }
            }
        }
        self.spend(self.matrix.rows.len(i));
    }

    /// Eliminates column `j` if its rows imply its bounds, and one of them makes a good pivot.
    pub(super) fn substitute_if_free(&mut self, j: usize) {
        let length = self.matrix.columns.len(j);
        let rule = if length == 1 { Rule::FreeSingleton } else { Rule::Substitution };
        if self.columns[j].is_removed || !self.allows(rule) {
            return;
        }
        let Some((pivot, side)) = self.sparsest_pivot(j) else { return };
        let removed_entries = self.matrix.rows.len(pivot.row) + length - 1;
        if Side::BOTH.into_iter().all(|side| self.is_implied(j, side))
            && self.matrix.fill_is_within(pivot, removed_entries + MAX_FILL)
        {
            self.count(rule);
            self.equate(pivot.row, side);
            self.substitute(pivot);
        }
    }

    /// The shortest row of free column `j` that holds with equality at some optimum and gives a
    /// stable pivot, with the side on which it is tight.
    fn sparsest_pivot(&mut self, j: usize) -> Option<(Pivot, Side)> {
        let length = self.matrix.columns.len(j);
        self.spend(length);
        let stop = self.only_stop(j);
        let (mut best, mut shortest) = (None, usize::MAX);
        for k in 0..length {
            let entry = self.matrix.columns[j][k];
            let (row, row_length) = (entry.index(), self.matrix.rows.len(entry.index()));
            let side = match stop {
                Some((stopping_row, side)) if stopping_row == row => side,
                _ if self.rows[row].bounds.is_point() => Side::Lower,
                _ => continue,
            };
            let pivot = Pivot { row, column: j, value: entry.value };
            let updates = (row_length - 1) * (length - 1);
            if row_length < shortest
                && updates <= MAX_UPDATES_PER_ENTRY * (row_length + length)
                && self.is_stable(pivot)
            {
                (best, shortest) = (Some((pivot, side)), row_length);
            }
        }
        best
    }

    /// The row, and its side, that alone stops column `j` from going where its cost leads. Were
    /// the column free, it would go until that row is tight.
    fn only_stop(&self, j: usize) -> Option<(usize, Side)> {
        let cost = self.columns[j].cost;
        Side::BOTH.into_iter().filter(|side| cost * side.outward() <= 0.0).find_map(|side| {
            let mut locks = self.matrix.columns[j].iter().filter(|entry| self.locks(entry, side));
            let lock = locks.next()?;
            locks.next().is_none().then(|| (lock.index(), side.times(lock.value)))
        })
    }

    /// Whether column `j` has no bound on `side`, or some row keeps it within that bound.
    fn is_implied(&mut self, j: usize, side: Side) -> bool {
        let bounds = self.columns[j].bounds;
        !bounds.has(side)
            || (0..self.matrix.columns.len(j)).any(|k| {
                let entry = self.matrix.columns[j][k];
                let i = entry.index();
                self.spend(1);
                // A long row that has changed is queued, and will nominate the column again.
                if self.matrix.rows.len(i) <= LONG_ROW {
                    self.refresh_activity(i);
                }
                let (row, term) = (&self.rows[i], bounds.times(entry.value));
                !row.is_stale && row.activity.implies(row.bounds, term, side.times(entry.value))
            })
    }

    fn is_stable(&mut self, pivot: Pivot) -> bool {
        let (row, column) = (&self.matrix.rows[pivot.row], &self.matrix.columns[pivot.column]);
        let (in_row, in_column) = (largest(row), largest(column));
        self.spend(row.len() + column.len());
        pivot.value.abs() >= PIVOT_THRESHOLD * in_row.min(in_column)
            && pivot.value.abs() >= PIVOT_FLOOR * in_row.max(in_column)
    }
}
