//! The two ratio tests. Each keeps the perturbed dictionary optimal on the side that is not blocked.
//!
//! Both are Harris's two-pass test: the first pass finds how long the step may be if every limit
//! gives a little, and the second takes the largest pivot among the limits met by then.

use lpbench_numerics::Side;
use lpbench_numerics::dense::larger;
use lpbench_numerics::simd::vectorised;
use lpbench_numerics::sparse::Entry;

use crate::dictionary::Dictionary;
use crate::marks::{WORD, marked, marks_where};
use crate::tolerances::{BOUND_JITTER, LONG_STEP_PIVOT_SHARE};

/// A variable whose `slack` a step uses up at some `rate`. Rounding may have left it below zero.
#[derive(Clone, Copy, Debug)]
pub struct Blocker {
    pub index: usize,
    pub rate: f64,
    pub slack: f64,
}

/// Harris's test in its plain form: what blocks a step of length `full`, if each slack may `give` a
/// little and rates up to `zero` count for nothing.
pub fn harris(
    candidates: impl Iterator<Item = Blocker> + Clone,
    full: f64,
    zero: f64,
    give: f64,
) -> Option<Blocker> {
    let limits = candidates.filter(|limit| limit.rate > zero);
    let reach = |limit: Blocker| (limit.slack.max(0.0) + give) / limit.rate;
    let longest = limits.clone().map(reach).reduce(f64::min).filter(|&longest| longest < full)?;
    let tied = limits.filter(|limit| limit.slack / limit.rate <= longest);
    tied.max_by(|a, b| a.rate.total_cmp(&b.rate))
}

/// What stops a variable that enters.
#[derive(Clone, Copy, Debug)]
pub enum Stop {
    OwnBound,
    /// The variable at this position meets its bound on this side.
    Basic(usize, Side),
}

/// A variable that limits the step.
#[derive(Clone, Copy, Debug)]
struct Limit {
    index: u32,
    /// How fast the step uses up its slack: the size of the pivot that it offers.
    rate: f64,
    ratio: f64,
}

/// A bound on the dual step. Any batch of limits whose flips could make up the `violation` between
/// them gives one, which rules out most of the row at a glance.
struct StepCap {
    violation: f64,
    longest: f64,
    batch_reach: f64,
    batch_step: f64,
}

impl StepCap {
    /// Notes a limit that is met at this `step`, and whose flip would make up this much.
    #[inline]
    fn note(&mut self, reach: f64, step: f64) {
        if reach >= self.violation {
            self.longest = self.longest.min(step);
            return;
        }
        (self.batch_reach, self.batch_step) = (self.batch_reach + reach, self.batch_step.max(step));
        if self.batch_reach >= self.violation {
            self.longest = self.longest.min(self.batch_step);
            (self.batch_reach, self.batch_step) = (0.0, 0.0);
        }
    }
}

/// The buffers of the ratio tests.
#[derive(Debug)]
pub struct RatioTest {
    /// Entries no larger than this count as zero.
    zero: f64,
    /// How far the first pass lets each limit give. More than the jitter would let pivots cycle.
    give: f64,
    limits: Vec<Limit>,
    /// The variables that the last dual ratio test stepped past, which must change bounds.
    pub flips: Vec<u32>,
}

impl RatioTest {
    pub fn new(tolerance: f64, zero: f64) -> Self {
        RatioTest {
            zero,
            give: tolerance.min(BOUND_JITTER / 10.0) / 2.0,
            limits: Vec::with_capacity(64),
            flips: Vec::new(),
        }
    }

    /// What stops variable `j`, whose column has been computed. `None` if nothing does.
    pub fn primal(&mut self, dictionary: &mut Dictionary<'_>, j: usize) -> Option<Stop> {
        let direction = dictionary.direction[j];
        let far_bound = dictionary.form.bound(j, Side::towards(direction));
        let width = (far_bound - dictionary.value[j]).abs();
        let mut longest = width;
        self.limits.clear();
        for entry in dictionary.column.iter() {
            let basic = &dictionary.basics[entry.index()];
            let (fall, rate) = (direction * entry.value, entry.value.abs());
            let slack =
                [basic.upper - basic.value, basic.value - basic.lower][usize::from(fall > 0.0)];
            if slack < longest * rate && rate > self.zero {
                let slack = slack.max(0.0);
                longest = longest.min((slack + self.give) / rate);
                self.limits.push(Limit { index: entry.index() as u32, rate, ratio: slack / rate });
            }
        }
        dictionary.work += 2 * dictionary.column.len() as u64;
        if longest == width {
            return width.is_finite().then_some(Stop::OwnBound);
        }
        let met = self.limits.iter().filter(|limit| limit.ratio <= longest);
        let position = met.max_by(|a, b| a.rate.total_cmp(&b.rate))?.index as usize;
        let element = dictionary.column.value_at(position);
        Some(Stop::Basic(position, Side::towards(-direction * element)))
    }

