//! The thresholds of the readers and the verifier.

/// The largest primal error, dual error, gap and objective error of a verified optimum.
pub const TOLERANCE: f64 = 1e-6;

/// The largest effect of the residuals on an objective whose true error is measured as well. The
/// effect lets nothing cancel, and reaches 4e-5 for right answers of Clarabel's on NETLIB.
pub(crate) const MEASURED_EFFECT: f64 = 1e-4;

/// No residual's scale is larger, so that a timestamp or a big M excuses no more than 0.001. Right
/// answers of other solvers on NETLIB need scales of up to 100.
pub(crate) const LARGEST_SCALE: f64 = 1e3;

/// A residual's scale is at least 1, or this many times what the data around it suggest if that is
/// less. So a row or a cost in small units cannot be violated wholly.
pub(crate) const SMALL_UNITS: f64 = 1e2;

/// No scale is smaller, since data of 1e-16 are more often leftover rounding than small units.
pub(crate) const LEAST_SCALE: f64 = 1e-7;

/// The share of a sum's terms that rounding may leave. Numbers printed with 15 digits need half.
pub(crate) const ROUNDING: f64 = 1e-14;

/// Terms excuse rounding up to this many times the largest that the data back,
pub(crate) const BACKED_GROWTH: f64 = 1e2;

/// or up to this size. Nearly dependent columns need large values that nothing backs.
pub(crate) const UNBACKED_TERMS: f64 = 1e10;

/// A bound this large usually stands for infinity, and says nothing of the size of a value.
pub(crate) const FAR_BOUND: f64 = 1e10;

/// The reduced cost of a basic column may be this share of its terms, however large they are. The
/// duals are then those of the basis in a matrix whose entries are this close to the LP's. Chains
/// of rows can call for duals of 1e38, and no doubles of that size leave a smaller one.
pub(crate) const BASIC_RESIDUAL: f64 = 1e-11;

/// The passes over the matrix that may go into backing values, and into implied bounds. More would
/// only follow longer chains of rows.
pub(crate) const BACKING_PASSES: usize = 50;
pub(crate) const IMPLICATION_PASSES: usize = 4;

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

/// The least margin of a ray, over the terms that make it. Less could come of rounding the data
/// to doubles, which moves each term by up to 2.2e-16 of itself.
pub(crate) const RAY_MARGIN: f64 = 1e-15;

/// Past this many unpacked bytes, the rest is measured before any more is kept. A small archive
/// that unpacks to a vast text is thus refused without the memory that the limit would allow.
pub(crate) const KEPT_UNMEASURED: u64 = 128 << 20;

/// The most memory that a reader holds for a matrix entry, in units of that entry: two lists that
/// have just doubled, or one and the matrix that is made of it. It usually holds three.
pub(crate) const ENTRY_COPIES: u64 = 5;

/// The same for a row or a column, beside its name: bytes for its places in tables and lists, and
/// numbers. `tests/memory.rs` holds the readers to these three.
pub(crate) const ROW_BYTES: u64 = 256;
pub(crate) const ROW_NUMBERS: u64 = 8;

/// Servers and scripts sometimes compress a file twice. An archive may also unpack to itself.
pub(crate) const MOST_LAYERS: usize = 3;

/// How many lines are searched for signs of a model. It bounds the time spent on other files.
pub(crate) const OPENING_LINES: usize = 200;

/// The bytes read to tell a model: more than a block of bzip2, which yields nothing until whole.
pub(crate) const OPENING_BYTES: u64 = 1 << 20;
