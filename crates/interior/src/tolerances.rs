//! The thresholds of the KKT layer and of the tuned method, with their reasons.

// The equality form.

/// A scaled bound this large usually stands for infinity, so no variable is shifted to it.
pub const FAR_BOUND: f64 = 1e6;

// The KKT layer.

/// The diagonal is enlarged by this share of itself, a few rounding errors, so that the pivot of
/// a dependent row is small and positive rather than noise.
pub const DIAGONAL_SHIFT: f64 = 1e-15;

/// A factorisation that overflows is tried this often, with a shift this much larger each time.
pub const FACTOR_ATTEMPTS: usize = 4;
pub const SHIFT_GROWTH: f64 = 1e4;

/// The least diagonal of a row that is pivoted before a kept column of its own. A smaller one
/// would swamp that column's diagonal.
pub const EARLY_ROW_PIVOT: f64 = 1e-9;

/// A pivot of the wrong sign, or too small to invert, is replaced by a huge one. That sets its
/// unknown to zero and keeps its noise out of later pivots.
pub const SMALLEST_PIVOT: f64 = 1e-150;
pub const DROPPED_PIVOT: f64 = 1e100;

/// Refinement ends after this many steps, or once steps leave more than this share of the residual.
pub const MAX_REFINEMENTS: usize = 10;
pub const REFINEMENT_GAIN: f64 = 0.7;

// Verdicts, in the LP's own terms.

/// The error at which a solve ends. The verifier allows 1e-6; the rest is room for postsolve.
pub const TARGET_ERROR: f64 = 1e-8;

/// The error that still counts as optimal once the iterates stop improving.
pub const ACCEPTABLE_ERROR: f64 = 5e-7;

/// Entries of a ray below one of these shares of its largest may be noise; each is tried in turn.
pub const RAY_NOISE: [f64; 5] = [1e-16, 1e-13, 1e-11, 1e-9, 1e-7];

/// A ray's largest violation, and its least margin, as shares of the terms that make them.
pub const RAY_VIOLATION: f64 = 5e-9;
pub const RAY_MARGIN: f64 = 2e-11;

/// A ray's margin must outweigh its violations at points this much larger than the data suggest.
pub const RAY_REACH: f64 = 2e3;

/// A row's terms excuse a violation only up to this many times the LP's largest bound, when the
/// point is to show that the LP is feasible.
pub const POINT_REACH: f64 = 1e3;
