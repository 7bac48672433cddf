//! Second bounds for the columns that have only one, where the rows imply them.
//!
//! A variable with two bounds mends a wrong reduced cost by a flip, where any other needs primal
//! pivots, and a dual step can pass it. Each implied bound is set a little beyond all feasible
//! points, so no optimum rests on one. A basic variable keeps its own bounds.

use lpbench_numerics::Side;
use lpbench_numerics::sparse::Entry;

use super::Dictionary;
use crate::form::Form;
use crate::tolerances::{FAR_BOUND, IMPLIED_MARGIN, IMPLIED_ROUNDS};

impl Dictionary<'_> {
    /// Gives the columns with one bound the widths that the rows imply.
    pub fn imply_bounds(&mut self) {
        let Dictionary { form, widths, work, .. } = self;
        let has_one_bound = |&j: &usize| form.lower[j].is_finite() != form.upper[j].is_finite();
        let mut unbounded: Vec<u32> =
            (0..form.structurals).filter(has_one_bound).map(|j| j as u32).collect();
        if unbounded.is_empty() {
            return;
        }
        let mut rooms = Rooms::new(form, widths);
        *work += form.columns.size() as u64;
        for _ in 0..IMPLIED_ROUNDS {
            let before = unbounded.len();
            unbounded.retain(|&j| {
                *work += form.columns.len(j as usize) as u64;
                widths[j as usize] = rooms.claim(j as usize);
                widths[j as usize].is_infinite()
            });
            if unbounded.len() == before {
                break;
            }
        }
    }

    pub fn has_implied_bounds(&self) -> bool {
        self.widths.iter().enumerate().any(|(j, &width)| width < self.form.width(j))
    }

    pub fn rests_on_implied_bound(&self) -> bool {
        (0..self.form.structurals).any(|j| self.is_at_implied_bound(j))
    }

    /// Goes back to the LP's own bounds.
    pub fn drop_implied_bounds(&mut self) {
        for j in 0..self.form.structurals {
            if self.is_at_implied_bound(j) {
                self.cross_over(j);
            }
            self.widths[j] = self.form.width(j);
        }
        self.compute_primal();
    }

    /// Where a flip would put `j`.
    pub(super) fn far_end(&self, j: usize) -> f64 {
        let (direction, side) = (self.direction[j], Side::towards(self.direction[j]));
        match self.form.bound(j, side) {
            bound if bound.is_finite() => bound,
            _ => self.form.bound(j, side.opposite()) + direction * self.widths[j],
        }
    }

    fn is_at_implied_bound(&self, j: usize) -> bool {
        let (direction, form) = (self.direction[j], self.form);
        let lacks_own = form.bound(j, Side::towards(-direction)).is_infinite();
        (direction != 0.0) & lacks_own & self.widths[j].is_finite()
    }
}

/// The terms of a row sum to zero. So as the variables leave their bounds, the terms that rise
/// have only the room that those that fall can make, and the other way round.
struct Rooms<'a> {
    form: &'a Form,
    /// For each row, the room of its rising terms and that of its falling ones.
    rows: Vec<[Room; 2]>,
}

#[derive(Clone, Copy, Default)]
struct Room {
    bounded: f64,
    /// The terms that can make any amount of it.
    unbounded_terms: u32,
}

impl<'a> Rooms<'a> {
    fn new(form: &'a Form, widths: &[f64]) -> Self {
        let mut rows = vec![[Room::default(); 2]; form.rows];
        for (j, &width) in widths.iter().enumerate() {
            let (is_unbounded, has_lower) = (width >= FAR_BOUND, form.lower[j].is_finite());
            let width = if is_unbounded { 0.0 } else { width };
            for entry in &form.columns[j] {
                let made = &mut rows[entry.index()][usize::from(!falls(entry, has_lower))];
                made.bounded += entry.value.abs() * width;
                made.unbounded_terms += u32::from(is_unbounded);
            }
            let bound = if has_lower { form.lower[j] } else { form.upper[j] };
            for entry in form.columns[j].iter().take_while(|_| bound != 0.0) {
                let [rising, falling] = &mut rows[entry.index()];
                if form.is_free(j) {
                    rising.unbounded_terms += 1;
                    falling.unbounded_terms += 1;
                } else {
                    rising.bounded -= entry.value * bound;
                    falling.bounded += entry.value * bound;
                }
            }
        }
        Rooms { form, rows }
    }

    /// The width that the rows allow `j`, which has had none. It limits the room that `j` makes.
    fn claim(&mut self, j: usize) -> f64 {
        let (column, has_lower) = (&self.form.columns[j], self.form.lower[j].is_finite());
        let least = column.iter().fold(f64::INFINITY, |least, entry| {
            let room = self.rows[entry.index()][usize::from(falls(entry, has_lower))];
            let allowed = room.bounded / entry.value.abs();
            if (room.unbounded_terms == 0) & (allowed < least) { allowed } else { least }
        });
        let width = least.max(0.0) * (1.0 + IMPLIED_MARGIN) + IMPLIED_MARGIN;
        if width >= FAR_BOUND {
            return f64::INFINITY;
        }
        for entry in column {
            let made = &mut self.rows[entry.index()][usize::from(!falls(entry, has_lower))];
            made.bounded += entry.value.abs() * width;
            made.unbounded_terms -= 1;
        }
        width
    }
}

/// Whether a term falls as its variable leaves its lower bound, or its upper one if it has no other.
#[inline]
fn falls(entry: &Entry, has_lower: bool) -> bool {
    (entry.value < 0.0) == has_lower
}

#[cfg(test)]
mod tests {
    use lpbench_model::{LpBuilder, Sense};
    use lpbench_numerics::Scaling;

    use super::*;
    use crate::crash::logical_basis;

    #[test]
    fn bounds_pass_along_rows_but_not_past_a_free_variable() {
        let mut builder = LpBuilder::new(Sense::Minimize);
        let falling = builder.column(0.0, ..=0.0);
        let (rising, open) = (builder.column(0.0, 1.0..), builder.column(0.0, 0.0..));
        let free = builder.column(0.0, ..);
        builder.row([(rising, 2.0)], ..=10.0);
        builder.row([(falling, 1.0), (rising, 1.0)], 0.0..);
        builder.row([(open, 1.0), (free, 1.0)], 3.0..=3.0);
        let lp = builder.build().unwrap();
        let form = Form::new(&lp, Scaling::identity(&lp));
        let mut dictionary = Dictionary::new(&form, logical_basis(&form));
        dictionary.imply_bounds();

        let widened = |width: f64| width * (1.0 + IMPLIED_MARGIN) + IMPLIED_MARGIN;
        let expected = [widened(1.0 + widened(4.0)), widened(4.0), f64::INFINITY, f64::INFINITY];
        assert_eq!(dictionary.widths[..4], expected);
    }
}
