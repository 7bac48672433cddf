//! The thresholds of the readers and the verifier.

/// The largest primal error, dual error, gap and objective error of a verified optimum.
pub const TOLERANCE: f64 = 1e-6;

/// In a file, a bound or right-hand side of this size or more is infinite.
pub(crate) const INFINITE_BOUND: f64 = 1e20;

/// A ray is tried without its entries below each of these shares of its largest, in turn. The first
/// only keeps products from underflowing. An entry above the last is never taken for noise.
pub(crate) const RAY_NOISE: [f64; 12] =
    [1e-100, 1e-16, 1e-15, 1e-14, 1e-13, 1e-12, 1e-11, 1e-10, 1e-9, 1e-8, 1e-7, 1e-6];

/// The largest violation in a ray, over the terms that make it: an accepted ray is exact for a
/// matrix whose entries differ from the LP's by no more than this share of themselves.
pub(crate) const RAY_VIOLATION: f64 = 1e-8;

/// A violation below this, for a ray of unit length and coefficients of size 1, is the rounding of
/// the ray's large entries. Its small entries cannot be more accurate than that, so such a
/// violation may reach [`TOLERANCE`] of its own terms.
pub(crate) const RAY_ROUNDING: f64 = 1e-12;

/// A ray's margin must outweigh its violations even at points this many times larger than the data
/// suggest.
pub(crate) const RAY_REACH: f64 = 1e3;

/// The least margin of a ray, over the terms that make it. Less could come of rounding the data.
pub(crate) const RAY_MARGIN: f64 = 1e-11;

/// At the feasible point of an unbounded LP, a row's terms count for at most this many times the
/// LP's largest bound. Otherwise any point would pass once moved far enough along the ray.
pub(crate) const POINT_REACH: f64 = 1e3;
