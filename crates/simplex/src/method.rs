//! The main loop.
//!
//! | Trouble | Response |
//! |---|---|
//! | The pivot differs between its row and its column | Refactorise; if the factors are fresh, pivot more strictly |
//! | An edge far longer than its weight said | Correct its breakpoint, and choose again |
//! | A tiny pivot | Try the other blocked variables first |
//! | A singular basis | Replace the dependent columns by logicals, and perturb again |
//! | A claim that may rest on implied bounds | Drop those, and go on |
//! | A run of degenerate pivots | Perturb afresh |
//! | Fresh values overturn one optimum after another | Put it to the termination test as it is |
//! | An optimum that is not settled | Solve for the residuals, then tighten the tolerances and go on |

use std::convert::Infallible;
use std::ops::ControlFlow::{self, Break, Continue};

use lpbench_model::{Lp, Monitor, Solution};
use lpbench_numerics::sparse::Entry;

use crate::dictionary::{Dictionary, Pivot, Start, Step};
use crate::form::Form;
use crate::homotopy::{Blocked, Homotopy, Turn};
use crate::ratio_test::{RatioTest, Stop};
use crate::reporter::Reporter;
use crate::settings::Settings;
use crate::termination::{Claim, Next, Outcome, Termination};
use crate::tolerances::{
    COST_UNIT, MOST_UNCONFIRMED_OPTIMA, NEGLIGIBLE, REPAIR_STEPS, ROWS_PER_STALL_STEP, STALL_STEPS,
};

pub struct SelfDual<'a> {
    dictionary: Dictionary<'a>,
    homotopy: Homotopy,
    ratio_test: RatioTest,
    termination: Termination<'a>,
    reporter: Reporter<'a>,
    degenerate_steps: usize,
    steps_until_check: usize,
    unconfirmed_optima: u32,
}

impl<'a> SelfDual<'a> {
    pub fn new(
        lp: &'a Lp,
        form: &'a Form,
        start: Start,
        settings: Settings,
        monitor: &'a mut dyn Monitor,
    ) -> Self {
        let is_warm = start.is_warm;
        let mut dictionary = Dictionary::new(form, start);
        if !is_warm {
            dictionary.imply_bounds();
        }
        let reporter = Reporter::start(lp, monitor, &mut dictionary);
        // A flip mends a reduced cost at once, but would spoil a feasible warm start.
        if !is_warm {
            dictionary.flip_misplaced(COST_UNIT);
        }
        SelfDual::at(lp, dictionary, reporter, settings)
    }

    /// Goes on from a `dictionary` that has fresh values.
    pub fn at(
        lp: &'a Lp,
        mut dictionary: Dictionary<'a>,
        reporter: Reporter<'a>,
        Settings { seed, tolerance, .. }: Settings,
    ) -> Self {
        let termination = Termination::new(lp, tolerance);
        SelfDual {
            homotopy: Homotopy::new(&mut dictionary, termination.tolerance, seed),
            dictionary,
            ratio_test: RatioTest::new(termination.tolerance, termination.zero()),
            termination,
            reporter,
            degenerate_steps: 0,
            steps_until_check: usize::MAX,
            unconfirmed_optima: 0,
        }
    }

    pub fn solve(self) -> Solution {
        self.solve_to_dictionary().0
    }

    /// As [`Self::solve`], with the last dictionary.
    pub fn solve_to_dictionary(mut self) -> (Solution, Dictionary<'a>) {
        let start = self.reporter.observe(&mut self.dictionary, self.homotopy.mu, None);
        let Break(outcome) = start.break_value().map_or_else(|| self.lower_mu(), Break);
        (self.reporter.finish(&mut self.dictionary, outcome), self.dictionary)
    }

    /// Finishes a crossover. Like the interior point, a large LP need not end with settled residuals.
    pub fn clean_up(mut self) -> Solution {
        self.termination.waive_settling();
        let Break(outcome) = self.lower_mu();
        self.reporter.finish(&mut self.dictionary, outcome)
    }

