//! Every numerical threshold of this crate. They apply to the scaled LP unless they say otherwise.

/// A computed entry no larger than this is rounding error, and is dropped to keep vectors sparse.
pub const NEGLIGIBLE: f64 = 1e-14;

/// A basis whose elimination offers no larger pivot is singular.
pub const SINGULAR_PIVOT: f64 = 1e-11;

/// The least share of its column's largest entry that an LU pivot may have. The customary 0.1
/// bounds the growth of entries and leaves Markowitz's rule room to avoid fill.
pub const MARKOWITZ_THRESHOLD: f64 = 0.1;

/// Trouble with fresh factors raises the threshold up to this, which is nearly partial pivoting.
pub const STRICTEST_MARKOWITZ_THRESHOLD: f64 = 0.9;

/// The *feasibility tolerance*, by which a bound or the sign of a reduced cost may be violated, is
/// this many times the stopping tolerance. By default that is far above an ordinary basis's rounding.
pub const FEASIBILITY_PER_TOLERANCE: f64 = 10.0;

/// It is no looser than this, or it would take real pivots for ties.
pub const LOOSEST_FEASIBILITY: f64 = 1e-2;

/// Scaling can make it too loose for the original LP. It is then tightened, but not below this,
/// where the method would chase rounding error.
pub const TIGHTEST_FEASIBILITY: f64 = 1e-12;

/// A bound beyond this is more often a stand-in for infinity than a limit. A variable that was put
/// there would swamp the digits of all others, so it goes there only if a ratio test sends it.
pub const FAR_BOUND: f64 = 1e8;

/// The ratio tests take a smaller entry for zero.
pub const ZERO_IN_RATIO_TEST: f64 = 1e-9;

/// A smaller pivot would spoil the basis, so the method first tries every other blocked variable.
pub const SMALL_PIVOT: f64 = 1e-6;

/// The long-step ratio test takes a shorter step rather than a pivot below this share of one that
/// it has passed.
pub const LONG_STEP_PIVOT_SHARE: f64 = 0.1;

/// The pivot is computed twice, in its row and in its column. If the two differ by more than this
/// share, the updates have drifted.
pub const PIVOT_DRIFT: f64 = 1e-7;

/// If they differ by more than this share with fresh factors, the pivot is rounding error.
pub const PIVOT_NOISE: f64 = 1e-3;

/// Cancellation can take an updated steepest-edge weight to zero, which would make its variable
/// look infinitely urgent.
pub const LEAST_WEIGHT: f64 = 1e-4;

/// With a margin below this share of its terms, an LP may be feasible within the tolerances, so the method looks
/// for an optimum or a better ray before it calls the LP infeasible.
pub const CLEAR_MARGIN: f64 = 1e-6;

/// The least share of its column's largest entry that a pivot of the crash basis may have.
pub const CRASH_PIVOT_SHARE: f64 = 0.1;

/// The crash stops lengthening a chain of pivots whose row of `B⁻¹` has this squared norm.
pub const LARGEST_CRASH_WEIGHT: f64 = 1e8;

/// The room that a perturbation gives each basic variable whatever μ is, relative to its value. It
/// is ten times the usual feasibility tolerance, so that the ratio tests see no ties.
pub const BOUND_JITTER: f64 = 1e-6;

/// The same for each reduced cost, relative to its cost. Dual degeneracy is the commoner kind, so
/// it is larger; any larger, and the pivots that undo it outnumber those that it saves.
pub const COST_JITTER: f64 = 1e-5;

/// A larger cost gets no more jitter than this one. Large costs are often penalties that cancel,
/// and their jitter would drown the small ones.
pub const LARGEST_JITTERED_COST: f64 = 100.0;

/// Costs are scaled so that the small ones are about 1, but the largest to no more than 2 to this
/// power, which keeps its rounding error below the feasibility tolerance.
pub const LARGEST_COST_EXPONENT: u16 = 24;
