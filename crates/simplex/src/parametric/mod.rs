//! The book's rule on the tuned engine: one μ for both sides, lowered to each breakpoint in turn.
//!
//! This is the method of [`crate::textbook`] for variables with any bounds, from any basis. It adds
//! bound flips, and finds the largest breakpoint in a tree. It has none of the tuned method's
//! steepest edges, long steps or sifting, which all need a choice of pivot.

mod bars;
mod schedule;

use std::convert::Infallible;
use std::ops::ControlFlow::{self, Break, Continue};

use lpbench_model::{Lp, Monitor, Solution};
use lpbench_numerics::Side;

use crate::dictionary::{Dictionary, Start, Step};
use crate::form::Form;
use crate::homotopy::Blocked;
use crate::ratio_test::{Blocker, harris};
use crate::redraw::Redraws;
use crate::reporter::Reporter;
use crate::settings::Settings;
use crate::termination::{Claim, Next, Outcome, Termination};
use bars::Bars;
use schedule::Schedule;

pub struct Parametric<'a> {
    dictionary: Dictionary<'a>,
    bars: Bars,
    mu: f64,
    schedule: Schedule,
    termination: Termination<'a>,
    reporter: Reporter<'a>,
    redraws: Redraws,
}

impl<'a> Parametric<'a> {
    pub fn new(
        lp: &'a Lp,
        form: &'a Form,
        start: Start,
        settings: Settings,
        monitor: &'a mut dyn Monitor,
    ) -> Self {
        let mut dictionary = Dictionary::new(form, start);
        let termination = Termination::new(lp, settings.tolerance);
        let mut method = Parametric {
            reporter: Reporter::start(lp, monitor, &mut dictionary),
            dictionary,
            bars: Bars::default(),
            mu: f64::INFINITY,
            schedule: Schedule::new(form),
            termination,
            redraws: Redraws::new(settings.seed),
        };
        method.perturb();
        method
    }

    pub fn solve(mut self) -> Solution {
        let Break(outcome) = self.lower_mu();
        self.reporter.finish(&mut self.dictionary, outcome)
    }

    fn lower_mu(&mut self) -> ControlFlow<Outcome, Infallible> {
        let first = self.largest_breakpoint().map_or(0.0, |(_, mu)| mu);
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
            let (least_pivot, is_fresh) = (self.termination.least_pivot, self.dictionary.is_fresh);
            match choice {
                Ok(flip @ Step::Flip(_)) => self.take(flip)?,
                Ok(step @ Step::Exchange(pivot)) if pivot.is_stable(least_pivot, is_fresh) => {
                    self.take(step)?
                }
                _ if !is_fresh => self.refactor(),
                Ok(_) => self.follow(Next::RejectPivot)?,
                Err(claim) => {
                    let next = self.termination.check(claim, &mut self.dictionary);
                    self.follow(next)?
                }
            }
        }
    }

    /// Lowers μ to the largest breakpoint, and says whose that is.
    fn next_breakpoint(&mut self) -> Option<Blocked> {
        let (blocked, breakpoint) = self.largest_breakpoint()?;
        if breakpoint < self.mu {
            self.mu = breakpoint;
            self.redraws.note_fall();
        }
        Some(blocked)
    }

    fn largest_breakpoint(&mut self) -> Option<(Blocked, f64)> {
        self.schedule.largest(&self.dictionary, &self.bars)
    }

    fn primal_ratio_test(&mut self, entering: usize) -> Option<Step> {
        let Parametric { dictionary, bars, mu, termination, .. } = self;
        let direction = -dictionary.reduced[entering].signum();
        dictionary.direction[entering] = direction;
        bars.cover_cost(dictionary, entering, *mu);
        dictionary.compute_column(entering);

        let limits = dictionary.column.iter().map(|entry| {
            let (index, side) = (entry.index(), Side::towards(-direction * entry.value));
            let slack = dictionary.basics[index].room(side) + *mu * bars.of_bound(index, side);
            Blocker { index, rate: entry.value.abs(), slack }
        });
        let width = dictionary.form.width(entering) + *mu * bars.of_width(entering);
        let Some(blocker) = harris(limits, width, termination.zero(), termination.give()) else {
            return width.is_finite().then_some(Step::Flip(entering));
        };
        let side = Side::towards(-direction * dictionary.column.value_at(blocker.index));
        bars.cover_bound(dictionary, blocker.index, side, *mu);
        dictionary.compute_row(blocker.index);
        Some(Step::Exchange(dictionary.pivot_at(blocker.index, entering, side)))
    }

    fn dual_ratio_test(&mut self, position: usize) -> Option<Step> {
        let Parametric { dictionary, bars, mu, termination, .. } = self;
        let side = dictionary.basics[position].violated_side();
        bars.cover_bound(dictionary, position, side, *mu);
        dictionary.compute_row(position);
        dictionary.turn_free_variables(side);

        let limits = dictionary.row.iter().map(|entry| {
            let (index, direction) = (entry.index(), dictionary.direction[entry.index()]);
            let slack =
                direction * dictionary.reduced[index] + *mu * bars.of_cost(index, direction);
            Blocker { index, rate: side.outward() * direction * entry.value, slack }
        });
        let entering = harris(limits, f64::INFINITY, termination.zero(), termination.give())?.index;
        bars.cover_cost(dictionary, entering, *mu);
        dictionary.compute_column(entering);
        Some(Step::Exchange(dictionary.pivot_at(position, entering, side)))
    }

    fn take(&mut self, step: Step) -> ControlFlow<Outcome> {
        let Parametric { dictionary, bars, .. } = self;
        let (entering, leaving) = match step {
            Step::Flip(j) => {
                bars.flip(dictionary, j);
                dictionary.flip(j);
                dictionary.row.clear();
                (j, j)
            }
            Step::Exchange(pivot) => {
                let leaving = dictionary.basic[pivot.position] as usize;
                self.reporter.pivots.sample(dictionary, pivot);
                bars.exchange(dictionary, pivot);
                dictionary.exchange(pivot);
                (pivot.entering, leaving)
            }
        };
        self.schedule.renew(dictionary, bars, leaving);
        self.reporter.count(&mut self.dictionary, self.mu, Some((entering, leaving)))?;
        self.redraws.note_pivot();
        if self.reporter.is_refactor_due(&self.dictionary) {
            self.refactor();
        }
        if self.redraws.has_stalled() {
            self.perturb();
        }
        Continue(())
    }

    /// Draws a perturbation. A later one is scaled so that μ goes on from where it is.
    fn perturb(&mut self) {
        let mut sizes = vec![0.0; self.dictionary.form.variables()];
        self.redraws.draw(&mut self.dictionary, &mut sizes);
        self.bars = Bars::new(&self.dictionary, &sizes);
        self.rescan();
        if let Some((_, largest)) = self.largest_breakpoint().filter(|_| self.mu.is_finite()) {
            sizes.iter_mut().for_each(|size| *size *= largest / self.mu);
            self.bars = Bars::new(&self.dictionary, &sizes);
            self.rescan();
        }
    }

    fn rescan(&mut self) {
        self.schedule.rescan(&mut self.dictionary, &self.bars, self.termination.tolerance);
    }

    fn refactor(&mut self) {
        if self.reporter.refactor(&mut self.dictionary) { self.perturb() } else { self.rescan() }
    }

    fn follow(&mut self, next: Next) -> ControlFlow<Outcome> {
        self.redraws.follow(next, &mut self.termination, &mut self.dictionary)?;
        self.perturb();
        Continue(())
    }
}
