//! The LP as presolve changes it, and the few operations of which all reductions are made.
//!
//! Rows and columns keep their numbers, and the objective is always minimised. Each operation
//! queues the rows and columns that it affects, so nothing else need be looked at again.

use lpbench_model::{Bounds, Lp, Matrix, Sense};
use lpbench_numerics::Side;

use crate::activity::Activity;
use crate::interval::{Interval, sum};
use crate::matrix::{Lines, Link, LinkedMatrix, Pivot};
use crate::queue::Queue;
use crate::rules::{Rule, Rules};
use crate::step::Step;
use crate::tolerances::{LONG_ROW, MAX_ENTRIES, WORK_PER_ELEMENT};

/// Proof that the problem, as it stands, is infeasible: the nonzeros of a Farkas ray.
pub struct Infeasible(pub Vec<(usize, f64)>);

pub struct Row {
    pub bounds: Interval,
    /// The largest amount by which the bounds were shifted, which their error is relative to.
    pub largest_shift: f64,
    pub activity: Activity,
    /// Whether the row has changed since `activity` was found.
    pub is_stale: bool,
    pub is_removed: bool,
}

impl Row {
    fn shift(&mut self, shift: f64) {
        self.bounds = self.bounds.shifted(shift);
        self.largest_shift = self.largest_shift.max(shift.abs());
    }
}

pub struct Column {
    pub bounds: Interval,
    pub cost: f64,
    /// Whether some row has ever implied the lower and the upper bound, indexed by [`Side`].
    pub was_implied: [bool; 2],
    pub is_removed: bool,
}

impl Column {
    /// Whether it is worth checking that the rows imply both bounds.
    pub fn may_be_free(&self) -> bool {
        Side::BOTH.iter().all(|&side| self.was_implied[side as usize] || !self.bounds.has(side))
    }
}

/// What waits to be looked at.
pub struct Agenda {
    pub short_rows: Queue,
    pub long_rows: Queue,
    pub columns: Queue,
    /// Columns that may be implied free.
    pub candidates: Queue,
}

impl Agenda {
    fn new(rows: usize, columns: usize) -> Self {
        Agenda {
            short_rows: Queue::empty(rows),
            long_rows: Queue::empty(rows),
            columns: Queue::full(columns),
            candidates: Queue::empty(columns),
        }
    }
}

pub struct Problem {
    pub sense: Sense,
    pub constant: f64,
    pub matrix: LinkedMatrix,
    pub rows: Vec<Row>,
    pub columns: Vec<Column>,
    pub agenda: Agenda,
    /// What postsolve must undo, in the order in which it was done.
    pub steps: Vec<Step>,
    /// Copies of rows that postsolve needs although they stayed in the problem.
    pub saved_entries: Vec<Link>,
    /// How often each rule was applied.
    pub counts: [usize; Rule::ALL.len()],
    /// The number of rows and columns that are left.
    pub size: usize,
    rules: Rules,
    budget: u64,
}

impl Problem {
    pub fn new(lp: &Lp, rules: Rules) -> Self {
        let (sign, matrix, size) = (lp.sense().sign(), lp.matrix(), lp.rows() + lp.columns());
        let starts = matrix.indptr().into_raw_storage();
        let rows = lp.row_bounds().iter().map(|bounds| Row {
            bounds: bounds.into(),
            largest_shift: 0.0,
            activity: Activity::default(),
            is_stale: true,
            is_removed: false,
        });
        let columns = lp.column_bounds().iter().zip(lp.cost()).map(|(bounds, cost)| Column {
            bounds: bounds.into(),
            cost: sign * cost,
            was_implied: [false; 2],
            is_removed: false,
        });
        let mut problem = Problem {
            sense: lp.sense(),
            constant: sign * lp.constant(),
            matrix: LinkedMatrix::new(lp.rows(), starts, matrix.indices(), matrix.data()),
            rows: rows.collect(),
            columns: columns.collect(),
            agenda: Agenda::new(lp.rows(), lp.columns()),
            steps: Vec::with_capacity(size),
            saved_entries: Vec::new(),
            counts: [0; Rule::ALL.len()],
            size,
            rules,
            budget: WORK_PER_ELEMENT * (lp.nonzeros() + size) as u64,
        };
        (0..lp.rows()).for_each(|i| problem.touch_row(i));
        problem.spend(size);
        problem
    }

