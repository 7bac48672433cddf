//! A basis for an optimum that has lost its own, as a refined one has.

use lpbench_model::{Lp, Monitor, Phase, Solution, Status};

use crate::{Grade, TerminationTest, Tolerance};

/// Gives `answer` a basis, if it is an optimum of `lp` without one, by a `crossover` on `lp` itself.
///
/// The answer keeps its own values if they fit that basis, since they may be the more accurate.
/// Otherwise it takes those of the basis, unless they are worse: then it stays without.
pub fn recover_basis(
    lp: &Lp,
    mut answer: Solution,
    tolerance: Tolerance,
    monitor: &mut dyn Monitor,
    crossover: impl FnOnce(&Lp, &Solution, &mut dyn Monitor) -> Solution,
) -> Solution {
    if answer.status != Status::Optimal || answer.basis.is_some() {
        return answer;
    }
    let vertex = crossover(lp, &answer, monitor);
    (answer.basis, answer.iterations) = (vertex.basis.clone(), vertex.iterations);
    let mut test = TerminationTest::new(lp);
    let (own, theirs) = (test.errors_of(&answer), test.errors_of(&vertex));
    monitor.charge(Phase::Postsolve, test.take_work());
    if own.fits_basis(tolerance) {
        return answer;
    }
    answer.basis = None;
    let agrees =
        |(own, theirs): (f64, f64)| (own - theirs).abs() <= tolerance.value() * own.abs().max(1.0);
    let is_as_good = theirs.grade(tolerance) >= own.grade(tolerance).min(Grade::sufficient_for(lp))
        && answer.objective.zip(vertex.objective).is_some_and(agrees);
    if is_as_good && theirs.fits_basis(tolerance) { vertex } else { answer }
}
