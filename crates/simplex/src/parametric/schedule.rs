//! The μ at which each variable's slack reaches zero, kept in order.

use lpbench_numerics::sparse::Entry;

use super::bars::Bars;
use crate::breakpoints::Breakpoints;
use crate::dictionary::Dictionary;
use crate::form::Form;
use crate::homotopy::Blocked;

pub struct Schedule {
    basics: Breakpoints,
    nonbasics: Breakpoints,
    /// The violation that counts as none, as of the last [`Self::rescan`].
    tolerance: f64,
}

impl Schedule {
    pub fn new(form: &Form) -> Self {
        let [basics, nonbasics] = [form.rows, form.variables()].map(Breakpoints::new);
        Schedule { basics, nonbasics, tolerance: 0.0 }
    }

    /// The variable with the largest breakpoint, and that breakpoint in full precision.
    pub fn largest(&mut self, dictionary: &Dictionary<'_>, bars: &Bars) -> Option<(Blocked, f64)> {
        let basic =
            self.basics.largest().map(|(i, _)| (Blocked::Basic(i), basic(dictionary, bars, i)));
        let nonbasic = (self.nonbasics.largest())
            .map(|(j, _)| (Blocked::Nonbasic(j), nonbasic(dictionary, bars, j)));
        let both = basic.into_iter().chain(nonbasic);
        both.map(|(blocked, slack)| (blocked, slack.breakpoint()))
            .max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Renews the breakpoints that the last pivot or flip has changed.
    pub fn renew(&mut self, dictionary: &mut Dictionary<'_>, bars: &Bars, leaving: usize) {
        let (Dictionary { column, row, .. }, tolerance) = (&*dictionary, self.tolerance);
        self.basics.set_some(column, |i| basic(dictionary, bars, i).key(tolerance));
        for changed in [&row[..], &[Entry::new(leaving, 0.0)]] {
            self.nonbasics.set_some(changed, |j| nonbasic(dictionary, bars, j).key(tolerance));
        }
        dictionary.work += 5 * (column.len() + row.len()) as u64;
    }

    pub fn rescan(&mut self, dictionary: &mut Dictionary<'_>, bars: &Bars, tolerance: f64) {
        let (rows, variables) = (dictionary.form.rows, dictionary.form.variables());
        self.tolerance = tolerance;
        self.basics.set_all((0..rows).map(|i| basic(dictionary, bars, i).key(tolerance)));
        self.nonbasics
            .set_all((0..variables).map(|j| nonbasic(dictionary, bars, j).key(tolerance)));
        dictionary.work += (rows + variables) as u64;
    }
}

/// `μ × bar − violation`, which must not fall below zero.
#[derive(Clone, Copy)]
struct Slack {
    violation: f64,
    bar: f64,
}

impl Slack {
    #[inline]
    fn breakpoint(self) -> f64 {
        self.violation / self.bar.max(f64::MIN_POSITIVE)
    }

    /// The breakpoint as the tree holds it, where zero stands for none.
    #[inline]
    fn key(self, tolerance: f64) -> f32 {
        if self.violation > tolerance {
            (self.breakpoint() as f32).max(f32::MIN_POSITIVE)
        } else {
            0.0
        }
    }
}

#[inline]
fn basic(dictionary: &Dictionary<'_>, bars: &Bars, position: usize) -> Slack {
    let basic = &dictionary.basics[position];
    Slack { violation: basic.violation(), bar: bars.of_bound(position, basic.violated_side()) }
}

#[inline]
fn nonbasic(dictionary: &Dictionary<'_>, bars: &Bars, j: usize) -> Slack {
    let bar = bars.of_cost(j, -dictionary.reduced[j].signum());
    Slack { violation: dictionary.cost_violation(j), bar }
}
