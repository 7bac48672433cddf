//! Whether one revision of the solvers is wrong or slower than another, and why.
//!
//! A [`Comparison`] is a function of two [`Results`](crate::Results) and a threshold, so a verdict
//! can be made again from the saved samples.
//!
//! # Signals
//!
//! *Time* is wall time less the wait for a processor, which Linux reports. Other processes hardly
//! disturb it, and unlike CPU time it sees a solver that sleeps. *Work* is the solver's own exact
//! count. *Instructions* are shown where the machine counts them, and do not enter the verdict.
//!
//! # Lost answers
//!
//! An answer is lost if the head has no verified answer on a seed where the base has one. Two
//! losses make the verdict only inconclusive. One is a time limit of which the base needed over
//! half. The other is a failure on a permuted LP, where the base fails on as many other seeds.
//!
//! # Intervals
//!
//! An LP's ratio is the mean of the logarithms of its rounds' ratios, with Student's interval.
//! Times are trimmed at each end, and take the winsorised variance. Where the sides' paths differ,
//! each seed is one sample. Running the base twice measures the machine's noise, and a smaller
//! spread is drawn up towards it.
//!
//! A solver's ratio is the geometric mean over its LPs, with Satterthwaite's degrees of freedom. It
//! speaks of these LPs and not of others. By Bonferroni's correction, the intervals of all solvers
//! hold together, and so do those of all LPs. `tolerances.rs` has the constants. Those for drift
//! and for unmeasured luck are assumptions.
//!
//! # Drift
//!
//! Saved runs did not take turns. If both timed one [calibration workload](crate::Calibration) on
//! one machine, each pair's ratio is divided by the workload's, raised to the solver's
//! *sensitivity*. That is known only as a range: about the share of the time that the solver spent
//! computing, from 0 up where that share is unknown, and near 0 if the solver's times stay put while
//! the workload's scatter. The middle of the range corrects, and half its width times the drift
//! is the correction's error. For a solver that adds to the variance, and for an LP to the interval.
//!
//! What the correction leaves unexplained shows as scatter among the LPs. A solver's variance is at
//! least that of this scatter. An LP's interval is widened by the scatter's reach and by the worst
//! disagreement of two repeats, but by no more than is assumed without the workload.

mod case;
mod cause;
mod change;
mod comparison;
mod differences;
mod drift;
mod estimate;
mod marks;
mod pairing;
mod solver;
mod tolerances;

pub use case::{Case, Loss};
pub use cause::Cause;
pub use change::Change;
pub use comparison::{Comparison, Verdict};
pub use drift::Drift;
pub use estimate::Ratio;
pub use marks::{FirstDivergence, Mark, mark_interleaved, mark_revision};
pub use pairing::Solve;
pub use solver::{Noise, SolverComparison};
pub use tolerances::FALSE_ALARM_RATE;
