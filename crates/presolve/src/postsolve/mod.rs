//! Undoes the reductions, last first, on primal values, duals, rays and bases.
//!
//! Only a basis needs to know whether a value is at a bound. The sign of a multiplier says which bound it belongs
//! to, and it moves to the row that this bound came from. That keeps both objectives, and so the
//! gap, for a vertex and an interior point alike. A ray is restored as a solution of the same LP
//! with zero costs (a Farkas ray) or zero bounds (an improving ray).
//!
//! Whatever has not been restored yet is zero, so the entries of a removed row or column can be
//! used as they are.

mod basis;

use lpbench_model::{Basis, Lp, Solution, Status};

use crate::interval::{Interval, sum};
use crate::matrix::{Link, Pivot};
use crate::problem::Problem;
use crate::step::{Duplicate, Step};
use crate::tolerances::{HUGE_TERM, NOISE, ROUNDING};
use basis::Point;

/// What a vector stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Point,
    Ray,
}

/// Restores the vectors of one answer, and counts the work.
pub struct Postsolve<'a> {
    problem: &'a Problem,
    pub work: u64,
}

impl<'a> Postsolve<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Postsolve { problem, work: 0 }
    }

    /// Turns an answer to the reduced LP into one to `lp`. A vector that is absent stays so.
    pub fn restore(&mut self, lp: &Lp, answer: &mut Solution) {
        let (problem, sign) = (self.problem, lp.sense().sign());
        let columns = problem.remaining_columns().count();
        let (has_x, has_y) = (answer.x.len() == columns, answer.y.len() == problem.size - columns);
        let y = problem.remaining_rows().zip(answer.y.iter().map(|y| sign * y));
        if let Some(basis) = answer.basis.take().filter(|_| has_x && has_y) {
            let (x, y, basis) = self.vertex(&answer.x, y, &basis);
            (answer.x, answer.y, answer.basis) = (x, y, Some(basis));
        } else {
            if has_y {
                answer.y = self.dual(y, Kind::Point);
            }
            if has_x {
                answer.x = self.primal(&answer.x, Kind::Point);
            }
        }
        // Adding zero turns -0 into 0.
        if has_x {
            answer.x.iter_mut().for_each(|x| *x += 0.0);
            answer.objective = Some(lp.objective(&answer.x));
        }
        if has_y {
            answer.y.iter_mut().for_each(|y| *y = sign * *y + 0.0);
        }
        answer.ray = match answer.status {
            Status::Infeasible => {
                self.dual(problem.remaining_rows().zip(answer.ray.iter().copied()), Kind::Ray)
            }
            Status::Unbounded => {
                self.primal(&answer.ray, Kind::Ray).iter().map(|r| r + 0.0).collect()
            }
            _ => Vec::new(),
        };
    }

    /// [`Self::primal`] and [`Self::dual`] in step, since each status depends on both.
    fn vertex(
        &mut self,
        x: &[f64],
        y: impl Iterator<Item = (usize, f64)>,
        basis: &Basis,
    ) -> (Vec<f64>, Vec<f64>, Basis) {
        let (mut x, (mut y, mut d)) = (self.spread_primal(x), self.spread_dual(y, Kind::Point));
        let mut basis = basis::spread(self.problem, basis);
        for step in self.problem.steps.iter().rev() {
            self.undo_primal(step, Kind::Point, &mut x);
            self.undo_dual(step, Kind::Point, &mut y, &mut d);
            basis::undo(step, Point { problem: self.problem, x: &x, y: &y, d: &d }, &mut basis);
        }
        self.work += self.problem.steps.len() as u64;
        (x, y, basis)
    }

    /// Values for all columns, from those for the remaining ones.
    fn primal(&mut self, reduced: &[f64], kind: Kind) -> Vec<f64> {
        let mut x = self.spread_primal(reduced);
        for step in self.problem.steps.iter().rev() {
            self.undo_primal(step, kind, &mut x);
        }
        x
    }

    fn spread_primal(&mut self, reduced: &[f64]) -> Vec<f64> {
        let problem = self.problem;
        let mut x = vec![0.0; problem.columns.len()];
        problem.remaining_columns().zip(reduced).for_each(|(j, &value)| x[j] = value);
        self.work += (x.len() + problem.steps.len()) as u64;
        x
    }

    fn undo_primal(&mut self, step: &Step, kind: Kind, x: &mut [f64]) {
        let Problem { matrix, rows, columns, saved_entries, .. } = self.problem;
        let allowed = |bounds: Interval| match kind {
            Kind::Point => bounds,
            Kind::Ray => bounds.recession_cone(),
        };
        match *step {
            Step::Fixed { column, value } => x[column] = allowed(Interval::point(value)).lower,
            Step::Substituted(Pivot { row, column, value }) => {
                x[column] =
                    self.residual(allowed(rows[row].bounds).lower, &matrix.rows[row], x) / value;
            }
            Step::Absorbed { pivot, row_bounds, ref others } => {
                let shift = self.residual(0.0, &saved_entries[others.clone()], x);
                let by_row = allowed(row_bounds).shifted(shift).over(pivot.value);
                let own = allowed(columns[pivot.column].bounds);
                let rest = if own == Interval::FREE { by_row } else { own }.resting_point();
                x[pivot.column] = own.clamp(by_row.clamp(rest));
            }
            Step::Unlocked { column, side } => {
                let mut range = allowed(columns[column].bounds);
                for entry in &matrix.columns[column] {
                    let shift = self.residual(0.0, &matrix.rows[entry.index()], x);
                    let by_row =
                        allowed(rows[entry.index()].bounds).shifted(shift).over(entry.value);
                    range = range.intersect(by_row).0;
                }
                x[column] =
                    if range.has(side.opposite()) { range.end(side.opposite()) } else { 0.0 };
            }
            Step::MergedColumns { pair: Duplicate { kept, removed, ratio }, kept_bounds } => {
                // The removed column rests at a bound unless the kept one reaches its own.
                let (total, own) = (x[kept], allowed(columns[removed].bounds));
                x[removed] = own.resting_point();
                let rest = total - ratio * x[removed];
                x[kept] = allowed(kept_bounds).clamp(rest);
                if x[kept] != rest {
                    let share = (total - x[kept]) / ratio;
                    x[removed] = own.clamp(share);
                    x[kept] += ratio * (share - x[removed]);
                }
            }
            Step::Tightened { .. }
            | Step::Forced { .. }
            | Step::Equated { .. }
            | Step::MergedRows { .. } => {}
        }
    }

    /// Duals for all rows, for the minimisation, from pairs of a remaining row and its dual.
    pub fn dual(&mut self, reduced: impl Iterator<Item = (usize, f64)>, kind: Kind) -> Vec<f64> {
        let (mut y, mut d) = self.spread_dual(reduced, kind);
        for step in self.problem.steps.iter().rev() {
            self.undo_dual(step, kind, &mut y, &mut d);
        }
        y
    }

    /// The duals, and the reduced costs of the remaining columns.
    fn spread_dual(
        &mut self,
        reduced: impl Iterator<Item = (usize, f64)>,
        kind: Kind,
    ) -> (Vec<f64>, Vec<f64>) {
        let problem = self.problem;
        let mut y = vec![0.0; problem.rows.len()];
        reduced.for_each(|(i, value)| y[i] = value);
        let mut d = vec![0.0; problem.columns.len()];
        for j in problem.remaining_columns() {
            d[j] = self.reduced_cost(j, kind, &y);
        }
        self.work += (y.len() + d.len() + problem.steps.len()) as u64;
        (y, d)
    }

    /// `d` holds the reduced costs of the columns that have been restored.
    fn undo_dual(&mut self, step: &Step, kind: Kind, y: &mut [f64], d: &mut [f64]) {
        match *step {
            Step::Fixed { column, .. } => d[column] = self.reduced_cost(column, kind, y),
            Step::Tightened { source, sides } if sides.carry(d[source.column]) => {
                self.raise_dual(source.row, d[source.column] / source.value, y, d);
                d[source.column] = 0.0;
            }
            Step::Forced { row, side } => {
                // The smallest dual that gives every column's reduced cost the sign of its bound.
                let sign = -side.outward();
                let needed = |entry: &Link| {
                    sign * d[entry.index()] / entry.value
                        + self.doubt(entry.index(), y) / entry.value.abs()
                };
                let size = self.problem.matrix.rows[row].iter().map(needed).fold(0.0, f64::max);
                self.raise_dual(row, sign * size, y, d);
            }
            Step::Substituted(Pivot { row, column, value }) => {
                y[row] = self.reduced_cost(column, kind, y) / value;
            }
            Step::Absorbed { pivot: Pivot { row, column, value }, .. } => {
                d[column] = -value * y[row];
                y[row] += self.cost(column, kind) / value;
            }
            Step::MergedRows { pair, sides } if sides.carry(y[pair.kept]) => {
                y[pair.removed] = std::mem::take(&mut y[pair.kept]) / pair.ratio;
            }
            Step::MergedColumns { pair, .. } => d[pair.removed] = pair.ratio * d[pair.kept],
            Step::Tightened { .. }
            | Step::Equated { .. }
            | Step::MergedRows { .. }
            | Step::Unlocked { .. } => {}
        }
    }

    /// Adds `change` to the dual of a removed row.
    fn raise_dual(&mut self, row: usize, change: f64, y: &mut [f64], d: &mut [f64]) {
        let entries = &self.problem.matrix.rows[row];
        self.work += entries.len() as u64;
        y[row] += change;
        for entry in entries {
            d[entry.index()] = sum(d[entry.index()], -change * entry.value);
        }
    }

    /// How far the reduced cost of column `j` must be from zero for its sign to be sure. A chain of
    /// forcing rows can multiply the duals at each link, until their rounding exceeds any tolerance.
    fn doubt(&self, j: usize, y: &[f64]) -> f64 {
        let terms =
            self.problem.matrix.columns[j].iter().map(|entry| entry.value * y[entry.index()]);
        let size: f64 = terms.map(f64::abs).sum();
        if size < HUGE_TERM { 0.0 } else { ROUNDING * size }
    }

    fn cost(&self, j: usize, kind: Kind) -> f64 {
        if kind == Kind::Point { self.problem.columns[j].cost } else { 0.0 }
    }

    fn reduced_cost(&mut self, j: usize, kind: Kind, y: &[f64]) -> f64 {
        self.residual(self.cost(j, kind), &self.problem.matrix.columns[j], y)
    }

    /// `start` less the product of `line` and `dense`. Rounding noise becomes an exact zero, since
    /// its sign would be taken to mean something.
    fn residual(&mut self, start: f64, line: &[Link], dense: &[f64]) -> f64 {
        self.work += line.len() as u64;
        let terms = line.iter().map(|entry| entry.value * dense[entry.index()]);
        let (rest, size) =
            terms.fold((start, 0.0), |(rest, size), term| (rest - term, size + term.abs()));
        if rest.abs() < NOISE * size { 0.0 } else { rest }
    }
}
