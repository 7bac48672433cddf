//! The thresholds of the KKT layer and of the tuned method, with their reasons.

// The equality form.

/// A scaled bound this large usually stands for infinity, so no variable is shifted to it.
pub const FAR_BOUND: f64 = 1e6;

// The KKT layer.

/// A pivot is enlarged by this share of what was subtracted from it, a few rounding errors, so that
/// the pivot of a dependent row is small and positive rather than noise.
pub const DIAGONAL_SHIFT: f64 = 1e-15;

/// A factorisation that overflows is tried this often, with a shift this much larger each time.
pub const FACTOR_ATTEMPTS: usize = 4;
pub const SHIFT_GROWTH: f64 = 1e4;

/// The least size of a pivot that comes before its neighbours of the other sign. About the square
/// root of the rounding error, it balances the error of the change against the swamping it averts.
pub const EARLY_PIVOT: f64 = 1e-8;

/// A row with a single neighbour needs only this share of that, to keep noise out of its unknown.
pub const LONE_PIVOT_SHARE: f64 = 1e-6;

/// A pivot of the wrong sign, or too small to invert, is replaced by a huge one. That sets its
/// unknown to zero and keeps its noise out of later pivots.
pub const SMALLEST_PIVOT: f64 = 1e-150;
pub const DROPPED_PIVOT: f64 = 1e100;

/// A factorisation in twice the precision is some fifty times slower than a supernodal one, so it
/// is tried only up to this many multiply-adds.
pub const MOST_PRECISE_WORK: f64 = 2e8;

/// Refinement ends after this many steps, or once steps leave more than this share of the residual.
pub const MAX_REFINEMENTS: usize = 10;
pub const REFINEMENT_GAIN: f64 = 0.7;

// Newton directions. Regularisations are relative to the size of `y` over that of `x`.

/// The safeguards of one run of the method.
pub struct Attempt {
    /// Whether to scale by geometric means, which undoes wild units but is misled by tiny entries.
    pub is_geometric: bool,
    /// The `ρ` of every column. Too little loses `1/ρ` times the rounding error in the primal
    /// equations; too much slows a column that has far to go.
    pub regularisation: f64,
    /// The `δ` of every row, which gives empty and inconsistent equations a direction.
    pub dual_regularisation: f64,
    /// The range of what stands in for [`EARLY_PIVOT`] at rows. It starts at the lower end.
    pub row_pivots: (f64, f64),
    /// What stands in for it at columns.
    pub column_pivot: f64,
    /// Whether to take the equal steps of the theory, with residuals that fall no faster than `μ`.
    pub is_cautious: bool,
    /// Whether to start on the scale of the far caps, in case the optimum is out there.
    pub starts_far: bool,
    /// Whether to factor in twice the precision.
    pub is_precise: bool,
}

const USUAL: Attempt = Attempt {
    is_geometric: false,
    regularisation: 1e-12,
    dual_regularisation: 1e-14,
    row_pivots: (1e-10, 1e-6),
    column_pivot: EARLY_PIVOT,
    is_cautious: false,
    starts_far: false,
    is_precise: false,
};

/// With twice the digits in the factors, the regularisation can be next to none.
pub const PRECISE: Attempt = Attempt {
    is_precise: true,
    is_geometric: true,
    regularisation: 1e-26,
    dual_regularisation: 1e-24,
    row_pivots: (1e-16, 1e-16),
    column_pivot: 1e-16,
    is_cautious: true,
    ..USUAL
};

/// The first suits nearly every LP. As no `ρ` suits all, the others err to either side, and each
/// drops another of its assumptions.
pub const ATTEMPTS: [Attempt; 5] = [
    USUAL,
    Attempt { regularisation: 1e-10, row_pivots: (1e-8, 1e-5), is_cautious: true, ..USUAL },
    Attempt {
        is_geometric: true,
        regularisation: 1e-15,
        row_pivots: (1e-11, 1e-11),
        is_cautious: true,
        ..USUAL
    },
    PRECISE,
    Attempt { starts_far: true, regularisation: 1e-14, row_pivots: (1e-10, 1e-10), ..USUAL },
];

/// The least pivot of early rows changes by at most this factor an iteration.
pub const PIVOT_CHANGE: f64 = 30.0;

/// A free column's `ρ` also has this share of the `z/x` that it would have with a bound at zero.
pub const FREE_CURVATURE: f64 = 1e-4;

/// Near a ray the KKT system is singular along it, so `δ` is then raised to this share of the
/// row's diagonal, where the factors can resolve it.
pub const RAY_REGULARISATION: f64 = 1e-15;

/// A KKT solve may miss by this share of the iterate's residual, by this share of its relative
/// gap, or by this floor, whichever is most.
pub const SOLVE_SHARE: f64 = 1e-2;
pub const SOLVE_GAP_SHARE: f64 = 1e-7;
pub const SOLVE_FLOOR: f64 = 1e-14;

// Progress.

/// Rays are looked for once `κ/τ` is this many times its least value.
pub const RAY_SIGNAL: f64 = 100.0;

/// An iterate is measured on the LP itself once its own relative gap is this small.
pub const GAP_WORTH_TESTING: f64 = 1e-6;

/// A run has stalled when `μ` has not fallen by this share in this many iterations.
pub const LEAST_PROGRESS: f64 = 0.1;
pub const IDLE_ITERATIONS: u32 = 20;

/// A run also ends when `μ` is down to this share of its first value, or after this many iterations.
/// An optimum 1e20 times the size of the data takes the square of that, and more.
pub const EXHAUSTED_MU: f64 = 1e-70;
pub const MAX_ITERATIONS: u32 = 600;

/// An acceptable iterate is the answer if this many more bring no better one.
pub const POLISHING_ITERATIONS: u32 = 4;

/// An iterate within the tolerance gets this many more, to bring its residuals lower still.
pub const SETTLING_ITERATIONS: u32 = 3;