    fn lower_mu(&mut self) -> ControlFlow<Outcome, Infallible> {
        loop {
            // The dictionary is optimal for the perturbed problem. Lower μ until a variable blocks.
            let choice = match self.homotopy.next_breakpoint(&mut self.dictionary) {
                None if self.dictionary.has_dormant_rows => {
                    self.refactor();
                    continue;
                }
                None => Err(Claim::Optimal),
                Some(Blocked::Nonbasic(j)) => {
                    self.primal_ratio_test(j).ok_or(Claim::DualInfeasible(j))
                }
                Some(Blocked::Basic(i)) if !self.homotopy.confirm(&mut self.dictionary, i) => {
                    continue;
                }
                Some(Blocked::Basic(i)) => {
                    self.dual_ratio_test(i).ok_or(Claim::PrimalInfeasible(i))
                }
            };
            let is_fresh = self.dictionary.is_fresh;
            match choice {
                Ok(Step::Flip(j)) => self.flip(j)?,
                Ok(Step::Exchange(pivot))
                    if pivot.is_stable(self.termination.least_pivot, is_fresh) =>
                {
                    self.exchange(pivot)?
                }
                Ok(Step::Exchange(pivot)) => self.recover(pivot),
                Err(_) if !self.dictionary.is_awake => self.homotopy.wake(&mut self.dictionary),
                Err(claim) if is_fresh && claim.needs_own_bounds(&self.dictionary) => {
                    self.dictionary.drop_implied_bounds();
                    self.homotopy.resume(&mut self.dictionary, self.termination.tolerance);
                }
                Err(claim) if is_fresh => self.certify(claim)?,
                Err(Claim::Optimal) if self.is_plainly_optimal() => return Break(Outcome::Optimal),
                Err(claim) => self.refactor_for(claim),
            }
        }
    }

    /// Variable `entering` moves, and the first bound in its way says which variable leaves.
    fn primal_ratio_test(&mut self, entering: usize) -> Option<Step> {
        let dictionary = &mut self.dictionary;
        dictionary.direction[entering] = -dictionary.reduced[entering].signum();
        dictionary.compute_column(entering);
        let Stop::Basic(position, side) = self.ratio_test.primal(dictionary, entering)? else {
            return Some(Step::Flip(entering));
        };
        dictionary.compute_row(position);
        Some(Step::Exchange(dictionary.pivot_at(position, entering, side)))
    }

    /// The variable at `position`, whose row of `B⁻¹` has been computed, leaves. The reduced costs say
    /// which variable enters.
    fn dual_ratio_test(&mut self, position: usize) -> Option<Step> {
        let dictionary = &mut self.dictionary;
        dictionary.complete_dual_row();
        let entry = self.ratio_test.dual(dictionary, position)?;
        match self.homotopy.edges.are_sketched() {
            true => dictionary.compute_column(entry.index()),
            false => dictionary.compute_column_and_row_products(entry.index()),
        }
        Some(Step::Exchange(Pivot {
            entering: entry.index(),
            position,
            side: dictionary.basics[position].violated_side(),
            in_column: dictionary.column.value_at(position),
            in_row: entry.value,
        }))
    }

    /// Tries again with better factors if they may be to blame, or else with another variable.
    fn recover(&mut self, pivot: Pivot) {
        let is_fresh = self.dictionary.is_fresh;
        if !pivot.is_accurate(is_fresh) && (!is_fresh || self.dictionary.factors.tighten()) {
            self.refactor();
        } else {
            self.reject_pivot();
        }
    }

    fn reject_pivot(&mut self) {
        self.termination.has_rejected_pivot = true;
        self.homotopy.skip_blocked();
    }

    fn flip(&mut self, j: usize) -> ControlFlow<Outcome> {
        self.dictionary.flip(j);
        self.homotopy.renew_nonbasics(&self.dictionary, &[Entry::new(j, 0.0)]);
        self.finish_iteration((j, j), false)
    }

    fn exchange(&mut self, pivot: Pivot) -> ControlFlow<Outcome> {
        let leaving = self.dictionary.basic[pivot.position] as usize;
        self.reporter.pivots.sample(&self.dictionary, pivot);
        let slack = match self.homotopy.turn {
            Turn::Nonbasics => self.primal_pivot(pivot, leaving),
            Turn::Basics => self.dual_pivot(pivot),
        };
        self.finish_iteration((pivot.entering, leaving), slack <= NEGLIGIBLE)
    }

