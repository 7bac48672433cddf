//! Iterative refinement of an LP, after Gleixner, Steffy and Wolter.
//!
//! The point is kept in twice the precision. Each round moves the origin there, magnifies what is
//! left of the errors, and has the method solve for the step. That takes out large offsets, and
//! brings to light what hid within the tolerances.
//!
//! A magnified LP drops its far bounds and fixes its variables of large reduced cost. If the step
//! needed those, the round is repeated with less magnification. If no optimum is found, two auxiliary
//! LPs are refined in the same way: one for a feasible point or a Farkas ray, one for an improving
//! ray.

mod auxiliary;
mod correction;
mod point;

use lpbench_model::{Lp, Monitor, Phase, Solution, Status};

use crate::certificate::{farkas_ray, improving_ray};
use crate::line::pass;
use crate::tolerances::{MOST_ROUNDS, USEFUL_START, ZOOM_IN};
use crate::{Errors, Grade, Renumbered, TerminationTest, Tolerance};
use correction::{Correction, Remedy, Zoom};
use point::{Leeway, Point};

/// Solves an LP without contradictory bounds, from nothing.
type Method<'a> = dyn FnMut(&Lp, &mut dyn Monitor) -> Solution + 'a;

/// Improves on `first`, an answer to `lp` with the given `errors`, by further solves with `method`.
///
/// A claim that is returned passes the [`TerminationTest`]. Otherwise the status is
/// `NumericalError`, or that of the monitor's limit. An answer keeps only a basis that fits it.
pub fn refine(
    lp: &Lp,
    (mut first, errors): (Solution, Errors),
    tolerance: Tolerance,
    monitor: &mut dyn Monitor,
    method: &mut Method<'_>,
) -> Solution {
    first.basis.take_if(|_| !errors.fits_basis(tolerance));
    let grade = errors.grade(tolerance);
    if grade >= Grade::sufficient_for(lp)
        || !(first.status.is_claim() || first.status == Status::NumericalError)
    {
        return first;
    }
    let mut refinement = Refinement { method, monitor, tolerance, iterations: first.iterations };
    let mut answer = match refinement.find_answer(lp, &first) {
        Ok(Some(answer)) => answer,
        Ok(None) if is_credible(lp, errors, tolerance) => first,
        Ok(None) => withdrawn(first, Status::NumericalError),
        Err(limit) => withdrawn(first, limit),
    };
    answer.iterations = refinement.iterations;
    answer
}

/// Whether an answer may be claimed although refinement could not confirm it. A tolerance that is
/// tighter than the default is only an aim.
fn is_credible(lp: &Lp, errors: Errors, tolerance: Tolerance) -> bool {
    let tolerance = if tolerance.looseness() > 1.0 { tolerance } else { Tolerance::default() };
    errors.without_hidden_gap().grade(tolerance) >= Grade::sufficient_for(lp)
}

fn withdrawn(mut answer: Solution, status: Status) -> Solution {
    if status != Status::NumericalError {
        answer.message = None;
    } else if answer.status.is_claim() {
        answer.message = Some(format!("the LP seems {}, but that is not certain", answer.status));
    }
    (answer.status, answer.ray, answer.basis) = (status, Vec::new(), None);
    answer
}

struct Refinement<'a, 'm> {
    method: &'a mut Method<'m>,
    monitor: &'a mut dyn Monitor,
    tolerance: Tolerance,
    iterations: u64,
}

/// Where the rounds on one LP have led.
struct Outcome {
    /// The last point that may be claimed as optimal.
    optimum: Option<Solution>,
    /// Whether that point has all its digits, so that the LP surely has an optimum.
    is_refined: bool,
}

/// The error is the status of a limit that has ended the solve.
type Limited<T> = Result<T, Status>;

impl Refinement<'_, '_> {
    fn find_answer(&mut self, lp: &Lp, first: &Solution) -> Limited<Option<Solution>> {
        let mut test = TerminationTest::new(lp);
        let is_useful = test.errors(&first.x, &first.y, lp.sense().sign()).largest() < USEFUL_START;
        // A first answer can be too far out to be rounded, however it is refined.
        for start in is_useful.then_some(Some(first)).into_iter().chain([None]) {
            let Outcome { optimum, is_refined } = self.optimise(lp, start)?;
            let Some(optimum) = optimum else { continue };
            if is_refined || is_credible(lp, test.errors_of(&optimum), self.tolerance) {
                return Ok(Some(optimum));
            }
        }
        self.certify_no_optimum(lp)
    }

