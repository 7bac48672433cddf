//! Every threshold of this crate, with its reason. They apply to the scaled LP.

// The factors.

/// A computed entry no larger than this is rounding error, and is dropped to keep vectors sparse.
pub const NEGLIGIBLE: f64 = 1e-14;

/// A basis whose elimination offers no larger pivot is singular.
pub const SINGULAR_PIVOT: f64 = 1e-11;

/// The least share of its column's largest entry that an LU pivot may have. The customary 0.1
/// bounds the growth of entries and leaves Markowitz's rule room to avoid fill.
pub const MARKOWITZ_THRESHOLD: f64 = 0.1;

/// Trouble with fresh factors raises the threshold up to this, which is nearly partial pivoting.
pub const STRICTEST_MARKOWITZ_THRESHOLD: f64 = 0.9;

/// Each time, it is multiplied by this, so that two steps reach the limit.
pub const MARKOWITZ_GROWTH: f64 = 3.0;

/// Markowitz's search settles for the best pivot in this many rows and columns, as Zlatev proposed.
pub const LINES_SEARCHED: usize = 4;

/// From this share of nonzeros on, index bookkeeping costs more than the zeros that it avoids.
pub const DENSE_SHARE: f64 = 0.6;

/// Room in each row of `U` for entries from updates, before the row has to move.
pub const SPARE_ROOM: u32 = 2;

/// The weight of the last solve in the expected density.
pub const RECENCY: f64 = 0.1;

/// The measured costs, in entries of a sparse solve, of each nonzero that a sparse solve visits,
/// and of each row and entry in a dense one.
pub const SPARSE_VISIT_COST: f64 = 20.0;
pub const DENSE_COST: f64 = 1.8;

/// A slot with this many entries in `L` and `U` repays a loop of its own in a dense solve.
pub const LONG_COLUMN: usize = 16;

/// A sweep's search for marks costs one operation for so many rows.
pub const ROWS_PER_SCAN: usize = 64;

/// A factorisation's scattered operations take about this many times as long as those of a solve.
pub const FACTOR_WORK_WEIGHT: u64 = 2;

/// The factors have room for this many updates, and one more for so many rows, up to a limit. The
/// cost of the updates usually calls for fresh factors sooner.
pub const LEAST_UPDATES: usize = 100;
pub const ROWS_PER_UPDATE: usize = 8;
pub const MOST_UPDATES: usize = 4000;

// Pivots.

/// A pivot row that takes an operation for every so many variables is summed without marks. A pass
/// over it then takes the second number of entries in the time of one packed entry.
pub const VARIABLES_PER_DENSE_OPERATION: usize = 3;
pub const DENSE_ENTRIES_PER_OPERATION: usize = 4;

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

/// A variable whose weight turns out this many times too small has to wait its turn again.
pub const WEIGHT_ERROR: f64 = 2.0;

// The sketch.

/// With fewer rows the exact weights are cheap, and such an LP often turns dense, where they are free.
pub const LEAST_SKETCHED_ROWS: usize = 1000;

/// The sketch takes over once so many pivots would have cost this share with it. The rest of the
/// saving pays for the pivots that its rougher weights add.
pub const SKETCH_TRIAL: u32 = 100;
pub const SKETCH_SHARE: f64 = 0.8;

/// The costs, in entries of a sparse solve, that both ways have: of each nonzero in the row of `B⁻¹`, of
/// each in the pivot row and column, and of a pivot as such. The sketch adds the last for the column.
pub const INVERSE_ROW_COST: usize = 30;
pub const ENTRY_COST: usize = 10;
pub const PIVOT_COST: usize = 1000;
pub const SKETCH_COST: usize = 8;

/// The share of a weight that outlasts a new draw of the sketch.
pub const SKETCH_MEMORY: f64 = 0.5;

/// The sketch's single precision holds no larger weight.
pub const LARGEST_SKETCHED_WEIGHT: f64 = 1e30;

/// A row with more slack may be dormant. Leaving out the tight ones too costs more pivots than it saves.
pub const DORMANT_SLACK: f64 = 1e-6;

// The start.

/// The dual must have this many times fewer rows, to pay for its conversion and its longer rows.
pub const DUAL_LEAST_GAIN: usize = 4;

/// With fewer rows than this, either way is quick.
pub const DUAL_LEAST_ROWS: usize = 200;

/// Costs are scaled so that the small ones are about 1, but the largest to no more than 2 to this
/// power, which keeps its rounding error below the feasibility tolerance.
pub const LARGEST_COST_EXPONENT: u16 = 24;

/// The least share of its column's largest entry that a pivot of the crash basis may have.
pub const CRASH_PIVOT_SHARE: f64 = 0.1;

/// The crash stops lengthening a chain of pivots whose row of `B⁻¹` has this squared norm. Longer
/// chains, as in a power network, cost more pivots than they save.
pub const LARGEST_CRASH_WEIGHT: f64 = 1e4;

/// An implied bound is widened by this share and by this much, far more than any tolerance.
pub const IMPLIED_MARGIN: f64 = 0.01;

/// Implied bounds imply others, but later rounds than these save less than they cost.
pub const IMPLIED_ROUNDS: usize = 3;

// The perturbation.

/// Each step multiplies μ by this.
pub const MU_STEP: f64 = 0.1;

/// After this many steps the sides are only handing rounding error back and forth.
pub const MOST_MU_STEPS: u32 = 50;

/// The unit of the costs' side, beside small costs of about 1. That of the bounds' side is their
/// largest violation. So unequal a balance sets the costs nearly right in the first step, and the
/// dual pivots, which are the cheaper kind, then make progress on nearly the true problem.
pub const COST_UNIT: f64 = 1e-3;