    pub fn allows(&self, rule: Rule) -> bool {
        self.rules.contains(rule)
    }

    pub fn count(&mut self, rule: Rule) {
        self.counts[rule as usize] += 1;
    }

    pub fn spend(&mut self, work: usize) {
        self.matrix.work += work as u64;
    }

    pub fn work(&self) -> u64 {
        self.matrix.work
    }

    pub fn is_exhausted(&self) -> bool {
        self.work() > self.budget || self.matrix.storage() > MAX_ENTRIES
    }

    /// Frees what postsolve will not read, for the solver to use. No reduction may follow.
    pub fn release_memory(&mut self) {
        self.agenda = Agenda::new(0, 0);
        let mut is_read: Vec<bool> = self.rows.iter().map(|row| row.is_removed).collect();
        for step in &self.steps {
            if let Step::Unlocked { column, .. } = *step {
                self.matrix.columns[column].iter().for_each(|entry| is_read[entry.index()] = true);
            }
        }
        let kept = |i: usize| if is_read[i] { &self.matrix.rows[i] } else { &[][..] };
        let entries = (0..is_read.len()).map(|i| kept(i).len()).sum();
        let mut rows = Lines::with_capacity(is_read.len(), entries);
        (0..is_read.len()).for_each(|i| rows.append(kept(i).iter().copied()));
        self.matrix.rows = rows;
    }

