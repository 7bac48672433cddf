//! Runs a method on the reduced LP, and again on the original if the restored answer falls short.

use lpbench_model::{Lp, Monitor, Phase, Solution, Statistic, Status};
use lpbench_numerics::certificate::claim;
use lpbench_numerics::{ACCEPTABLE_ERROR, Errors, Renumbered, TerminationTest, Tolerance, refine};

use crate::original::{Original, forgiven, stands};
use crate::postsolve::{Kind, Postsolve};
use crate::problem::{Infeasible, Problem};
use crate::rules::{Rule, Rules};
use crate::tolerances::MAX_ENTRIES;

/// What a method may use besides the LP that it is given.
#[derive(Default)]
pub struct Hints<'h, 'a> {
    /// A warm start.
    pub near: Option<&'h Solution>,
    /// Present if the LP is a reduced one.
    pub original: Option<&'h mut Original<'a>>,
}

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
    let method: &mut Method<'_> = &mut |lp, hints, monitor| method(lp, hints.near, monitor);
    run(lp, rules.into(), Tolerance::default(), monitor, method).0
}

/// As [`solve`], for a `method` that stops at `tolerance`, and followed by iterative refinement
/// where the answer needs it. Refinement calls `method` on further LPs.
///
/// A claim that is returned has passed the termination test on `lp`.
pub fn solve_and_refine(
    lp: &Lp,
    rules: impl Into<Rules>,
    tolerance: Tolerance,
    monitor: &mut dyn Monitor,
    mut method: impl FnMut(&Lp, Hints<'_, '_>, &mut dyn Monitor) -> Solution,
) -> Solution {
    let (first, errors) = run(lp, rules.into(), tolerance, monitor, &mut method);
    let errors = errors.unwrap_or_else(|| measure(lp, &first, monitor));
    refine(lp, (first, errors), tolerance, monitor, &mut |correction, monitor| {
        // Presolve's own tolerances would undo what a correction magnifies.
        method(correction, Hints::default(), monitor)
    })
}

type Method<'a> = dyn FnMut(&Lp, Hints<'_, '_>, &mut dyn Monitor) -> Solution + 'a;

/// The answer, with its errors on `lp` where they have been measured.
fn run(
    lp: &Lp,
    rules: Rules,
    tolerance: Tolerance,
    monitor: &mut dyn Monitor,
    method: &mut Method<'_>,
) -> (Solution, Option<Errors>) {
    if lp.has_contradictory_bounds() {
        return (claim(Status::Infeasible, vec![0.0; lp.rows()]), Some(Errors::default()));
    }
    if rules == Rules::NONE || lp.nonzeros() > MAX_ENTRIES {
        return (method(lp, Hints::default(), monitor), None);
    }
    let Some((first, first_errors)) = solve_reduced(lp, rules, tolerance, monitor, method) else {
        return (method(lp, Hints::default(), monitor), None);
    };
    if !first.status.is_claim() && first.status != Status::NumericalError {
        return (first, None);
    }
    if stands(&first_errors, tolerance) {
        return (first, Some(forgiven(first_errors)));
    }

    let hints = Hints { near: Some(&first), original: None };
    let second = method(lp, hints, &mut Renumbered::new(monitor, first.iterations));
    let second_errors = measure(lp, &second, monitor);
    let iterations = first.iterations + second.iterations;
    let keeps_first = first_errors.largest() < second_errors.largest()
        && (second.status.is_claim() || first_errors.largest() <= ACCEPTABLE_ERROR);
    let (mut better, errors) =
        if keeps_first { (first, first_errors) } else { (second, second_errors) };
    better.iterations = iterations;
    (better, Some(errors))
}

fn measure(lp: &Lp, answer: &Solution, monitor: &mut dyn Monitor) -> Errors {
    let mut test = TerminationTest::new(lp);
    let errors = test.errors_of(answer);
    monitor.charge(Phase::Postsolve, test.take_work());
    errors
}

/// The answer to the reduced LP, in terms of `lp` and with its errors there. `None`
/// if presolve has nothing to offer.
fn solve_reduced(
    lp: &Lp,
    rules: Rules,
    tolerance: Tolerance,
    monitor: &mut dyn Monitor,
    method: &mut Method<'_>,
) -> Option<(Solution, Errors)> {
    let mut problem = Problem::new(lp, rules);
    if let Err(Infeasible(ray)) = problem.reduce() {
        monitor.charge(Phase::Presolve, problem.work());
        report_size([0; 3], monitor);
        let mut postsolve = Postsolve::new(&problem);
        let answer = claim(Status::Infeasible, postsolve.dual(ray.into_iter(), Kind::Ray));
        monitor.charge(Phase::Postsolve, postsolve.work);
        let errors = measure(lp, &answer, monitor);
        return Some((answer, errors));
    }
    let is_smaller = problem.size < lp.rows() + lp.columns();
    let reduced = if is_smaller { problem.export() } else { None };
    monitor.charge(Phase::Presolve, problem.work());
    let left = reduced.as_ref().unwrap_or(lp);
    report_size([left.rows(), left.columns(), left.nonzeros()], monitor);

    problem.release_memory();
    let (reduced, mut original) = (reduced?, Original::new(lp, &problem, tolerance));
    let hints = Hints { near: None, original: Some(&mut original) };
    let answer = method(&reduced, hints, &mut Renumbered::new(monitor, 0));
    let restored = original.restore(answer);
    monitor.charge(Phase::Postsolve, original.take_work());
    Some(restored)
}

fn report_size([rows, columns, nonzeros]: [usize; 3], monitor: &mut dyn Monitor) {
    monitor.report(Statistic::PresolvedRows, rows as f64);
    monitor.report(Statistic::PresolvedColumns, columns as f64);
    monitor.report(Statistic::PresolvedNonzeros, nonzeros as f64);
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
