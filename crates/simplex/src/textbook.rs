//! The parametric self-dual method as Vanderbei's *Linear Programming* has it, for Table 22.1.
//!
//! The LP is converted to `max cᵀx`, `Ax ≤ b`, `x ≥ 0`, and not presolved. The method starts from
//! the slack basis with basic values `x + μx̄` and dual slacks `z + μz̄`, and carries `x̄` and `z̄`
//! through every pivot. It shares the scaling, the LU factors and the checks of [`crate::solve`].

use std::convert::Infallible;
use std::ops::ControlFlow::{self, Break, Continue};

use lpbench_model::{Lp, Monitor, Solution, StandardForm, Status};
use lpbench_numerics::sparse::{Entry, add_multiple};
use lpbench_numerics::{Scaling, Side, Tolerance};

use crate::crash::logical_basis;
use crate::dictionary::{Dictionary, Pivot};
use crate::form::Form;
use crate::homotopy::Blocked;
use crate::ratio_test::{Blocker, harris};
use crate::redraw::Redraws;
use crate::reporter::Reporter;
use crate::termination::{Claim, Next, Outcome, Termination};

/// Solves `lp` by the textbook method, with the perturbation that `seed` draws.
pub fn solve(lp: &Lp, seed: u64, monitor: &mut dyn Monitor) -> Solution {
    lpbench_presolve::solve(lp, false, monitor, |lp, _, monitor| {
        let Some(standard) = StandardForm::new(lp) else {
            let mut solution = Solution::new(Status::Unsupported);
            solution.message = Some("the bounds overflow in standard form".to_owned());
            return solution;
        };
        let form = Form::new(standard.lp(), Scaling::new(standard.lp()));
        let mut monitor = crate::reporter::InOriginalTerms::new(&standard, monitor);
        let mut method = Textbook::new(standard.lp(), &form, seed, &mut monitor);
        method.perturb();
        standard.restore(method.solve())
    })
}

struct Textbook<'a> {
    dictionary: Dictionary<'a>,
    /// By position in the basis.
    x_bar: Vec<f64>,
    /// By variable.
    z_bar: Vec<f64>,
    mu: f64,
    termination: Termination<'a>,
    reporter: Reporter<'a>,
    redraws: Redraws,
}

impl<'a> Textbook<'a> {
    fn new(lp: &'a Lp, form: &'a Form, seed: u64, monitor: &'a mut dyn Monitor) -> Self {
        let mut dictionary = Dictionary::new(form, logical_basis(form));
        Textbook {
            reporter: Reporter::start(lp, monitor, &mut dictionary),
            dictionary,
            x_bar: vec![1.0; form.rows],
            z_bar: vec![1.0; form.variables()],
            mu: f64::INFINITY,
            termination: Termination::new(lp, Tolerance::default()),
            redraws: Redraws::new(seed),
        }
    }

    fn solve(mut self) -> Solution {
        let Break(outcome) = self.lower_mu();
        self.reporter.finish(&mut self.dictionary, outcome)
    }

    fn lower_mu(&mut self) -> ControlFlow<Outcome, Infallible> {
        let first = self.next_breakpoint().map_or(0.0, |_| self.mu);
        self.reporter.observe(&mut self.dictionary, first, None)?;
        loop {
            let choice = match self.next_breakpoint() {
                None => Err(Claim::Optimal),
                Some(Blocked::Nonbasic(j)) => {
                    self.primal_ratio_test(j).ok_or(Claim::DualInfeasible(j))
                }
                Some(Blocked::Basic(i)) => {
                    self.dual_ratio_test(i).ok_or(Claim::PrimalInfeasible(i))
                }
            };
            match choice {
                Ok(pivot)
                    if pivot.is_stable(self.termination.least_pivot, self.dictionary.is_fresh) =>
                {
                    self.pivot(pivot)?
                }
                _ if !self.dictionary.is_fresh => self.refactor(),
                Ok(_) => self.follow(Next::RejectPivot)?,
                Err(claim) => self.certify(claim)?,
            }
        }
    }

    /// Lowers μ to the largest `−xᵢ/x̄ᵢ` or `−zⱼ/z̄ⱼ`, and says which that is.
    fn next_breakpoint(&mut self) -> Option<Blocked> {
        let Dictionary { basics, direction, reduced, work, .. } = &mut self.dictionary;
        let xs = basics.iter().zip(&self.x_bar).enumerate();
        let xs = xs.map(|(i, (basic, bar))| (Blocked::Basic(i), basic.value - basic.lower, bar));
        let zs = direction.iter().zip(&*reduced).zip(&self.z_bar).enumerate();
        let zs =
            zs.map(|(j, ((is_nonbasic, z), bar))| (Blocked::Nonbasic(j), is_nonbasic * z, bar));
        let (mut blocked, mut largest) = (None, 0.0);
        xs.chain(zs).for_each(|(variable, value, &bar)| {
            if (value < -self.termination.tolerance) & (-value > largest * bar) {
                (blocked, largest) = (Some(variable), -value / bar.max(f64::MIN_POSITIVE));
            }
        });
        *work += (self.x_bar.len() + self.z_bar.len()) as u64;
        if blocked.is_some() && largest < self.mu {
            self.mu = largest;
            self.redraws.note_fall();
        }
        blocked
    }

