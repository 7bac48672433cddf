//! The main loop.

use std::ops::ControlFlow;

use lpbench_model::{Limit, Lp, Monitor, Phase, Progress, Solution, Status};

use crate::certificate;
use crate::dictionary::{Dictionary, Pivot, Start};
use crate::form::Form;
use crate::homotopy::{Blocked, Homotopy, Turn};
use crate::ratio_test::{RatioTest, Stop};
use crate::tolerances::*;

/// What a ratio test proposes.
#[derive(Clone, Copy, Debug)]
enum Step {
    Exchange(Pivot),
    Flip(usize),
}

/// What the dictionary seems to show when there is no step.
#[derive(Clone, Copy, Debug)]
enum Claim {
    Optimal,
    PrimalInfeasible(usize),
    DualInfeasible(usize),
}

pub struct SelfDual<'a> {
    lp: &'a Lp,
    monitor: &'a mut dyn Monitor,
    dictionary: Dictionary<'a>,
    homotopy: Homotopy,
    ratio_test: RatioTest,
    iterations: u64,
    /// The entering and leaving variables of the last step.
    last_pivot: (usize, usize),
    /// Whether no step has been taken since the values were computed from new factors.
    is_fresh: bool,
    refactor_cost: u64,
    degenerate_steps: usize,
    small_pivot: f64,
    /// How many claims of optimality have failed their check.
    setbacks: u32,
    has_set_aside: bool,
    /// Found once the dual is infeasible. The LP is then unbounded if it is feasible.
    improving_ray: Option<Vec<f64>>,
    /// A Farkas ray that is too close to call, kept in case no better one turns up.
    doubtful_ray: Option<Vec<f64>>,
    rf: f64,
    pdse: bool,
}

impl<'a> SelfDual<'a> {
    pub fn new(
        lp: &'a Lp,
        form: &'a Form,
        start: Start,
        seed: u64,
        monitor: &'a mut dyn Monitor,
    ) -> Self {
        let mut dictionary = Dictionary::new(form, start);
        let homotopy = Homotopy::new(&dictionary, seed);
        monitor.charge(Phase::Setup, form.scaling.work + dictionary.take_work());
        SelfDual {
            lp,
            monitor,
            dictionary,
            homotopy,
            ratio_test: RatioTest::new(),
            iterations: 0,
            last_pivot: (0, 0),
            is_fresh: false,
            refactor_cost: 0,
            degenerate_steps: 0,
            small_pivot: SMALL_PIVOT,
            setbacks: 0,
            has_set_aside: false,
            improving_ray: None,
            doubtful_ray: None,
            rf: 1.0,
            pdse: 1.0 == 1.0,
        }
    }

    pub fn solve(mut self) -> Solution {
        self.refactor();
        let mut solution = loop {
            // The dictionary is optimal for the problem perturbed by μ. Lower μ until a variable blocks.
            let choice = match self.homotopy.next_breakpoint(&mut self.dictionary) {
                None => Err(Claim::Optimal),
                Some(Blocked::Nonbasic(j)) => {
                    self.primal_ratio_test(j).ok_or(Claim::DualInfeasible(j))
                }
                Some(Blocked::Basic(i)) => {
                    self.dual_ratio_test(i).ok_or(Claim::PrimalInfeasible(i))
                }
            };
            let outcome = match choice {
                Ok(Step::Flip(j)) => self.flip(j),
                Ok(Step::Exchange(pivot)) if self.is_stable(pivot) => self.exchange(pivot),
                Ok(Step::Exchange(pivot)) => ControlFlow::Continue(self.reject(pivot)),
                Err(claim) if self.is_fresh => self.certify(claim),
                Err(_) => ControlFlow::Continue(self.refactor()),
            };
            if let ControlFlow::Break(solution) = outcome {
                break solution;
            }
        };
        solution.iterations = self.iterations;
        self.monitor.charge(Phase::Iterate, self.dictionary.take_work());
        solution
    }

    /// Variable `j` enters, and the first bound in its way says which one leaves.
    fn primal_ratio_test(&mut self, entering: usize) -> Option<Step> {
        self.dictionary.compute_column(entering);
        let stop = self.ratio_test.primal(
            &mut self.dictionary,
            entering,
            self.homotopy.tolerance / 2.0,
        )?;
        let Stop::Basic { position, side, element } = stop else {
            return Some(Step::Flip(entering));
        };
        self.dictionary.compute_row(position);
        let in_row = self.dictionary.row.value_at(entering);
        Some(Step::Exchange(Pivot { entering, position, side, in_column: element, in_row }))
    }

