//! The numbers that decide what a report claims. The test of a paper's claim stands beside that
//! claim, and the limits of a layout beside the layout.

/// The error of an objective that counts as accurate; the verifier asks only for 1e-6.
pub const ACCURATE: f64 = 1e-8;
/// Resident memory grows by pages, so less than this says nothing about a solver.
pub const LEAST_MEBIBYTES: f64 = 0.1;
/// A smaller mean share of time outside every phase would be shown as 0%.
pub const LEAST_UNCHARGED: f64 = 0.005;

/// A few disturbed times are normal; more than one in this many can change the finding.
pub const BUSY_ONE_IN: usize = 10;
/// Running side by side heads the report if it changes times by more than this factor, either way.
pub const TELLING_DISTORTION: f64 = 1.1;

/// A slope over a suite from fewer points, or from sizes closer together, would be noise.
pub const FEWEST_FITTED: usize = 5;
pub const LEAST_FITTED_RANGE: f64 = 10.0;
/// So would a rank correlation of fewer instances.
pub const FEWEST_CORRELATED: usize = 10;

/// A family's fit takes the sizes within this factor of the largest solved, where fixed costs have
/// faded.
pub const FAMILY_FITTED_RANGE: f64 = 150.0;
/// Any two points lie on a line.
pub const FAMILY_FEWEST_FITTED: usize = 3;
/// Smaller values are mostly fixed costs.
pub const LEAST_FITTED_SECONDS: f64 = 1e-3;
pub const LEAST_FITTED_MEBIBYTES: f64 = 1.0;
/// Times within this factor of each other are a tie, so that noise does not change the winner.
pub const TIE: f64 = 1.1;
/// Below this, a difference in seconds is the cost of a few page faults, and a tie too.
pub const TIE_SECONDS: f64 = 1e-4;

/// An interval whose ends differ by a larger factor says nothing, and is shown as unknown.
pub const WIDEST_INTERVAL: f64 = 1e3;
/// Work explains a change of time only if it accounts for this share of its logarithm.
pub const LEAST_EXPLAINED: f64 = 1.0 / 3.0;
