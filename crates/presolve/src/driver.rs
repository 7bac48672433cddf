//! Runs a method on the reduced LP, and again on the original if the restored answer falls short.

use std::ops::ControlFlow;

use lpbench_model::{Limit, Lp, Monitor, Phase, Progress, Solution, Status};

use crate::check;
use crate::postsolve::{Kind, Postsolve};
use crate::problem::Problem;
use crate::reduce::Infeasible;
use crate::rules::{Rule, Rules};
use crate::tolerances::{GOOD_ANSWER, MAX_ENTRIES, PASSABLE_ANSWER};

/// Solves `lp` with `method`, after the reductions that `rules` allows (`true` for all).
///
/// `method` is given an LP, perhaps a warm start, and a monitor. It never sees contradictory
/// bounds, but may see an LP without rows or columns. It is called
///
/// - not at all, if presolve proves that `lp` is infeasible;
/// - once, as a rule, on the reduced LP;
/// - a second time, on `lp` itself, if the first call ends in a numerical error or its claim does
///   not hold on `lp` with a margin. The warm start is then the restored answer, whose status may
///   be any and whose vectors may be empty. Iterations add up, and the better answer is returned.
pub fn solve(
    lp: &Lp,
    rules: impl Into<Rules>,
    monitor: &mut dyn Monitor,
    mut method: impl FnMut(&Lp, Option<&Solution>, &mut dyn Monitor) -> Solution,
) -> Solution {
    run(lp, rules.into(), monitor, &mut method)
}

type Method<'a> = dyn FnMut(&Lp, Option<&Solution>, &mut dyn Monitor) -> Solution + 'a;

fn run(lp: &Lp, rules: Rules, monitor: &mut dyn Monitor, method: &mut Method<'_>) -> Solution {
    if lp.has_contradictory_bounds() {
        return infeasible(vec![0.0; lp.rows()]);
    }
    if rules == Rules::NONE || lp.nonzeros() > MAX_ENTRIES {
        return method(lp, None, monitor);
    }
    let Some(first) = solve_reduced(lp, rules, monitor, method) else {
        return method(lp, None, monitor);
    };
    if !first.status.is_claim() && first.status != Status::NumericalError {
        return first;
    }
    let first_error = measure(lp, &first, monitor);
    if first_error <= GOOD_ANSWER {
        return first;
    }

    let second = method(lp, Some(&first), &mut Relay { monitor, offset: first.iterations });
    let iterations = first.iterations + second.iterations;
    let keeps_first = first_error < measure(lp, &second, monitor)
        && (second.status.is_claim() || first_error <= PASSABLE_ANSWER);
    let mut better = if keeps_first { first } else { second };
    better.iterations = iterations;
    better
}

/// The answer to the reduced LP, in terms of `lp`. `None` if presolve has nothing to offer.
fn solve_reduced(
    lp: &Lp,
    rules: Rules,
    monitor: &mut dyn Monitor,
    method: &mut Method<'_>,
) -> Option<Solution> {
    let mut problem = Problem::new(lp, rules);
    if let Err(Infeasible(ray)) = problem.reduce() {
        monitor.charge(Phase::Presolve, problem.work());
        let mut postsolve = Postsolve::new(&problem);
        let answer = infeasible(postsolve.dual(ray.into_iter(), Kind::Ray));
        monitor.charge(Phase::Postsolve, postsolve.work);
        return Some(answer);
    }
    let is_smaller = problem.size < lp.rows() + lp.columns();
    let reduced = if is_smaller { problem.export() } else { None };
    monitor.charge(Phase::Presolve, problem.work());

    let mut answer = method(&reduced?, None, &mut Relay { monitor, offset: 0 });
    let mut postsolve = Postsolve::new(&problem);
    postsolve.restore(lp, &mut answer);
    monitor.charge(Phase::Postsolve, postsolve.work);
    Some(answer)
}

fn infeasible(ray: Vec<f64>) -> Solution {
    let mut solution = Solution::new(Status::Infeasible);
    solution.ray = ray;
    solution
}

fn measure(lp: &Lp, solution: &Solution, monitor: &mut dyn Monitor) -> f64 {
    let mut work = 0;
    let error = check::error(lp, solution, &mut work);
    monitor.charge(Phase::Postsolve, work);
    error
}

/// Passes progress on, numbered from `offset` and without the iterate, which belongs to another LP.
struct Relay<'a> {
    monitor: &'a mut dyn Monitor,
    offset: u64,
}

impl Monitor for Relay<'_> {
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<Limit> {
        let mut progress = *progress;
        progress.iteration += self.offset;
        progress.x = None;
        self.monitor.observe(&progress)
    }

    fn charge(&mut self, phase: Phase, work: u64) {
        self.monitor.charge(phase, work);
    }

    fn wants_detail(&self) -> bool {
        self.monitor.wants_detail()
    }
}

/// What presolve does to an LP.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// The reduced LP. `None` if presolve finds the LP infeasible, or its numbers overflow.
    pub reduced: Option<Lp>,
    /// The operations that presolve took.
    pub work: u64,
    counts: [usize; Rule::ALL.len()],
}

impl Summary {
    /// Presolves `lp`, without solving it.
    pub fn new(lp: &Lp, rules: impl Into<Rules>) -> Self {
        if lp.has_contradictory_bounds() || lp.nonzeros() > MAX_ENTRIES {
            return Summary { reduced: None, work: 0, counts: Default::default() };
        }
        let mut problem = Problem::new(lp, rules.into());
        let reduced = problem.reduce().ok().and_then(|()| problem.export());
        Summary { reduced, work: problem.work(), counts: problem.counts }
    }

    /// How often `rule` was applied.
    pub fn count(&self, rule: Rule) -> usize {
        self.counts[rule as usize]
    }
}