    /// The variable at `position` leaves, and the reduced costs say which one enters.
    fn dual_ratio_test(&mut self, position: usize) -> Option<Step> {
        self.dictionary.compute_row(position);
        let entry =
            self.ratio_test.dual(&mut self.dictionary, position, self.homotopy.tolerance / 2.0)?;
        self.dictionary.compute_column(entry.index());
        Some(Step::Exchange(Pivot {
            entering: entry.index(),
            position,
            side: self.dictionary.basics[position].violated_side(),
            in_column: self.dictionary.column.value_at(position),
            in_row: entry.value,
        }))
    }

    fn is_stable(&self, pivot: Pivot) -> bool {
        let allowed = if self.is_fresh { PIVOT_NOISE } else { PIVOT_DRIFT };
        let size = pivot.in_column.abs();
        size >= self.small_pivot && (pivot.in_column - pivot.in_row).abs() <= allowed * size
    }

    fn reject(&mut self, pivot: Pivot) {
        let has_drifted =
            (pivot.in_column - pivot.in_row).abs() > PIVOT_DRIFT * pivot.in_column.abs();
        if has_drifted && (!self.is_fresh || self.dictionary.factors.tighten()) {
            return self.refactor();
        }
        self.set_aside(match self.homotopy.turn {
            Turn::Basics => Blocked::Basic(pivot.position),
            Turn::Nonbasics => Blocked::Nonbasic(pivot.entering),
        });
    }

    fn set_aside(&mut self, blocked: Blocked) {
        self.has_set_aside = true;
        self.homotopy.set_aside(blocked);
    }

    fn flip(&mut self, j: usize) -> ControlFlow<Solution> {
        self.dictionary.flip(j);
        self.homotopy.set_aside(Blocked::Nonbasic(j));
        self.last_pivot = (j, j);
        self.finish_iteration(false)
    }

    fn exchange(&mut self, pivot: Pivot) -> ControlFlow<Solution> {
        let (dictionary, homotopy) = (&mut self.dictionary, &mut self.homotopy);
        let (entering, leaving) = (pivot.entering, dictionary.basic[pivot.position] as usize);
        let slack = match homotopy.turn {
            Turn::Basics => {
                // Harris's test lets a slack fall below zero. Perturbing it back keeps the step from going backwards.
                let slack = dictionary.direction[entering] * dictionary.reduced[entering];
                if slack < 0.0 {
                    dictionary.cost[entering] -= std::mem::take(&mut dictionary.reduced[entering]);
                }
                if !self.ratio_test.flips.is_empty() {
                    dictionary.flip_all(&self.ratio_test.flips);
                    homotopy.renew_basics(&dictionary.basics, &dictionary.solved);
                }
                homotopy.edges.update_basic(dictionary, pivot);
                dictionary.exchange(pivot);
                homotopy.renew_basics(&dictionary.basics, &dictionary.column);
                slack
            }
            Turn::Nonbasics => {
                let basic = &mut dictionary.basics[pivot.position];
                let slack = pivot.side.outward() * (basic.bound(pivot.side) - basic.value);
                (basic.lower, basic.upper) =
                    (basic.lower.min(basic.value), basic.upper.max(basic.value));
                if self.pdse {
                    homotopy.edges.update_basic(dictionary, pivot);
                }
                homotopy.edges.update_nonbasic(dictionary, pivot);
                dictionary.exchange(pivot);
                let row = std::mem::take(&mut dictionary.row);
                homotopy.renew_nonbasics(
                    dictionary,
                    row.iter().map(|entry| entry.index()).chain([leaving]),
                );
                dictionary.row = row;
                slack
            }
        };
        self.last_pivot = (entering, leaving);
        self.finish_iteration(slack <= NEGLIGIBLE)
    }

    fn finish_iteration(&mut self, is_degenerate: bool) -> ControlFlow<Solution> {
        self.iterations += 1;
        self.is_fresh = false;
        self.homotopy.is_other_side_clear = false;
        self.degenerate_steps = if is_degenerate { self.degenerate_steps + 1 } else { 0 };
        let factors = &self.dictionary.factors;
        if factors.is_full() || factors.overhead() as f64 > self.rf * self.refactor_cost as f64 {
            self.refactor();
        }
        if self.degenerate_steps
            > 100 + self.dictionary.free_nonbasics + self.dictionary.form.rows / 10
        {
            self.degenerate_steps = 0;
            self.homotopy.restart(&mut self.dictionary);
        }
        self.observe().map_break(|limit| self.answer(limit.into()))
    }

