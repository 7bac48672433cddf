//! Every limit and threshold of this crate. Only the first three bear on what is proved.

/// No digit of a literal may lie further than this from the decimal point. That is several times
/// the 1074 places of the smallest double, and keeps any one operation on the data brief.
pub const MOST_DECIMAL_PLACES: u32 = 5000;

/// An LP is barely infeasible if it is feasible once each bound is relaxed by 10 to minus this…
pub const RELAXATION_PLACES: usize = 7;

/// …or, if that is more, by its own size times 2 to minus this: 4 to 8 units in a double's last place.
pub const RELAXATION_BITS: usize = 50;

/// A residue passes for a fraction if the modulus has this many bits to spare. One in 2 to this
/// power does so by chance, and then fails in the equations.
pub const SPARE_BITS: usize = 32;

/// Between attempts at reconstruction, the digits grow by one over this. It balances the cost of
/// the attempts that fail against that of the digits that were not needed.
pub const LIFTING_GROWTH: usize = 6;

/// Refinement gives way to exact pivots after this many rounds in a row without a smaller violation.
pub const IDLE_ROUNDS: usize = 4;

/// A correction LP has no bound further away than this many times the largest violation. Such a
/// bound is seldom met, and would swamp the digits of the others.
pub const FARTHEST_BOUND: f64 = 1e9;

/// A correction LP's costs are cut off at this many times the largest violation. The simplex method
/// scales by the typical cost, and must still see the violation then.
pub const LARGEST_COST: f64 = 1e4;

/// A correction LP gets this many pivots, and [`PIVOTS_PER_ROW`] for each row. One that needs more
/// is going round in rounding error.
pub const CORRECTION_PIVOTS: u64 = 1000;

/// A solve from scratch seldom takes more than a quarter of this.
pub const PIVOTS_PER_ROW: u64 = 20;

/// A factorisation counts as this many pivots. In numerical trouble there is one for each pivot.
pub const PIVOTS_PER_FACTORISATION: u64 = 50;

/// After this many degenerate exact pivots in a row, Bland's rule takes over, which cannot cycle.
pub const DEGENERATE_PIVOTS: usize = 30;

/// The bytes held throughout for each nonzero: as a rational, as an integer in the matrix and twice
/// in a basis, and as a double in the simplex method's copies. Long numbers are counted on top.
pub const BYTES_PER_NONZERO: usize = 256;

/// The same for each row and column: bounds, costs and the simplex method's work vectors.
pub const BYTES_PER_VARIABLE: usize = 768;

/// The bytes of an entry of the modular factors, by row and by column, with room for growth.
pub const BYTES_PER_FACTOR_ENTRY: usize = 64;

/// The most rational vectors over all variables that are held at once.
pub const VECTORS_HELD: usize = 3;