    fn optimise(&mut self, lp: &Lp, start: Option<&Solution>) -> Limited<Outcome> {
        let mut test = TerminationTest::new(lp);
        let mut point = start.map_or_else(|| Point::origin(lp), |start| Point::of(lp, start));
        let coarsest = if start.is_some() { 1.0 } else { 1.0 / ZOOM_IN };
        let mut leeway = Leeway::default();
        let mut variables = point.variables(lp, leeway);
        let mut zoom = Zoom { primal: coarsest, dual: coarsest }.towards(&variables);
        let mut optimum = None;

        for _ in 0..MOST_ROUNDS {
            let rounded = point.rounded(lp);
            let is_acceptable = test.errors_of(&rounded).grade(self.tolerance) >= Grade::Acceptable;
            self.monitor.charge(Phase::Postsolve, test.take_work() + 10 * pass(lp));
            if is_acceptable {
                optimum = Some(rounded);
                if point.is_refined(lp, &variables) {
                    return Ok(Outcome { optimum, is_refined: true });
                }
            }

            let Some(correction) = Correction::new(lp, &variables, zoom) else { break };
            let step = self.solve(&correction.lp)?;
            if step.status == Status::Optimal {
                let next = correction.applied(&step, &point);
                let seen = next.variables(lp, leeway);
                match correction.zoom_after_step(&seen) {
                    Ok(closer) => (point, variables, zoom) = (next, seen, closer),
                    Err(wider) => zoom = wider,
                }
            } else {
                match correction.remedy(step.status, leeway) {
                    Some(Remedy::Zoom(wider)) => zoom = wider,
                    Some(Remedy::Leeway(more)) => {
                        (leeway, variables) = (more, point.variables(lp, more))
                    }
                    None => break,
                }
            }
        }
        Ok(Outcome { optimum, is_refined: false })
    }

    /// Looks for a Farkas ray, or for a feasible point and an improving ray.
    fn certify_no_optimum(&mut self, lp: &Lp) -> Limited<Option<Solution>> {
        let mut answer = Solution::new(Status::Infeasible);
        let mut work = 0;
        let Some(least) = self.optimum_of(auxiliary::feasibility_lp(lp, None))? else {
            return Ok(None);
        };
        answer.x = least.x[..lp.columns()].to_vec();
        let mut test = TerminationTest::new(lp);
        let is_feasible = test.infeasibility(&answer.x).grade(self.tolerance) >= Grade::Acceptable;

        answer.ray = least.y.clone();
        let mut holds = farkas_ray(lp, &mut answer.ray, &mut work).is_some();
        if !holds && is_feasible {
            (answer.status, answer.objective) = (Status::Unbounded, Some(lp.objective(&answer.x)));
            answer.ray = self.optimum_of(auxiliary::ray_lp(lp))?.map_or(Vec::new(), |ray| ray.x);
            holds = improving_ray(lp, &mut answer.ray, &mut work);
        } else if !holds {
            let safer = self.optimum_of(auxiliary::feasibility_lp(lp, Some(&least.y)))?;
            answer.ray = safer.map_or(Vec::new(), |safer| safer.y);
            holds = farkas_ray(lp, &mut answer.ray, &mut work).is_some();
        }
        if answer.status == Status::Infeasible {
            answer.x.clear();
        }
        self.monitor.charge(Phase::Postsolve, work + test.take_work());
        Ok(holds.then_some(answer))
    }

    fn optimum_of(&mut self, auxiliary: Option<Lp>) -> Limited<Option<Solution>> {
        auxiliary.map_or(Ok(None), |lp| Ok(self.optimise(&lp, None)?.optimum))
    }

    fn solve(&mut self, lp: &Lp) -> Limited<Solution> {
        let answer = (self.method)(lp, &mut Renumbered::new(self.monitor, self.iterations));
        self.iterations += answer.iterations;
        match answer.status {
            status if status.is_claim() || status == Status::NumericalError => Ok(answer),
            limit => Err(limit),
        }
    }
}
