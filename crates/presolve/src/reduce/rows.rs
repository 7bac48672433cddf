//! Rules that look at one row: empty, redundant, forcing and singleton rows.

use lpbench_numerics::Side;

use crate::interval::Interval;
use crate::matrix::Pivot;
use crate::problem::{Infeasible, Problem};
use crate::rules::Rule;
use crate::step::Step;
use crate::tolerances::FEASIBILITY;

impl Problem {
    pub(super) fn examine_row(&mut self, i: usize) -> Result<(), Infeasible> {
        self.spend(1);
        if self.rows[i].is_removed {
            return Ok(());
        }
        self.refresh_activity(i);
        let length = self.matrix.rows.len(i);
        let forced_side = self.forced_side(i)?;
        if length == 0 {
            if self.allows(Rule::EmptyRow) {
                self.count(Rule::EmptyRow);
                self.remove_row(i);
            }
            return Ok(());
        }
        let is_removed = self.drop_redundant_sides(i)
            || forced_side.is_some_and(|side| self.force(i, side))
            || (length == 1 && self.turn_into_bounds(i))
            || (length == 2 && self.substitute_doubleton(i));
        if !is_removed {
            self.nominate_free_columns(i);
        }
        Ok(())
    }

    /// The bound, if any, that row `i` meets only with each column at one of its own bounds.
    fn forced_side(&self, i: usize) -> Result<Option<Side>, Infeasible> {
        let row = &self.rows[i];
        let mut forced = None;
        for side in Side::BOTH {
            let nearest = row.activity.end(side.opposite());
            let violation = side.outward() * (nearest.sum - row.bounds.end(side));
            if !nearest.is_bounded() || violation < -nearest.noise(row.largest_shift) {
                continue;
            }
            if violation > FEASIBILITY * nearest.size.max(row.largest_shift).max(1.0) {
                return Err(Infeasible(vec![(i, -side.outward())]));
            }
            forced = Some(side);
        }
        Ok(forced)
    }

    /// Drops the bounds that row `i` cannot cross, and the row if none is left.
    fn drop_redundant_sides(&mut self, i: usize) -> bool {
        if !self.allows(Rule::RedundantRow) {
            return false;
        }
        let row = &self.rows[i];
        let mut needed = row.bounds;
        for side in Side::BOTH {
            let furthest = row.activity.end(side);
            let violation = side.outward() * (furthest.sum - row.bounds.end(side));
            if furthest.is_bounded() && violation <= furthest.noise(row.largest_shift) {
                needed = needed.without_end(side);
            }
        }
        if needed == Interval::FREE || (needed != row.bounds && !row.bounds.is_point()) {
            self.count(Rule::RedundantRow);
            self.relax_row(i, needed);
        }
        self.rows[i].is_removed
    }

    /// Leaves row `i` with only the bounds that it needs, and removes it if it needs none.
    pub(super) fn relax_row(&mut self, i: usize, needed: Interval) {
        if needed == Interval::FREE {
            self.remove_row(i);
        } else {
            self.set_row_bounds(i, needed);
        }
    }

    fn force(&mut self, row: usize, side: Side) -> bool {
        if !self.allows(Rule::ForcingRow) {
            return false;
        }
        self.count(Rule::ForcingRow);
        self.remove_row(row);
        self.steps.push(Step::Forced { row, side });
        for k in 0..self.matrix.rows.len(row) {
            let entry = self.matrix.rows[row][k];
            let value = self.columns[entry.index()].bounds.end(side.opposite().times(entry.value));
            self.fix_column(entry.index(), value);
        }
        true
    }

    fn turn_into_bounds(&mut self, row: usize) -> bool {
        let entry = self.matrix.rows[row][0];
        let source = Pivot { row, column: entry.index(), value: entry.value };
        let implied = self.rows[row].bounds.over(entry.value);
        if !self.allows(Rule::SingletonRow) || !self.tighten(source, implied) {
            return false;
        }
        self.count(Rule::SingletonRow);
        self.remove_row(row);
        true
    }
}
