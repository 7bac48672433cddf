//! The safeguards that the papers leave open. The papers' own constants are with their methods.
//!
//! Sizes refer to the scaled problem, whose typical data are near 1.

use crate::kkt::Regularisation;
use crate::tolerances::EARLY_PIVOT;

// When to give up.

/// The short-step method needs a few hundred iterations on large LPs. A method that needs more is
/// jammed against the boundary.
pub const MAX_ITERATIONS: u64 = 500;

/// The weighted method's count is known beforehand, so this only stops a vanishing `θ`.
pub const MAX_WEIGHTED_ITERATIONS: u64 = 10_000_000;

/// Below this error, progress in `μ` should show in the error too. If `μ` falls by the second
/// factor and it does not, rounding has taken over.
pub const NEAR_OPTIMAL: f64 = 1e-4;
pub const FRUITLESS_FALL: f64 = 1e-5;

/// A relative gap this small is rounding, so whatever error is left will stay.
pub const SPENT: f64 = 1e-15;

/// Neither rule applies until more than this many iterations have failed to improve.
pub const SETBACKS: u32 = 2;

/// How many iterations may fail to improve on an iterate that already passes as optimal.
pub const PATIENCE: u32 = 8;

/// A `μ` this small has nothing more to give, even to a ray.
pub const SMALLEST_MU: f64 = 1e-40;

/// An iterate this large is tried as a ray.
pub const DIVERGED: f64 = 1e7;

// The linear algebra.

/// A solve may leave this share of the residual that its step is to remove.
pub const SOLVE_SHARE: f64 = 1e-3;

/// A residual this small is rounding. No solve is asked to do better, and no step tries to remove
/// it, which would swamp the tiny slacks of a jammed iterate.
pub const ROUNDING: f64 = 1e-13;

/// How far a solve may move a feasible iterate off its equations.
pub const DRIFT: f64 = 1e-11;

/// The dual series' later terms only bend the step, and `s` is found from them exactly. So their
/// solves may be this much less accurate than the first, which also gives the estimate of `x`.
pub const LOOSER_TERMS: f64 = 1e3;

/// An error in `Aᵀu = s²x` counts as one in `x` for a slack whose square is this.
pub const LEAST_SQUARED_SLACK: f64 = 1e-6;

/// Added to `H`. It bounds the step along directions that cost nothing, such as both halves of a
/// free column together.
pub const REGULARISATION: f64 = 1e-12;

/// Near a ray the embedding's system is singular along it, so each row's diagonal then grows by
/// this share of itself, which the factors can resolve.
pub const RAY_REGULARISATION: f64 = 1e-15;

/// Like [`REGULARISATION`], for the duals of an LP whose primal has no interior.
pub const ROW_REGULARISATION: Regularisation = Regularisation { absolute: 1e-11, ..UNREGULARISED };

/// For the affine-scaling methods, which could not repair what a regularisation leaves undone.
pub const UNREGULARISED: Regularisation = Regularisation {
    absolute: 0.0,
    relative: 0.0,
    least_row_pivot: EARLY_PIVOT,
    least_column_pivot: EARLY_PIVOT,
};

/// A step that theory keeps inside the orthant goes at most this share of the way to its boundary.
pub const SAFE_STEP: f64 = 0.9999;

/// The most by which a step of affine scaling multiplies a variable. Only falling variables set the
/// series' parameter, so a rising one may be far outside the radius of convergence.
pub const MAX_GROWTH: f64 = 100.0;

// Starting points.

/// Starts are at least this far from the boundary. One that is too small costs many short steps.
pub const LEAST_START: f64 = 100.0;
