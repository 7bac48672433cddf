//! The sizes that an LP's data suggest, against which small residuals are measured.

use lpbench_model::Lp;

use crate::dense::{larger, largest_magnitude};
use crate::line::{entries, nearest_zero};
use crate::tolerances::{FAR_BOUND, LEAST_SCALE, SMALL_UNITS};

/// The least scale of each residual: 1, or less where the data around it are in small units.
pub struct Units {
    pub rows: Vec<Unit>,
    pub columns: Vec<Unit>,
    /// The largest bound that is no stand-in for infinity, and the largest cost.
    pub largest_bound: f64,
    pub largest_cost: f64,
}

/// For the value of a row or column, and for its multiplier.
#[derive(Clone, Copy)]
pub struct Unit {
    pub primal: f64,
    pub dual: f64,
}

impl Units {
    pub fn new(lp: &Lp) -> Self {
        let row_sizes: Vec<f64> = lp.row_bounds().iter().map(size).collect();
        let mut rows: Vec<Unit> =
            row_sizes.iter().map(|&primal| Unit { primal, dual: 0.0 }).collect();
        let mut largest_bound = largest_magnitude(&row_sizes);

        let mut columns = Vec::with_capacity(lp.columns());
        for (j, (bounds, cost)) in lp.column_bounds().iter().zip(lp.cost()).enumerate() {
            let mut column = Unit { primal: size(bounds), dual: cost.abs() };
            largest_bound = larger(largest_bound, column.primal);
            for (i, a) in entries(lp, j) {
                let inverse = 1.0 / a.abs();
                column.primal = larger(column.primal, row_sizes[i] * inverse);
                rows[i].dual = larger(rows[i].dual, column.dual * inverse);
            }
            columns.push(column);
        }
        for (j, column) in columns.iter_mut().enumerate() {
            for (i, a) in entries(lp, j) {
                rows[i].primal = larger(rows[i].primal, a.abs() * or_one(column.primal));
                column.dual = larger(column.dual, a.abs() * or_one(rows[i].dual));
            }
        }

        let least_scale = |size: f64| (SMALL_UNITS * or_one(size)).clamp(LEAST_SCALE, 1.0);
        for unit in rows.iter_mut().chain(&mut columns) {
            *unit = Unit { primal: least_scale(unit.primal), dual: least_scale(unit.dual) };
        }
        let largest_cost = largest_magnitude(lp.cost());
        Units { rows, columns, largest_bound, largest_cost }
    }
}

/// The larger bound, where a far one counts only if it keeps the value from zero.
fn size((lower, upper): (f64, f64)) -> f64 {
    let near = |bound: f64| if bound.abs() < FAR_BOUND { bound.abs() } else { 0.0 };
    larger(nearest_zero((lower, upper)).abs(), larger(near(lower), near(upper)))
}

fn or_one(size: f64) -> f64 {
    if size > 0.0 { size } else { 1.0 }
}
