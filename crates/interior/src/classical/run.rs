//! One run of a method: its count of iterations and work, its monitor, and how it ends.

use std::ops::ControlFlow;

use lpbench_model::{Limit, Lp, Monitor, Phase, Progress, Solution, StandardForm, Status};

use super::options::Method;
use super::problem::Problem;
use super::state::{End, State};
use super::termination::Termination;
use crate::breakdown::failure;
use crate::kkt::{Accuracy, Direct, Regularisation, Side};
use crate::team::Team;
use crate::tolerances::{MAX_CLASSICAL_ITERATIONS, MAX_WEIGHTED_ITERATIONS};

/// About how many passes an iteration makes over its vectors, outside the KKT layer.
const VECTOR_PASSES: usize = 25;

pub struct Run<'a> {
    pub termination: Termination<'a>,
    /// The length of the last step, for the monitor.
    pub step: Option<f64>,
    method: Method,
    threads: usize,
    monitor: &'a mut dyn Monitor,
    iteration: u64,
    last_iteration: u64,
    /// Operations not yet charged.
    work: u64,
}

impl<'a> Run<'a> {
    /// `standard` is given if the problem was made from it, and not straight from `lp`.
    pub fn new(
        lp: &'a Lp,
        standard: Option<StandardForm<'a>>,
        method: Method,
        threads: usize,
        iteration: u64,
        monitor: &'a mut dyn Monitor,
    ) -> Self {
        let most = if method == Method::Weighted {
            MAX_WEIGHTED_ITERATIONS
        } else {
            MAX_CLASSICAL_ITERATIONS
        };
        let (termination, last_iteration) = (Termination::new(lp, standard), iteration + most);
        Run {
            termination,
            step: None,
            method,
            threads,
            monitor,
            iteration,
            last_iteration,
            work: 0,
        }
    }

    pub fn count(&mut self, work: u64) {
        self.work += work;
    }

    /// Orders and analyses the problem's KKT system.
    pub fn analyse(&mut self, problem: &Problem) -> Result<Direct, End> {
        self.charge(Phase::Setup);
        let mut kkt = Direct::cheapest(&problem.a, &Team::new(self.threads))?;
        self.monitor.charge(Phase::Ordering, kkt.take_work());
        Ok(kkt)
    }

    /// Factors `[−H Aᵀ; A δ]`, which starts an iteration.
    pub fn factor(
        &mut self,
        kkt: &mut Direct,
        h: &[f64],
        delta: Regularisation,
    ) -> Result<(), End> {
        self.charge(Phase::Iterate);
        self.iteration += 1;
        let outcome = kkt.factor(h, delta);
        self.monitor.charge(Phase::Factor, kkt.take_work());
        Ok(outcome?)
    }

    /// Replaces the right-hand side `(x, y)` with the solution.
    pub fn solve(&mut self, kkt: &mut Direct, x: &mut [f64], y: &mut [f64], accuracy: Accuracy) {
        kkt.solve([Side { x, y }], accuracy);
        self.work += kkt.take_work();
    }

    /// Reports an iterate, and ends the run if it proves something or there is no use in going on.
    pub fn check(&mut self, problem: &Problem, state: State<'_>) -> Result<(), End> {
        let size = problem.rows() + problem.columns();
        self.work += (4 * problem.a.nonzeros() + VECTOR_PASSES * size) as u64;
        let errors = self.termination.measure(problem, state)?;

        let mut progress = Progress::new(self.iteration, state.mu);
        (progress.step, progress.measures) = (self.step, Some(errors));
        progress.x = self.monitor.wants_detail().then(|| self.termination.values());
        let flow = self.monitor.observe(&progress);

        self.termination.check(problem, state, errors)?;
        match flow {
            ControlFlow::Break(limit) => Err(End::Limit(limit)),
            _ if self.iteration >= self.last_iteration => Err(End::Limit(Limit::Iterations)),
            _ => Ok(()),
        }
    }

    /// The answer: what was proved, or else the last iterate and why it is the last.
    pub fn finish(mut self, end: End) -> Solution {
        let mut solution = match end {
            End::Proved(status) => Solution::new(status),
            End::Limit(limit) if limit != Limit::Iterations => Solution::new(limit.into()),
            _ if self.termination.settle_for_best() => Solution::new(Status::Optimal),
            End::Limit(limit) => Solution::new(limit.into()),
            End::Breakdown(breakdown) => breakdown.into(),
            End::NotInterior => failure(Status::NumericalError, "a full step left the interior"),
        };
        if solution.status == Status::NumericalError && !self.method.is_self_dual() {
            let doubt = "; for this method, that can also mean that the LP has no optimum";
            solution.message.iter_mut().for_each(|message| message.push_str(doubt));
        }
        solution.iterations = self.iteration;
        self.charge(Phase::Iterate);
        self.termination.fill(solution)
    }

    fn charge(&mut self, phase: Phase) {
        self.monitor.charge(phase, std::mem::take(&mut self.work));
    }
}
