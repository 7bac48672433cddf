//! The reductions, and the order in which they are tried.
//!
//! Rules that look at one row or column run from queues. The others sweep the matrix, again and again
//! while that pays. Column bounds are tightened only when the row that implies them is removed. Any
//! other tightening would add degenerate vertices, and need a dual for a bound that the LP lacks.
//!
//! # Adding a rule
//!
//! 1. Name it in `rules.rs`, and write it here with the operations of `problem.rs`.
//! 2. If dropping rows and fixing columns does not describe it, add a `Step`, and undo that in
//!    `postsolve`, on the values and on a basis.
//! 3. Add it to the list in `tests/it/rules.rs`. That runs it alone on seeded LPs of every status,
//!    and requires that the restored answers of both solvers verify without a second solve.

mod columns;
mod dependent;
mod duplicates;
mod implied;
mod rows;
mod substitution;

use crate::problem::{Infeasible, Problem};
use crate::tolerances::{WORTHWHILE_GAIN, WORTHWHILE_ONE_IN};

impl Problem {
    /// Reduces the problem until little is left to gain, or the budget of work is spent.
    pub fn reduce(&mut self) -> Result<(), Infeasible> {
        self.settle()?;
        while !self.is_exhausted() {
            let size = self.size;
            self.drop_implied_rows();
            self.merge_duplicate_rows()?;
            self.merge_duplicate_columns()?;
            self.fix_dominated_columns();
            self.settle()?;
            if size - self.size < WORTHWHILE_GAIN.max(size / WORTHWHILE_ONE_IN) {
                break;
            }
        }
        // This comes late because it turns equations, which other rules need, into inequalities.
        self.absorb_slack_singletons();
        self.settle()?;
        self.drop_dependent_equations();
        self.settle()
    }

    /// Works through the agenda until it is empty. Substitution, which adds fill, goes last.
    fn settle(&mut self) -> Result<(), Infeasible> {
        loop {
            self.propagate()?;

            if self.agenda.candidates.is_empty() || self.is_exhausted() {
                return Ok(());
            }
            while let Some(j) = self.agenda.candidates.pop().filter(|_| !self.is_exhausted()) {
                self.substitute_if_free(j);
            }
        }
    }

    /// Applies the rules that look at one row or column, cheapest first.
    fn propagate(&mut self) -> Result<(), Infeasible> {
        while !self.is_exhausted() {
            if let Some(j) = self.agenda.columns.pop() {
                self.examine_column(j);
            } else if let Some(i) = self.agenda.short_rows.pop() {
                self.examine_row(i)?;
            } else if let Some(i) = self.agenda.long_rows.pop() {
                self.examine_row(i)?;
            } else {
                break;
            }
        }
        Ok(())
    }
}
