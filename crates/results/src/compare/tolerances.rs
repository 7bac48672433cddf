//! The constants of a comparison. Spreads and allowances are natural logarithms of ratios.

/// The chance that any solver's interval misses the truth, and likewise any instance's. It is well
/// below the 5% of false alarms that a verdict may have, since a verdict rests on two levels and
/// two signals, and is looked at many times while the samples come in.
pub const FALSE_ALARM_RATE: f64 = 0.01;

/// Degrees of freedom beyond this count as this, which widens an interval by under 2%.
pub const MOST_FREEDOM: usize = 300;

/// The share of time ratios that is dropped at each end, as an interruption can make any of them.
pub const TRIMMED_SHARE: f64 = 0.2;

/// The noise floor counts as this many samples of an instance's own spread, so that a few samples
/// which agree by chance show nothing.
pub const FLOOR_WEIGHT: f64 = 4.0;

/// With fewer seeds than this, luck cannot be measured and is assumed.
pub const SEEDS_TO_MEASURE_LUCK: usize = 3;
/// The assumed spread of the ratio of two paths, each of which is some 15% off the mean.
pub const ASSUMED_LUCK: f64 = 0.2;
/// The degrees of freedom of that assumption: few enough to allow for luck's long tails.
pub const ASSUMED_LUCK_FREEDOM: f64 = 20.0;
/// The least spread where the iterations differ. A tiny LP has few paths, so several seeds can
/// give the very same ratio by chance.
pub const LEAST_LUCK: f64 = 0.05;

/// Seconds by which two builds of the same code may differ, through page faults alone.
pub const LAYOUT_SECONDS: f64 = 20e-6;

/// With fewer pairs than this, an interrupted run cannot be told from a slow one.
pub const PAIRS_TO_SEE_INTERRUPTIONS: usize = 3;
/// What is then allowed for one: twice the time.
pub const INTERRUPTION: f64 = std::f64::consts::LN_2;

/// How far a machine's speed may move between two runs that did not take turns. Where no sample
/// shows this, the intervals of times are widened by it.
pub const SOLVER_DRIFT: f64 = 0.05;
/// The same for one instance, whose repeats all fall within one slow or fast spell.
pub const CASE_DRIFT: f64 = 0.35;

/// The drift that the calibration workload may miss throughout a run, such as that of the memory,
/// or feign, as its code lies elsewhere in another binary.
pub const UNSEEN_SOLVER_DRIFT: f64 = 0.02;
/// The same for one instance, which may lean on the memory more than the others do.
pub const UNSEEN_CASE_DRIFT: f64 = 0.05;
/// A solver that computes may react to the machine by this share more or less than the workload.
pub const SENSITIVITY_DOUBT: f64 = 0.4;
/// Times that follow the machine scatter at least this share as much as the workload's. It is far
/// below 1, as a long solve averages over the spells that the workload meets one at a time.
pub const STEADIEST_FOLLOWER: f64 = 0.15;
/// Fewer pairs than this may agree that well by chance.
pub const PAIRS_TO_SEE_STEADINESS: usize = 5;
/// With fewer instances than this, the spread among them says little.
pub const INSTANCES_TO_MEASURE_SPREAD: usize = 5;

/// A solve that took more than this share of the time limit may overrun it through noise or luck.
pub const NEAR_LIMIT: f64 = 0.5;

/// Shorter times are taken as this, so that every ratio exists.
pub const LEAST_SECONDS: f64 = 1e-6;