    /// The pivot row's entry for the variable that replaces the one at `position`, whose row has
    /// been computed. `None` if no variable can bring it back to its bound.
    ///
    /// This is the long-step test: the step passes variables with two bounds, which then flip, for
    /// as long as flipping them leaves the basic variable outside its bounds.
    pub fn dual(&mut self, dictionary: &mut Dictionary<'_>, position: usize) -> Option<Entry> {
        let basic = dictionary.basics[position];
        let (outward, violation) = (basic.violated_side().outward(), basic.violation());
        dictionary.turn_free_variables(basic.violated_side());
        self.gather_dual_limits(dictionary, outward, violation);
        self.limits.sort_unstable_by(|a, b| a.ratio.total_cmp(&b.ratio));
        dictionary.work += (2 * dictionary.row_cost() + 8 * self.limits.len()) as u64;

        let mut left = violation - self.give;
        let passed = self.limits.iter().position(|limit| {
            left -= limit.rate * dictionary.widths[limit.index as usize];
            left <= 0.0
        })?;
        let chosen = self.stable_choice(passed);
        self.flips.clear();
        self.flips.extend(self.limits[..passed.min(chosen)].iter().map(|limit| limit.index));
        let Limit { index, rate, .. } = self.limits[chosen];
        Some(Entry::new(index as usize, outward * dictionary.direction[index as usize] * rate))
    }

    /// Collects the limits that the step might reach. Few entries of the row are among them, so a
    /// dense row is searched a word of entries at a time.
    fn gather_dual_limits(&mut self, dictionary: &Dictionary<'_>, outward: f64, violation: f64) {
        let (directions, reduced) = (&dictionary.direction[..], &dictionary.reduced[..]);
        let (zero, give, limits) = (self.zero, self.give, &mut self.limits);
        let mut cap = StepCap { violation, longest: f64::MAX, batch_reach: 0.0, batch_step: 0.0 };
        let test = move |entry: f64, direction: f64, reduced: f64, longest: f64| {
            let (rate, slack) = (outward * direction * entry, larger(0.0, direction * reduced));
            ((slack < longest * rate) & (rate > zero), rate, slack)
        };
        limits.clear();
        let mut visit = |j: usize, entry: f64, cap: &mut StepCap| {
            if let (true, rate, slack) = test(entry, directions[j], reduced[j], cap.longest) {
                limits.push(Limit { index: j as u32, rate, ratio: slack / rate });
                cap.note(rate * dictionary.widths[j], (slack + give) / rate);
            }
        };
        match dictionary.dense_row() {
            None => dictionary.row.iter().for_each(|e| visit(e.index(), e.value, &mut cap)),
            Some(row) => vectorised(
                #[inline(always)]
                || {
                    let [entries, directions, reduced] =
                        [row, directions, reduced].map(|v| v.as_chunks::<WORD>().0);
                    for (word, (a, (direction, d))) in
                        entries.iter().zip(directions.iter().zip(reduced)).enumerate()
                    {
                        let longest = cap.longest;
                        for j in marked(
                            word,
                            marks_where(
                                #[inline(always)]
                                |k| test(a[k], direction[k], d[k], longest).0,
                            ),
                        ) {
                            visit(j, row[j], &mut cap);
                        }
                    }
                    (WORD * entries.len()..row.len()).for_each(|j| visit(j, row[j], &mut cap));
                },
            ),
        }
        self.limits.retain(|limit| limit.ratio <= cap.longest);
    }

    /// The largest pivot among the sorted limits that tie with number `first_unpassed`, unless a
    /// passed one is far larger.
    fn stable_choice(&self, first_unpassed: usize) -> usize {
        let (mut chosen, mut longest) = (first_unpassed, f64::INFINITY);
        for (k, limit) in self.limits.iter().enumerate().skip(first_unpassed) {
            if limit.ratio > longest {
                break;
            }
            longest = longest.min(limit.ratio + self.give / limit.rate);
            if limit.rate > self.limits[chosen].rate {
                chosen = k;
            }
        }
        let passed = &self.limits[..first_unpassed];
        let largest_passed = passed.iter().fold(0.0, |largest, limit| limit.rate.max(largest));
        let enough = LONG_STEP_PIVOT_SHARE * largest_passed.min(1.0);
        if self.limits[chosen].rate >= enough {
            return chosen;
        }
        passed.iter().rposition(|limit| limit.rate >= enough).unwrap_or(chosen)
    }
}