    fn primal_ratio_test(&mut self, entering: usize) -> Option<Pivot> {
        self.dictionary.compute_column(entering);
        let basics = &self.dictionary.basics;
        let x = |i: usize| basics[i].value - basics[i].lower + self.mu * self.x_bar[i];
        let (position, slack) = self.least_ratio(&self.dictionary.column, 1.0, x)?;
        self.x_bar[position] -= slack.min(0.0) / self.mu;
        self.dictionary.compute_row(position);
        Some(self.dictionary.pivot_at(position, entering, Side::Lower))
    }

    fn dual_ratio_test(&mut self, position: usize) -> Option<Pivot> {
        self.dictionary.compute_row(position);
        let z = |j: usize| self.dictionary.reduced[j] + self.mu * self.z_bar[j];
        let (entering, slack) = self.least_ratio(&self.dictionary.row, -1.0, z)?;
        self.z_bar[entering] -= slack.min(0.0) / self.mu;
        self.dictionary.compute_column(entering);
        Some(self.dictionary.pivot_at(position, entering, Side::Lower))
    }

    /// The index that first uses up its `slack` at the rate `sign * step`, and that slack. Near
    /// ties go to the largest pivot. Rounding may have left the slack below zero.
    fn least_ratio(
        &self,
        step: &[Entry],
        sign: f64,
        slack: impl Fn(usize) -> f64,
    ) -> Option<(usize, f64)> {
        let limits = step.iter().map(|entry| Blocker {
            index: entry.index(),
            rate: sign * entry.value,
            slack: slack(entry.index()),
        });
        let (zero, give) = (self.termination.zero(), self.termination.give());
        harris(limits, f64::INFINITY, zero, give).map(|blocker| (blocker.index, blocker.slack))
    }

    fn pivot(&mut self, pivot: Pivot) -> ControlFlow<Outcome> {
        let dictionary = &mut self.dictionary;
        let leaving = dictionary.basic[pivot.position] as usize;
        let t_bar = self.x_bar[pivot.position] / pivot.in_column;
        let s_bar = self.z_bar[pivot.entering] / pivot.in_row;
        add_multiple(&mut self.x_bar, -t_bar, &dictionary.column);
        add_multiple(&mut self.z_bar, -s_bar, &dictionary.row);
        (self.x_bar[pivot.position], self.z_bar[leaving]) = (t_bar, -s_bar);
        dictionary.work += 3 * (dictionary.column.len() + dictionary.row.len()) as u64;
        self.reporter.pivots.sample(dictionary, pivot);
        dictionary.exchange(pivot);

        self.reporter.count(dictionary, self.mu, Some((pivot.entering, leaving)))?;
        self.redraws.note_pivot();
        if self.reporter.is_refactor_due(dictionary) {
            self.refactor();
        }
        if self.redraws.has_stalled() {
            self.perturb();
        }
        Continue(())
    }

    fn perturb(&mut self) {
        self.redraws.draw(&mut self.dictionary, &mut self.z_bar);
        let bars = self.x_bar.iter_mut().zip(&self.dictionary.basic);
        bars.for_each(|(bar, &j)| *bar = self.z_bar[j as usize]);
        self.mu = f64::INFINITY;
    }

    fn refactor(&mut self) {
        if self.reporter.refactor(&mut self.dictionary) {
            self.perturb();
        }
    }

    fn certify(&mut self, claim: Claim) -> ControlFlow<Outcome> {
        let next = self.termination.check(claim, &mut self.dictionary);
        self.follow(next)
    }

    fn follow(&mut self, next: Next) -> ControlFlow<Outcome> {
        self.redraws.follow(next, &mut self.termination, &mut self.dictionary)?;
        self.perturb();
        Continue(())
    }
}

#[cfg(test)]
mod tests {
    use lpbench_model::{LpBuilder, Progress, Sense};

    use super::*;

    /// A small example that can be worked by hand, with all bars at 1.
    #[test]
    fn pivots_at_the_breakpoints_of_the_worked_example() {
        let mut builder = LpBuilder::new(Sense::Maximize);
        let (x1, x2) = (builder.column(-2.0, 0.0..), builder.column(3.0, 0.0..));
        builder.row([(x1, -1.0), (x2, 1.0)], ..=-1.0);
        builder.row([(x1, -1.0), (x2, -2.0)], ..=-2.0);
        builder.row([(x2, 1.0)], ..=1.0);
        let lp = builder.build().unwrap();
        let form = Form::new(&lp, Scaling::identity(&lp));

        let mut breakpoints = Vec::new();
        let mut monitor = |progress: &Progress<'_>| {
            breakpoints.extend(progress.pivot.map(|_| progress.mu));
            Continue(())
        };
        let mut method = Textbook::new(&lp, &form, 0, &mut monitor);
        method.z_bar.fill(form.cost_scale.abs());
        assert_eq!(method.solve().objective, Some(-1.0));
        assert_eq!(breakpoints.len(), 3);
        for (found, expected) in breakpoints.into_iter().zip([3.0, 4.0 / 3.0, 0.5]) {
            assert!((found - expected).abs() < 1e-12, "{found} is not {expected}");
        }
    }
}
