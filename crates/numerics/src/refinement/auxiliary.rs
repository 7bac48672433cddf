//! LPs that always have an optimum, from which the certificates of another LP can be read.

use lpbench_model::{Bounds, Lp, Matrix, Sense};

use crate::line::entries;
use crate::tolerances::RAY_SAFETY;

/// Minimises the sum of the rows' violations. Its `x` starts with a feasible point of `lp`, or else
/// its `y` is a Farkas ray.
///
/// Given a first such `ray`, the columns get tiny costs that move the next one to the safe side.
pub fn feasibility_lp(lp: &Lp, ray: Option<&[f64]>) -> Option<Lp> {
    let safety = |(j, (lower, upper)): (usize, (f64, f64))| {
        let terms = ray.map_or(0.0, |y| entries(lp, j).map(|(i, a)| (a * y[i]).abs()).sum());
        RAY_SAFETY
            * terms
            * (f64::from(lower.abs() > upper.abs()) - f64::from(upper.abs() > lower.abs()))
    };
    let mut costs: Vec<f64> = lp.column_bounds().iter().enumerate().map(safety).collect();
    let mut bounds = lp.column_bounds().clone();
    let (mut starts, mut indices, mut values) = lp.matrix().clone().into_raw_storage();
    for (i, (lower, upper)) in (0..).zip(lp.row_bounds().iter()) {
        for (_, sign) in [(lower, 1.0), (upper, -1.0)].iter().filter(|(bound, _)| bound.is_finite())
        {
            costs.push(1.0);
            bounds.lower.push(0.0);
            bounds.upper.push(f64::INFINITY);
            indices.push(i);
            values.push(*sign);
            starts.push(indices.len() as u32);
        }
    }
    let matrix = Matrix::try_new_csc((lp.rows(), costs.len()), starts, indices, values).ok()?;
    Lp::new(Sense::Minimize, 0.0, costs, matrix, lp.row_bounds().clone(), bounds).ok()
}

/// Optimises over the directions in which a point of `lp` can move for ever, within the unit box.
/// Its `x` is an improving ray if there is one.
pub fn ray_lp(lp: &Lp) -> Option<Lp> {
    let cone = |bounds: &Bounds, most: f64| {
        let end = |bound: f64| if bound.is_finite() { 0.0 } else { most.copysign(bound) };
        bounds.iter().map(|(lower, upper)| (end(lower), end(upper))).collect()
    };
    let (rows, columns) = (cone(lp.row_bounds(), f64::INFINITY), cone(lp.column_bounds(), 1.0));
    Lp::new(lp.sense(), 0.0, lp.cost().to_vec(), lp.matrix().clone(), rows, columns).ok()
}
