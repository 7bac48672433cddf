//! Rows, and columns, that are multiples of each other. They are found by hashing.

use lpbench_numerics::Side;

use crate::interval::{Interval, sum};
use crate::matrix::{Axis, Link};
use crate::problem::{Infeasible, Problem};
use crate::rules::Rule;
use crate::step::{Duplicate, Step};
use crate::tolerances::{FEASIBILITY, MAX_PROBES, ROUNDING};

/// 2⁶⁴ over the golden ratio, whose multiples spread consecutive numbers well.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

/// Which of two duplicates is left, if they are not both.
enum Survivor {
    First,
    Second,
    Both,
}

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    line: u32,
}

impl Slot {
    const EMPTY: Slot = Slot { hash: 0, line: u32::MAX };
}

/// A hash of a line that depends neither on the order of its entries nor on its scale.
///
/// It is the pattern, and the leading digits of the ratio of two pseudo-random weighted sums.
fn hash(line: &[Link]) -> u32 {
    let (mut pattern, mut numerator, mut denominator) = (0u64, 0.0, 0.0);
    for entry in line {
        let bits = (entry.index() as u64 + 1).wrapping_mul(SPREAD);
        let bits = (bits ^ bits >> 29).wrapping_mul(SPREAD);
        pattern = pattern.wrapping_add(bits);
        numerator += entry.value * f64::from((bits >> 32) as u32);
        denominator += entry.value * f64::from(bits as u32);
    }
    let digits = (numerator / denominator).to_bits() >> 28;
    ((pattern ^ digits).wrapping_mul(SPREAD) >> 32) as u32
}

impl Problem {
    pub(super) fn merge_duplicate_rows(&mut self) -> Result<(), Infeasible> {
        if !self.allows(Rule::DuplicateRow) {
            return Ok(());
        }
        let rows = self.remaining_rows().collect();
        self.for_each_duplicate(Axis::Rows, rows, Self::merge_rows)
    }

    pub(super) fn merge_duplicate_columns(&mut self) -> Result<(), Infeasible> {
        if !self.allows(Rule::DuplicateColumn) {
            return Ok(());
        }
        let columns = self.remaining_columns().collect();
        self.for_each_duplicate(Axis::Columns, columns, |problem, pair| {
            Ok(problem.merge_columns(pair))
        })
    }

    /// Calls `merge` on pairs of `lines` in which the second is a multiple of the first.
    fn for_each_duplicate(
        &mut self,
        axis: Axis,
        lines: Vec<usize>,
        merge: impl Fn(&mut Self, Duplicate) -> Result<Survivor, Infeasible>,
    ) -> Result<(), Infeasible> {
        let mut table = vec![Slot::EMPTY; (2 * lines.len()).next_power_of_two()];
        let mask = table.len() - 1;
        for line in lines {
            let entries = &self.matrix.lines(axis)[line];
            let new = Slot { hash: hash(entries), line: line as u32 };
            self.spend(entries.len() + 1);
            for probe in 0..MAX_PROBES.min(table.len()) {
                let slot = &mut table[(new.hash as usize + probe) & mask];
                if slot.line == Slot::EMPTY.line {
                    *slot = new;
                    break;
                }
                if slot.hash != new.hash {
                    continue;
                }
                let kept = slot.line as usize;
                let Some(ratio) = self.matrix.ratio(axis, kept, line, ROUNDING) else { continue };
                match merge(self, Duplicate { kept, removed: line, ratio })? {
                    Survivor::Both => continue,
                    Survivor::Second => *slot = new,
                    Survivor::First => {}
                }
                break;
            }
        }
        Ok(())
    }

    fn merge_rows(&mut self, pair: Duplicate) -> Result<Survivor, Infeasible> {
        // The row with the larger entries stays, so a violation shrinks on its way to the other.
        let (pair, survivor) = if pair.ratio.abs() > 1.0 {
            (pair.reversed(), Survivor::Second)
        } else {
            (pair, Survivor::First)
        };
        let (kept, removed) = (&self.rows[pair.kept], &self.rows[pair.removed]);
        let (mut bounds, sides) = kept.bounds.intersect(removed.bounds.over(pair.ratio));
        let largest_shift = kept.largest_shift.max(removed.largest_shift / pair.ratio.abs());
        let (excess, size) =
            (bounds.lower - bounds.upper, bounds.resting_point().abs() + largest_shift);
        if excess > FEASIBILITY * size.max(1.0) {
            let weight = if sides.lower { 1.0 } else { -1.0 };
            return Err(Infeasible(vec![
                (pair.removed, weight / pair.ratio),
                (pair.kept, -weight),
            ]));
        }
        if excess >= -ROUNDING * size {
            bounds = Interval::point(kept.bounds.clamp(bounds.lower));
        }
        self.count(Rule::DuplicateRow);
        self.remove_row(pair.removed);
        self.rows[pair.kept].largest_shift = largest_shift;
        if sides.any() {
            self.set_row_bounds(pair.kept, bounds);
            self.steps.push(Step::MergedRows { pair, sides });
        }
        Ok(survivor)
    }

    fn merge_columns(&mut self, pair: Duplicate) -> Survivor {
        let (first, second) = (&self.columns[pair.kept], &self.columns[pair.removed]);
        let surcharge = sum(second.cost, -pair.ratio * first.cost);
        if surcharge == 0.0 {
            // A free column may rest at zero. That must be where both parts rest, to be a vertex.
            let part = second.bounds.times(pair.ratio);
            let resting_point = first.bounds.resting_point() + part.resting_point();
            if first.bounds.plus(part) == Interval::FREE && resting_point != 0.0 {
                return Survivor::Both;
            }
            // Postsolve rests the removed column at a bound, so a free column is the one to keep.
            return if second.bounds == Interval::FREE {
                self.add_columns(pair.reversed());
                Survivor::Second
            } else {
                self.add_columns(pair);
                Survivor::First
            };
        }
        // Moving the second this way, and the first to make up for it, lowers the cost. If one of
        // them can go on for ever, the other ends at its bound.
        let second_side = Side::of_multiplier(surcharge);
        let first_side = second_side.times(-pair.ratio);
        let (column, value, survivor) =
            match (first.bounds.has(first_side), second.bounds.has(second_side)) {
                (false, true) => (pair.removed, second.bounds.end(second_side), Survivor::First),
                (true, false) => (pair.kept, first.bounds.end(first_side), Survivor::Second),
                _ => return Survivor::Both,
            };
        self.count(Rule::DuplicateColumn);
        self.fix_column(column, value);
        survivor
    }

    /// Lets the kept column stand for itself plus `ratio` times the removed one.
    fn add_columns(&mut self, pair: Duplicate) {
        let kept_bounds = self.columns[pair.kept].bounds;
        let added = self.columns[pair.removed].bounds.times(pair.ratio);
        self.count(Rule::DuplicateColumn);
        self.remove_column(pair.removed);
        self.set_column_bounds(pair.kept, kept_bounds.plus(added));
        self.steps.push(Step::MergedColumns { pair, kept_bounds });
    }
}