    pub fn remaining_rows(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.rows.len()).filter(|&i| !self.rows[i].is_removed)
    }

    pub fn remaining_columns(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.columns.len()).filter(|&j| !self.columns[j].is_removed)
    }

    /// Brings the activity of row `i` up to date.
    pub fn refresh_activity(&mut self, i: usize) {
        if std::mem::take(&mut self.rows[i].is_stale) {
            let term = |entry: &Link| self.columns[entry.index()].bounds.times(entry.value);
            self.rows[i].activity = Activity::of(self.matrix.rows[i].iter().map(term));
            self.spend(self.matrix.rows.len(i));
        }
    }

    fn touch_row(&mut self, i: usize) {
        self.rows[i].is_stale = true;
        if self.matrix.rows.len(i) > LONG_ROW {
            self.agenda.long_rows.push(i);
        } else {
            self.agenda.short_rows.push(i);
        }
    }

    fn touch_columns_of(&mut self, i: usize) {
        self.spend(self.matrix.rows.len(i));
        self.matrix.rows[i].iter().for_each(|entry| self.agenda.columns.push(entry.index()));
    }

    /// Moves `amount` times column `j` to the right-hand side, and queues its rows.
    fn shift_rows_of(&mut self, j: usize, amount: f64) {
        self.spend(self.matrix.columns.len(j));
        for k in 0..self.matrix.columns.len(j) {
            let entry = self.matrix.columns[j][k];
            if amount != 0.0 {
                self.rows[entry.index()].shift(-amount * entry.value);
            }
            self.touch_row(entry.index());
        }
    }

    pub fn set_row_bounds(&mut self, i: usize, bounds: Interval) {
        self.rows[i].bounds = bounds;
        self.requeue_row(i);
    }

    /// Queues a row whose bounds have changed, and its columns.
    pub fn requeue_row(&mut self, i: usize) {
        self.touch_row(i);
        self.touch_columns_of(i);
    }

    /// Makes an equation of a row that is tight on `side` at some optimum. It queues nothing.
    pub fn equate(&mut self, row: usize, side: Side) {
        let bounds = &mut self.rows[row].bounds;
        if !bounds.is_point() {
            *bounds = Interval::point(bounds.end(side));
            self.steps.push(Step::Equated { row, side });
        }
    }

    pub fn set_column_bounds(&mut self, j: usize, bounds: Interval) {
        self.columns[j].bounds = bounds;
        self.agenda.columns.push(j);
        self.shift_rows_of(j, 0.0);
    }

    pub fn remove_row(&mut self, i: usize) {
        self.rows[i].is_removed = true;
        self.size -= 1;
        self.matrix.remove_row(i);
        self.touch_columns_of(i);
    }

    /// Removes column `j` as if it were zero.
    pub fn remove_column(&mut self, j: usize) {
        self.remove_column_at(j, 0.0);
    }

    fn remove_column_at(&mut self, j: usize, value: f64) {
        self.columns[j].is_removed = true;
        self.size -= 1;
        self.matrix.remove_column(j);
        self.shift_rows_of(j, value);
    }

    pub fn fix_column(&mut self, column: usize, value: f64) {
        self.constant += self.columns[column].cost * value;
        self.remove_column_at(column, value);
        self.steps.push(Step::Fixed { column, value });
    }

    /// Uses the pivot's row, an equation, to move the cost of its column to the other columns.
    pub fn spread_cost(&mut self, pivot: Pivot) {
        let dual = self.columns[pivot.column].cost / pivot.value;
        if dual == 0.0 {
            return;
        }
        self.constant += dual * self.rows[pivot.row].bounds.lower;
        self.spend(self.matrix.rows.len(pivot.row));
        for entry in
            self.matrix.rows[pivot.row].iter().filter(|entry| entry.index() != pivot.column)
        {
            let cost = &mut self.columns[entry.index()].cost;
            *cost = sum(*cost, -dual * entry.value);
        }
    }

    /// Gives a column the bounds that a row implies, unless they contradict its own. The caller
    /// must then remove the row.
    pub fn tighten(&mut self, source: Pivot, implied: Interval) -> bool {
        let (bounds, sides) = self.columns[source.column].bounds.intersect(implied);
        if bounds.is_empty() {
            return false;
        }
        if sides.any() {
            self.set_column_bounds(source.column, bounds);
            self.steps.push(Step::Tightened { source, sides });
        }
        true
    }

    /// Solves the pivot's row, an equation, for its column, whose bounds are forgotten.
    pub fn substitute(&mut self, pivot: Pivot) {
        self.spread_cost(pivot);
        self.rows[pivot.row].is_removed = true;
        self.columns[pivot.column].is_removed = true;
        self.size -= 2;
        self.matrix.eliminate(pivot);
        self.shift_rows_of(pivot.column, self.rows[pivot.row].bounds.lower / pivot.value);
        self.touch_columns_of(pivot.row);
        self.steps.push(Step::Substituted(pivot));
    }

    /// What is left, in the original sense. `None` if the arithmetic overflowed on the way.
    pub fn export(&mut self) -> Option<Lp> {
        let sign = self.sense.sign();
        let column_count = self.remaining_columns().count();
        let row_count = self.size - column_count;
        let with_capacity =
            |n| Bounds { lower: Vec::with_capacity(n), upper: Vec::with_capacity(n) };
        let (mut row_bounds, mut column_bounds) =
            (with_capacity(row_count), with_capacity(column_count));
        let mut cost = Vec::with_capacity(column_count);
        let mut starts = Vec::with_capacity(column_count + 1);
        let mut next = vec![0; self.columns.len()];
        let mut nonzeros = 0;
        for j in self.remaining_columns() {
            cost.push(sign * self.columns[j].cost);
            column_bounds.lower.push(self.columns[j].bounds.lower);
            column_bounds.upper.push(self.columns[j].bounds.upper);
            starts.push(nonzeros);
            next[j] = nonzeros;
            nonzeros += self.matrix.columns.len(j) as u32;
        }
        starts.push(nonzeros);

        // Going through the rows in order sorts each column.
        let (mut indices, mut values) = (vec![0; nonzeros as usize], vec![0.0; nonzeros as usize]);
        for (i, new_index) in self.remaining_rows().zip(0..) {
            row_bounds.lower.push(self.rows[i].bounds.lower);
            row_bounds.upper.push(self.rows[i].bounds.upper);
            for entry in &self.matrix.rows[i] {
                let position = &mut next[entry.index()];
                (indices[*position as usize], values[*position as usize]) =
                    (new_index, entry.value);
                *position += 1;
            }
        }
        self.spend(2 * nonzeros as usize + self.rows.len() + self.columns.len());
        let matrix = Matrix::new_csc((row_count, column_count), starts, indices, values);
        let lp = Lp::new(self.sense, sign * self.constant, cost, matrix, row_bounds, column_bounds);
        lp.ok().filter(|lp| !lp.has_contradictory_bounds())
    }
}