    fn observe(&mut self) -> ControlFlow<Limit> {
        if self.iterations > 100 * self.dictionary.form.variables() as u64 + 10_000 {
            return ControlFlow::Break(Limit::Iterations);
        }
        let mut progress = Progress::new(self.iterations, self.homotopy.mu);
        progress.pivot = Some(self.last_pivot);
        progress.step = Some(if self.homotopy.turn == Turn::Basics { 0.0 } else { 1.0 });
        self.monitor.observe(&progress)
    }

    fn refactor(&mut self) {
        self.monitor.charge(Phase::Iterate, self.dictionary.take_work());
        let is_repaired = self.dictionary.factorize();
        self.dictionary.compute_primal();
        self.dictionary.compute_dual();
        if is_repaired {
            self.dictionary.factors.tighten();
            self.homotopy.resume(&mut self.dictionary);
        } else {
            self.homotopy.refresh(&mut self.dictionary);
        }
        self.is_fresh = true;
        self.refactor_cost = self.dictionary.take_work();
        self.monitor.charge(Phase::Factor, self.refactor_cost);
    }

    /// Breaks with the answer if the claim holds up in the unperturbed problem.
    fn certify(&mut self, claim: Claim) -> ControlFlow<Solution> {
        match claim {
            Claim::Optimal => return self.certify_optimum(),
            Claim::PrimalInfeasible(position) => {
                match certificate::farkas_ray(&mut self.dictionary, position) {
                    Some(ray) if ray.is_clear => {
                        return ControlFlow::Break(infeasible(ray.entries));
                    }
                    Some(ray) => self.doubtful_ray = Some(ray.entries),
                    None => {}
                }
                self.set_aside(Blocked::Basic(position));
            }
            Claim::DualInfeasible(j) => match certificate::improving_ray(&mut self.dictionary, j) {
                // Dual infeasible is not yet unbounded: go on without costs, to look for a feasible point.
                Some(ray) => {
                    self.improving_ray = Some(ray);
                    self.dictionary.ignores_objective = true;
                    self.dictionary.restore_costs();
                    self.homotopy.restart(&mut self.dictionary);
                }
                None => self.set_aside(Blocked::Nonbasic(j)),
            },
        }
        ControlFlow::Continue(())
    }

    fn certify_optimum(&mut self) -> ControlFlow<Solution> {
        let mut error = self.error();
        if error > WANTED_ERROR {
            self.dictionary.refine_primal();
            self.dictionary.refine_dual();
            error = self.error();
        }
        if error <= WANTED_ERROR || (self.setbacks >= 2 && error <= ACCEPTABLE_ERROR) {
            return ControlFlow::Break(self.answer(Status::Optimal));
        }
        self.setbacks += 1;
        if self.setbacks >= 2
            && let Some(ray) = self.doubtful_ray.take()
        {
            return ControlFlow::Break(infeasible(ray));
        }
        if self.setbacks > 8 {
            return ControlFlow::Break(self.answer(Status::NumericalError));
        }
        if std::mem::take(&mut self.has_set_aside) {
            self.small_pivot = SINGULAR_PIVOT.max(self.small_pivot / 100.0);
            self.ratio_test.zero = self.ratio_test.zero.min(self.small_pivot / 10.0);
        }
        if error < 1e-4 || self.setbacks > 2 {
            self.homotopy.tolerance = TIGHTEST_FEASIBILITY.max(self.homotopy.tolerance / 30.0);
        }
        self.homotopy.resume(&mut self.dictionary);
        ControlFlow::Continue(())
    }

    fn error(&mut self) -> f64 {
        let measures = certificate::measure(&mut self.dictionary);
        match measures {
            _ if !measures.objective.is_finite() || measures.gap.is_nan() => f64::INFINITY,
            _ if self.improving_ray.is_some() => measures.primal_residual,
            _ => measures.primal_residual.max(measures.dual_residual).max(measures.gap),
        }
    }

    fn answer(&mut self, status: Status) -> Solution {
        self.homotopy.unperturb(&mut self.dictionary);
        let form = self.dictionary.form;
        let mut solution = Solution::new(status);
        solution.x = form.unscale_columns(&self.dictionary.point());
        solution.objective = Some(self.lp.objective(&solution.x));
        match self.improving_ray.take() {
            Some(ray) if status == Status::Optimal => {
                (solution.status, solution.ray) = (Status::Unbounded, ray)
            }
            _ => solution.y = form.unscale_rows(&self.dictionary.y, 1.0 / form.cost_scale),
        }
        solution
    }
}

fn infeasible(ray: Vec<f64>) -> Solution {
    let mut solution = Solution::new(Status::Infeasible);
    solution.ray = ray;
    solution
}
