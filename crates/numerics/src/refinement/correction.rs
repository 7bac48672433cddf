//! The LP for the step from a point to the optimum.

use lpbench_model::{Lp, Matrix, Sense, Solution, Status};

use super::point::{Leeway, Point, Variable};
use crate::DoubleDouble;
use crate::tolerances::{HORIZON, ZOOM_IN, ZOOM_OUT};

/// The sizes of the steps in `x` and in `y` that are 1 in a correction.
#[derive(Clone, Copy, Debug)]
pub struct Zoom {
    pub primal: f64,
    pub dual: f64,
}

impl Zoom {
    fn widened(self, primal: bool, dual: bool) -> Zoom {
        let factor = |is_widened| if is_widened { ZOOM_OUT } else { 1.0 };
        Zoom { primal: factor(primal) * self.primal, dual: factor(dual) * self.dual }
    }

    /// The zoom that brings the largest errors to 1, unless that is too far beyond this one.
    pub fn towards(self, variables: &[Variable]) -> Zoom {
        let least = Zoom { primal: ZOOM_IN * self.primal, dual: ZOOM_IN * self.dual };
        variables.iter().map(Variable::errors).fold(least, |zoom, (primal, dual)| Zoom {
            primal: zoom.primal.max(primal),
            dual: zoom.dual.max(dual),
        })
    }
}

/// What to change after a correction that has no optimum.
pub enum Remedy {
    Zoom(Zoom),
    Leeway(Leeway),
}

/// The LP with the point for its origin, the reduced costs for its costs, and both magnified.
///
/// An inequality with a multiplier gets a slack column, which bears that multiplier as its cost.
pub struct Correction {
    pub lp: Lp,
    zoom: Zoom,
    /// Whether the horizon has made it looser than the LP, and whether tighter.
    has_dropped: bool,
    has_fixed: bool,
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

    /// The next zoom, given the variables after the step. If the errors have grown, the step needed
    /// what was beyond the horizon, and the error is the zoom with which to try again.
    pub fn zoom_after_step(&self, variables: &[Variable]) -> Result<Zoom, Zoom> {
        let next = self.zoom.towards(variables);
        if self.has_dropped && next.primal > ZOOM_OUT * self.zoom.primal {
            Err(self.zoom.widened(true, false))
        } else if self.has_fixed && next.dual > ZOOM_OUT * self.zoom.dual {
            Err(self.zoom.widened(false, true))
        } else {
            Ok(next)
        }
    }

    /// What to try after this LP has ended with `status`, and not with an optimum.
    pub fn remedy(&self, status: Status, leeway: Leeway) -> Option<Remedy> {
        let Correction { zoom, has_dropped, has_fixed, .. } = *self;
        Some(match status {
            // The optimum is beyond the horizon.
            Status::Unbounded if has_dropped => Remedy::Zoom(zoom.widened(true, false)),
            Status::Infeasible if has_fixed => Remedy::Zoom(zoom.widened(false, true)),
            // Rounding the data may have taken the optimum away.
            Status::Unbounded if !has_fixed && leeway.dual == 0.0 => {
                Remedy::Leeway(Leeway { dual: f64::EPSILON, ..leeway })
            }
            Status::Infeasible if leeway.primal == 0.0 => {
                Remedy::Leeway(Leeway { primal: f64::EPSILON, ..leeway })
            }
            _ if has_dropped || has_fixed => Remedy::Zoom(zoom.widened(has_dropped, has_fixed)),
            _ => return None,
        })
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
