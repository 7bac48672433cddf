//! The LP for the step from a point to the optimum.

use lpbench_model::{Lp, Matrix, Sense, Solution};

use super::point::{Point, Variable};
use crate::DoubleDouble;
use crate::tolerances::{HORIZON, ZOOM_IN};

/// The sizes of the steps in `x` and in `y` that are 1 in a correction.
#[derive(Clone, Copy, Debug)]
pub struct Zoom {
    pub primal: f64,
    pub dual: f64,
}

impl Zoom {
    /// The zoom that brings the largest errors to 1, unless that is too far beyond this one.
    pub fn towards(self, variables: &[Variable]) -> Zoom {
        let least = Zoom { primal: ZOOM_IN * self.primal, dual: ZOOM_IN * self.dual };
        variables.iter().map(Variable::errors).fold(least, |zoom, (primal, dual)| Zoom {
            primal: zoom.primal.max(primal),
            dual: zoom.dual.max(dual),
        })
    }
}

/// The LP with the point for its origin, the reduced costs for its costs, and both magnified.
///
/// An inequality with a multiplier gets a slack column, which bears that multiplier as its cost.
pub struct Correction {
    pub lp: Lp,
    zoom: Zoom,
    /// Whether the horizon has made it looser than the LP, and whether tighter.
    pub has_dropped: bool,
    pub has_fixed: bool,
}

impl Correction {
    /// `None` if its numbers overflow.
    pub fn new(lp: &Lp, variables: &[Variable], zoom: Zoom) -> Option<Self> {
        let (mut has_dropped, mut has_fixed) = (false, false);
        let mut magnify = |variable: &Variable| {
            let (cost, step) = (variable.reduced_cost / zoom.dual, variable.step_to_weighed());
            if variable.to_lower == variable.to_upper || cost.abs() > HORIZON {
                has_fixed |= variable.to_lower != variable.to_upper;
                let step = if cost == 0.0 { variable.to_lower } else { step };
                return (0.0, (step / zoom.primal, step / zoom.primal));
            }
            let [lower, upper] = [variable.to_lower, variable.to_upper].map(|step| {
                let is_beyond = step.is_finite() && step.abs() > HORIZON * zoom.primal;
                has_dropped |= is_beyond;
                if is_beyond { f64::INFINITY.copysign(step) } else { step / zoom.primal }
            });
            (cost, (lower, upper))
        };
        let (columns, rows) = variables.split_at(lp.columns());
        let (mut costs, mut column_bounds): (Vec<_>, Vec<_>) =
            columns.iter().map(&mut magnify).unzip();

        let (mut starts, mut indices, mut values) = lp.matrix().clone().into_raw_storage();
        let mut row_bounds = Vec::with_capacity(rows.len());
        for (i, (cost, bounds)) in (0..).zip(rows.iter().map(magnify)) {
            row_bounds.push(if cost == 0.0 { bounds } else { (0.0, 0.0) });
            if cost != 0.0 {
                costs.push(cost);
                column_bounds.push(bounds);
                indices.push(i);
                values.push(-1.0);
                starts.push(indices.len() as u32);
            }
        }
        let matrix =
            Matrix::try_new_csc((rows.len(), costs.len()), starts, indices, values).ok()?;
        let (row_bounds, column_bounds) =
            (row_bounds.into_iter().collect(), column_bounds.into_iter().collect());
        let lp = Lp::new(Sense::Minimize, 0.0, costs, matrix, row_bounds, column_bounds).ok()?;
        (!lp.has_contradictory_bounds()).then_some(Correction { lp, zoom, has_dropped, has_fixed })
    }

    /// `point`, moved by the answer to this LP.
    pub fn applied(&self, step: &Solution, point: &Point) -> Point {
        let mut point = point.clone();
        for (x, &step) in point.x.iter_mut().zip(&step.x) {
            *x += DoubleDouble::from(step) * self.zoom.primal;
        }
        for (y, &step) in point.y.iter_mut().zip(&step.y) {
            *y += DoubleDouble::from(step) * self.zoom.dual;
        }
        point
    }
}