/// For the same reason the first turn widens the bounds by this many units: the primal pivots then
/// aim at the costs' breakpoints alone, and hardly feel the true bounds.
pub const FIRST_WIDENING: f64 = 100.0;

/// After that, a variable that is not in violation gets this share of its side's perturbation.
/// Giving it all would let one side's pivots undo much of the other's progress.
pub const ROOM_SHARE: f64 = 0.1;

/// A variable in violation gets this share of it again as room.
pub const VIOLATION_SPARE: f64 = 0.5;

/// The room that a perturbation gives each basic variable whatever μ is, relative to its value. It
/// is ten times the usual feasibility tolerance, so that the ratio tests see no ties.
pub const BOUND_JITTER: f64 = 1e-6;

/// The same for each reduced cost, relative to its cost. Dual degeneracy is the commoner kind, so
/// it is larger; any larger, and the pivots that undo it outnumber those that it saves.
pub const COST_JITTER: f64 = 1e-5;

/// A larger cost gets no more jitter than this one. Large costs are often penalties that cancel,
/// and their jitter would drown the small ones.
pub const LARGEST_JITTERED_COST: f64 = 100.0;

/// Near the end the jitter is divided by this in each step, which keeps pace with μ.
pub const JITTER_FALL: f64 = 10.0;

// Sifting.

/// A sifting takes about this many operations for each entry of the LP.
pub const SIFTING_COST: u64 = 4;

/// It starts if pivot rows take this many operations for each row, which is more than the solves do.
pub const SIFTING_GAIN: u64 = 8;

/// A shortlist's quota for each row is at most one in so many of the LP's columns for each row.
pub const SIFTED_WIDTH: usize = 5;

/// A shortlist is on trial for at least this many pivots. As each miss may cost several primal pivots
/// with whole rows, it fails with this many misses a pivot.
pub const LEAST_TRIAL: u64 = 50;
pub const MISSES_PER_PIVOT: f64 = 0.05;

/// A quota that a failure has doubled is halved again after this many pivots without a miss.
pub const CLEAN_PIVOTS: u64 = 200;

/// A list is renewed once the pivot rows have cost this many times as much as that does.
pub const PRICING_PER_SIFTING: u64 = 2;

// Crossover.

/// The units of distances and reduced costs are estimated this often, each time from the last partition.
pub const BALANCING_ROUNDS: usize = 2;

/// A column with no larger pivot is left out of the first basis. It costs one push, and a nearly
/// singular basis would spoil them all.
pub const FIRST_BASIS_PIVOT: f64 = 1e-5;

/// The columns of the first basis choose among this many rows for each: those with the largest duals.
pub const ROWS_PER_FIRST_COLUMN: usize = 4;

/// A push takes no smaller pivot, and what it then steps past is left to the clean-up. Energy models
/// have true entries of 1e-5 after scaling, and stepping past those costs thousands of pivots.
pub const PUSH_PIVOT: f64 = 1e-7;

/// How far a push lets each limit give, for the sake of a larger pivot.
pub const PUSH_GIVE: f64 = 1e-8;

// Stalls and termination.

/// After this many degenerate steps in a row, and one more for so many rows, the method has stalled.
pub const STALL_STEPS: usize = 100;
pub const ROWS_PER_STALL_STEP: usize = 10;

/// After this many pivots in a row that leave μ where it is, the textbook method perturbs afresh.
pub const TEXTBOOK_STALL: u32 = 200;

/// After this many new perturbations in a row without a pivot, smaller pivots are allowed.
pub const MOST_REDRAWS: u32 = 5;

/// With a margin below this share of its terms, an LP may be feasible within the tolerances. So the
/// method looks for an optimum or a better ray before it calls the LP infeasible.
pub const CLEAR_MARGIN: f64 = 1e-6;

/// Fresh values seldom overturn an optimum more than twice, unless the basis is so ill-conditioned
/// that their rounding exceeds the feasibility tolerance. The method would then cycle.
pub const MOST_UNCONFIRMED_OPTIMA: u32 = 4;

/// A *setback* is a claim of optimality that fails its check. The method settles for an
/// acceptable answer, or a doubtful ray, after this many.
pub const PATIENCE: u32 = 2;

/// On a small LP it tries this often for a settled answer.
pub const SETTLING_SETBACKS: u32 = 5;

/// It gives up after this many, by when every tolerance is at its limit.
pub const MOST_SETBACKS: u32 = 10;

/// A setback divides the least pivot, or the feasibility tolerance, by this. Three bring either from
/// its default to its limit.
pub const PIVOT_RELAXATION: f64 = 100.0;
pub const FEASIBILITY_TIGHTENING: f64 = 50.0;

/// A claim that has failed its check gets this many steps, and one for every row, to be put right.
/// At tight tolerances, rounding error could otherwise keep the method pivoting for ever.
pub const REPAIR_STEPS: usize = 1000;

/// No solve that is making progress takes this many iterations for each variable.
pub const MOST_ITERATIONS_PER_VARIABLE: u64 = 200;

/// A pivot counts as degenerate if a slack on the scaled LP is no larger: well above rounding, and
/// well below the perturbation.
pub const DEGENERATE_STEP: f64 = 1e-9;
/// The statistics sample one pivot fewer after each this many, so a short solve is seen whole.
pub const PIVOTS_PER_STRIDE: u64 = 16;
/// A sample costs a small part of a pivot, so at one in this many it is lost in the noise.
pub const LONGEST_STRIDE: u64 = 64;
