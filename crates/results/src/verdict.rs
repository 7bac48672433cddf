//! Whether a published claim holds: a figure's interval against the values that the claim allows.

use statrs::distribution::{Beta, ContinuousCDF};

use crate::Results;
use crate::interval::{Interval, LEVEL};
use crate::study::Outcome;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Holds,
    DoesNotHold,
    Undecided,
}

/// The values of a figure at which a claim is true, the ends included.
#[derive(Clone, Copy, Debug)]
pub struct Allowed {
    least: f64,
    most: f64,
}

impl Allowed {
    pub const fn at_least(least: f64) -> Self {
        Allowed { least, most: f64::INFINITY }
    }

    pub const fn at_most(most: f64) -> Self {
        Allowed { least: f64::NEG_INFINITY, most }
    }

    pub const fn below(bound: f64) -> Self {
        Allowed::at_most(bound.next_down())
    }

    /// Ratios within this factor of 1, either way.
    pub const fn within(factor: f64) -> Self {
        Allowed { least: 1.0 / factor, most: factor }
    }

    pub fn contains(self, value: f64) -> bool {
        (self.least..=self.most).contains(&value)
    }

    /// Only the whole interval decides, and without one nothing does.
    pub fn judge(self, interval: Option<Interval>) -> Verdict {
        match interval {
            Some(Interval { low, high, .. }) if self.contains(low) && self.contains(high) => {
                Verdict::Holds
            }
            Some(Interval { low, high, .. }) if high < self.least || low > self.most => {
                Verdict::DoesNotHold
            }
            _ => Verdict::Undecided,
        }
    }
}

impl Verdict {
    /// For a figure that is the same in every run, and so leaves no doubt.
    pub fn exact(is_true: bool) -> Self {
        if is_true { Verdict::Holds } else { Verdict::DoesNotHold }
    }
}

/// The share `count / all`, with the exact interval of Clopper and Pearson.
pub fn share(count: usize, all: usize) -> Option<Interval> {
    let (yes, no, tail) = (count as f64, all.checked_sub(count)? as f64, (1.0 - LEVEL) / 2.0);
    let quantile = |a, b, p| Some(Beta::new(a, b).ok()?.inverse_cdf(p));
    (all > 0).then(|| Interval {
        estimate: yes / all as f64,
        low: quantile(yes, no + 1.0, tail).unwrap_or(0.0),
        high: quantile(yes + 1.0, no, 1.0 - tail).unwrap_or(1.0),
    })
}

/// The ratio of two best times, and how far the clock's noise could move it.
///
/// Where both solves were repeated, the ends are the least and greatest ratio of any two repeats.
/// Otherwise the noise is the most that any solve of the run changed when it was run again alone.
pub fn ratio_of_times(results: &Results, over: Outcome, under: Outcome) -> Option<Interval> {
    let (top, bottom) = (over.seconds()?, under.seconds()?);
    let estimate = top / bottom;
    let (down, up) = if over.repeats.min(under.repeats) > 1 {
        (under.slowest_seconds / bottom, over.slowest_seconds / top)
    } else {
        let noise = largest_change_of_a_rerun(results)?;
        (noise, noise)
    };
    Some(Interval { estimate, low: estimate / down.max(1.0), high: estimate * up.max(1.0) })
}

fn largest_change_of_a_rerun(results: &Results) -> Option<f64> {
    let parts = [&results.environment].into_iter().chain(&results.environment.merged);
    let changes = parts.flat_map(|part| &part.alone).filter_map(|rerun| {
        let times = || rerun.beside.iter().chain(&rerun.alone).copied();
        let change = times().reduce(f64::max)? / times().reduce(f64::min)?;
        (times().count() > 1 && change.is_finite()).then_some(change)
    });
    changes.reduce(f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_whole_interval_decides() {
        let judge =
            |low, high| Allowed::within(2.0).judge(Some(Interval { estimate: low, low, high }));
        assert_eq!(judge(0.5, 2.0), Verdict::Holds);
        assert_eq!([judge(0.1, 0.4), judge(2.1, 3.0)], [Verdict::DoesNotHold; 2]);
        assert_eq!([judge(0.4, 1.0), judge(1.0, 2.1), judge(0.1, 9.0)], [Verdict::Undecided; 3]);
        assert_eq!(Allowed::at_least(0.0).judge(None), Verdict::Undecided);
        assert!(!Allowed::below(1.0).contains(1.0));
    }

    #[test]
    fn the_ends_of_a_share_leave_the_binomial_tails() {
        // All of n succeed with probability pⁿ, and at least one of n with 1 − (1 − p)ⁿ.
        let (all, one) = (share(10, 10).unwrap(), share(1, 10).unwrap());
        assert!((all.low.powi(10) - 0.025).abs() < 1e-4 && all.high == 1.0);
        assert!((1.0 - (1.0 - one.low).powi(10) - 0.025).abs() < 1e-3);
        assert!((share(0, 10).unwrap().high - (1.0 - all.low)).abs() < 1e-4);
        assert_eq!(share(0, 0), None);
    }
}