    /// Returns the slack that limited the step. Harris's test lets it fall just below zero; a
    /// little more perturbation then keeps the step from going backwards.
    fn primal_pivot(&mut self, pivot: Pivot, leaving: usize) -> f64 {
        let (dictionary, homotopy) = (&mut self.dictionary, &mut self.homotopy);
        let basic = &mut dictionary.basics[pivot.position];
        let slack = basic.room(pivot.side);
        (basic.lower, basic.upper) = (basic.lower.min(basic.value), basic.upper.max(basic.value));

        if !homotopy.edges.are_sketched() {
            dictionary.compute_row_products();
        }
        homotopy.edges.update_basic(dictionary, pivot);
        homotopy.edges.update_nonbasic(dictionary, pivot);
        dictionary.exchange(pivot);
        homotopy.renew_nonbasics(dictionary, &dictionary.row);
        homotopy.renew_nonbasics(dictionary, &[Entry::new(leaving, 0.0)]);
        slack
    }

    /// As [`Self::primal_pivot`].
    fn dual_pivot(&mut self, pivot: Pivot) -> f64 {
        let (dictionary, homotopy) = (&mut self.dictionary, &mut self.homotopy);
        let slack = dictionary.direction[pivot.entering] * dictionary.reduced[pivot.entering];
        if slack < 0.0 {
            dictionary.cost[pivot.entering] -=
                std::mem::take(&mut dictionary.reduced[pivot.entering]);
        }

        if !self.ratio_test.flips.is_empty() {
            dictionary.flip_all(&self.ratio_test.flips);
            homotopy.renew_basics(&dictionary.basics, &dictionary.solved);
        }
        homotopy.edges.update_basic(dictionary, pivot);
        dictionary.exchange(pivot);
        homotopy.renew_basics(&dictionary.basics, &dictionary.column);
        let flipped = self.ratio_test.flips.iter().map(|&j| j as usize);
        homotopy.sift(dictionary, flipped.chain([pivot.entering]));
        slack
    }

    fn finish_iteration(
        &mut self,
        pivot: (usize, usize),
        is_degenerate: bool,
    ) -> ControlFlow<Outcome> {
        if self.reporter.is_refactor_due(&self.dictionary) {
            self.refactor();
            if self.homotopy.spares_slack_rows() {
                self.dictionary.leave_out_slack_rows();
            }
        }
        self.degenerate_steps = if is_degenerate { self.degenerate_steps + 1 } else { 0 };
        if self.degenerate_steps > STALL_STEPS + self.dictionary.form.rows / ROWS_PER_STALL_STEP {
            self.degenerate_steps = 0;
            self.homotopy.perturb_afresh(&mut self.dictionary);
        }
        self.steps_until_check = self.steps_until_check.saturating_sub(1);
        if self.steps_until_check == 0 {
            self.homotopy.halt();
        }
        self.reporter.count(&mut self.dictionary, self.homotopy.mu, Some(pivot))
    }

    fn refactor(&mut self) {
        let is_repaired = self.reporter.refactor(&mut self.dictionary);
        self.homotopy.edges.renew(&mut self.dictionary);
        if is_repaired {
            self.homotopy.resume(&mut self.dictionary, self.termination.tolerance);
        } else {
            self.homotopy.refresh(&mut self.dictionary);
        }
    }

    /// Most solves end with factors that are good enough as they are, so they get one chance.
    fn is_plainly_optimal(&mut self) -> bool {
        self.unconfirmed_optima == 0
            && !self.dictionary.rests_on_implied_bound()
            && self.termination.is_settled(&mut self.dictionary)
    }

    /// Fresh values may overturn a claim. If they do so time and again, rounding is to blame.
    fn refactor_for(&mut self, claim: Claim) {
        self.refactor();
        self.unconfirmed_optima += u32::from(matches!(claim, Claim::Optimal));
        if self.unconfirmed_optima > MOST_UNCONFIRMED_OPTIMA {
            self.homotopy.halt();
        }
    }

    fn certify(&mut self, claim: Claim) -> ControlFlow<Outcome> {
        match self.termination.check(claim, &mut self.dictionary) {
            Next::Stop(outcome) => return Break(outcome),
            Next::RejectPivot => self.reject_pivot(),
            Next::Resume => {
                if matches!(claim, Claim::Optimal) {
                    self.unconfirmed_optima = 0;
                    self.steps_until_check = REPAIR_STEPS + self.dictionary.form.rows;
                }
                self.ratio_test =
                    RatioTest::new(self.termination.tolerance, self.termination.zero());
                self.homotopy.resume(&mut self.dictionary, self.termination.tolerance);
            }
        }
        Continue(())
    }
}
