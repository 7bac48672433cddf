//! Every threshold of this crate, with its reason. They apply to the unscaled LP.

// The termination test.

/// The error at which a solve ends. The verifier allows 1e-6; the rest is room for postsolve.
pub const DEFAULT_TOLERANCE: f64 = 1e-8;

/// The error that still counts as optimal once nothing lowers it.
pub const ACCEPTABLE_ERROR: f64 = 5e-7;

/// An LP counts as feasible if it is so with its bounds relaxed by this much. A larger violation,
/// however small beside its terms, may be that of an infeasible LP.
pub const FEASIBLE: f64 = 1e-7;

/// A residual above this may be the trace of a nearly dependent column or a tiny probability, and
/// then stands for a large error. Ordinary LPs end below it with little extra work.
pub const SETTLED_RESIDUAL: f64 = 1e-11;

/// An LP with more nonzeros is not solved again for such a residual, as that could take minutes.
pub const MOST_NONZEROS_IN_DOUBT: usize = 20_000;

/// The share of a sum's largest term that rounding may leave.
pub const ROUNDING: f64 = 3e-15;

/// Rounding is excused for values up to this size, or this many times the LP's data.
pub const ORDINARY_SIZE: f64 = 1e10;
pub const DATA_GROWTH: f64 = 10.0;

/// A residual is relative to its terms only up to this size, so a timestamp excuses little.
pub const LARGEST_SCALE: f64 = 1e3;

/// A residual is relative to at least 1, or to this many times the data around it if that is less.
pub const SMALL_UNITS: f64 = 1e2;

/// No scale is smaller, since data of 1e-16 are more often leftover rounding than small units.
pub const LEAST_SCALE: f64 = 1e-7;

/// A bound this large usually stands for infinity.
pub const FAR_BOUND: f64 = 1e10;

// Certificates.

/// The error of a sum in extra precision, over the size of its terms, with room for many terms.
pub const SUM_DOUBT: f64 = 1e-24;

/// Entries of a ray below one of these shares of its largest may be noise; each is tried in turn.
pub const RAY_NOISE: [f64; 6] = [1e-100, 1e-16, 1e-13, 1e-11, 1e-9, 1e-7];

/// A ray's largest violation, and its least margin, as shares of the terms that make them.
pub const RAY_VIOLATION: f64 = 5e-9;
pub const RAY_MARGIN: f64 = 2e-15;

/// A ray's margin must outweigh its violations at points this much larger than the data suggest.
pub const RAY_REACH: f64 = 2e3;

// Scaling.

/// An entry below 2 to this power times the largest of its row, and of its column, is a stray one.
/// It would drag both factors far from what the other entries need.
pub const STRAY_EXPONENT: i32 = -33;

/// Later passes seldom move a factor by as much as the rounding to a power of two does.
pub const MAX_GEOMETRIC_PASSES: usize = 4;

/// No factor is further from 1 than 2 to this power, so scaled bounds and costs cannot overflow.
pub const MAX_EXPONENT: i32 = 50;

/// Each pass of Ruiz's halves the logarithm of what is left to scale.
pub const MAX_RUIZ_PASSES: usize = 10;

/// No pass moves a factor by more than 2 to this power, so scaled bounds cannot overflow.
pub const MAX_RUIZ_MOVE: i32 = 8;

// Iterative refinement.

/// Refinement ends when each residual is this share of its terms, about what rounding the data
/// leaves, and the gap is this share of the objective.
pub const REFINED_RESIDUAL: f64 = 1e-15;
pub const REFINED_GAP: f64 = 1e-11;

/// Terms count for that only up to this size, since large ones may cancel.
pub const LARGEST_REFINED_SCALE: f64 = 1e5;

/// The share of its terms below which a residual in twice the precision is noise.
pub const DOUBLE_ROUNDING: f64 = 1e-27;

/// The most LPs that one refinement solves. Each gains about eight digits, or lowers the zoom.
pub const MOST_ROUNDS: usize = 16;

/// A round shrinks a unit by at most this factor, and a failed one enlarges it by this factor.
pub const ZOOM_IN: f64 = 1e-9;
pub const ZOOM_OUT: f64 = 1e4;

/// In a correction, a bound this many units away is dropped, and a variable whose reduced cost is
/// this many units is fixed. What is left is of a range that a method can compute with.
pub const HORIZON: f64 = 1e6;

/// An answer with a larger error is no better a start than the origin.
pub const USEFUL_START: f64 = 1e-3;

/// A ray is moved this share of its terms to the safe side, so that rounding it breaks nothing.
pub const RAY_SAFETY: f64 = 4e-16;

/// The share of its terms that the reduced cost of a basic column may be: half the verifier's limit.
pub const BASIC_RESIDUAL: f64 = 5e-12;
