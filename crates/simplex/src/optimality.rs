//! How far a point is from optimal, in the terms of the unscaled LP.

use lpbench_model::{Measures, Solution, accurate_dot};

use crate::dictionary::Dictionary;
use crate::form::Form;
use crate::sparse::dot;
use crate::tolerances::{FAR_BOUND, WANTED_ERROR};

/// The largest error of an unperturbed dictionary, after a step of refinement if it needs one.
/// Without an objective, only feasibility counts.
pub fn refined_error(dictionary: &mut Dictionary<'_>, has_objective: bool) -> f64 {
    let error = largest_error(dictionary, has_objective);
    if error <= WANTED_ERROR {
        return error;
    }
    dictionary.refine_primal();
    dictionary.refine_dual();
    largest_error(dictionary, has_objective)
}

/// Whether an answer that was found some other way is as accurate as the method's own.
pub fn is_optimal(form: &Form, solution: &Solution) -> bool {
    let measures = form.scale_solution(solution).map(|(point, y)| measure(form, point, &y));
    measures.is_some_and(|measures| largest(measures, true) <= WANTED_ERROR)
}

fn largest_error(dictionary: &mut Dictionary<'_>, has_objective: bool) -> f64 {
    let form = dictionary.form;
    dictionary.work += 2 * (form.columns.size() + form.variables()) as u64;
    largest(measure(form, dictionary.point(), &dictionary.y), has_objective)
}

fn largest(measures: Measures, has_objective: bool) -> f64 {
    let Measures { objective, primal_residual, dual_residual, gap } = measures;
    if !(objective + gap).is_finite() {
        f64::INFINITY
    } else if has_objective {
        primal_residual.max(dual_residual).max(gap)
    } else {
        primal_residual
    }
}

/// How far `point` and `y` are from optimal, relative to the unscaled terms that make each error.
pub fn measure(form: &Form, mut point: Vec<f64>, y: &[f64]) -> Measures {
    let largest_terms = form.recompute_logicals(&mut point);
    let cost_unit = 1.0 / form.cost_scale.abs();
    let mut measures = Measures::default();
    let mut gap = 0.0;
    for (j, &value) in point.iter().enumerate() {
        let (below, above) = (value - form.lower[j], form.upper[j] - value);
        if below < 0.0 || above < 0.0 {
            let size =
                j.checked_sub(form.structurals).map_or(value.abs(), |row| largest_terms[row]);
            let error = -below.min(above) / size.max(1.0 / form.unit(j));
            measures.primal_residual = measures.primal_residual.max(error);
        }
        // A long distance to a bound magnifies rounding error.
        let reduced = if [below, above].iter().any(|&room| room > FAR_BOUND && room.is_finite()) {
            accurate_dot(form.cost[j], form.columns[j].iter().map(|e| (-e.value, y[e.index()])))
        } else {
            form.cost[j] - dot(&form.columns[j], y)
        };
        let distance = if reduced > 0.0 { below } else { -above };
        if distance.is_finite() {
            gap += reduced * distance;
        } else if reduced != 0.0 {
            let terms = form.columns[j].iter().map(|entry| (entry.value * y[entry.index()]).abs());
            let size = terms.fold(form.cost[j].abs().max(form.unit(j) / cost_unit), f64::max);
            measures.dual_residual = measures.dual_residual.max(reduced.abs() / size);
        }
        measures.objective += form.cost[j] * value;
    }
    measures.objective = measures.objective / form.cost_scale + form.constant;
    measures.gap = gap.abs() * cost_unit / measures.objective.abs().max(1.0);
    measures
}
