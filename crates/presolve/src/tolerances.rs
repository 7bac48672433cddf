//! Every tolerance and effort limit of presolve, with its reason.

/// Two sums are equal when they differ by this share of their terms: a few thousand roundings.
pub const ROUNDING: f64 = 1e-12;

/// In postsolve, a sum that is this share of its terms is zero: a few dozen roundings.
pub const NOISE: f64 = 1e-14;

/// An updated matrix entry is zero when this share of it is left. Models are often written with
/// twelve digits, and what survives their cancellation would only spoil the scaling.
pub const CANCELLATION: f64 = 1e-10;

/// A row that misses its bound by no more than this, relative to its terms or to 1, is met.
pub const FEASIBILITY: f64 = 1e-9;

/// A term this large counts as unbounded in a sum, since taking it out again would leave noise.
pub const HUGE_TERM: f64 = 1e9;

/// A pivot is at least this share of the largest entry in its row, or of that in its column.
pub const PIVOT_THRESHOLD: f64 = 0.01;

/// A pivot is also at least this share of both, which limits how far postsolve magnifies errors.
pub const PIVOT_FLOOR: f64 = 1e-5;

/// In the search for dependent equations, a pivot is this share of the largest entry in its row.
pub const ELIMINATION_THRESHOLD: f64 = 0.1;

/// A restored answer stands when its errors are this many times the tolerance of the method.
pub const POSTSOLVE_GROWTH: f64 = 10.0;

/// The most entries by which one substitution may grow the matrix. With 10, about as many rows go as
/// in HiGHS's presolve, but neither solver is the faster for it.
pub const MAX_FILL: usize = 2;

/// The most entries that one substitution may update, per entry of its row and column.
pub const MAX_UPDATES_PER_ENTRY: usize = 4;

/// A row with more entries waits until the short ones are done, so that it is scanned less often.
pub const LONG_ROW: usize = 48;

/// A round of sweeps costs as much as several pivots and finds far less than the round before. So
/// it follows only a round that removed this many rows and columns,
pub const WORTHWHILE_GAIN: usize = 100;

/// and one in so many of them.
pub const WORTHWHILE_ONE_IN: usize = 20;

/// How many slots of the hash table are tried for each row or column.
pub const MAX_PROBES: usize = 8;

/// Presolve stops after this many operations per nonzero, row and column, so its time is linear.
pub const WORK_PER_ELEMENT: u64 = 100;

/// The search for dependent equations stops after this many operations per nonzero in them. Each one
/// that it finds earns another, up to the second number, since they tend to come in crowds.
pub const ELIMINATION_WORK_PER_ENTRY: (u64, u64) = (20, 100);

/// Entries are addressed with 32 bits, and this leaves room for the fill of one more substitution.
pub const MAX_ENTRIES: usize = 1 << 29;
