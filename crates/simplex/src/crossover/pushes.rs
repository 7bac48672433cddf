//! The dual and the primal pushes.
//!
//! The dictionary holds the complementary point, and not the values of its basis. They are never
//! computed afresh, since that would put the point's errors on the degenerate variables.

use std::ops::ControlFlow::{self, Continue};

use lpbench_numerics::Side;
use lpbench_numerics::sparse::add_multiple;

use super::partition::Partition;
use crate::dictionary::{Dictionary, Pivot};
use crate::ratio_test::{Blocker, harris};
use crate::reporter::Reporter;
use crate::termination::Outcome;
use crate::tolerances::{PUSH_GIVE, PUSH_PIVOT};

/// How a push ended.
enum Push {
    /// The duals moved all the way.
    Unblocked,
    /// The first variable entered and the second left. If they are the same, it reached its bound.
    Moved(usize, usize),
    /// The factors are too inaccurate for its pivot, and nothing has moved.
    Unstable,
}

pub struct Pushes<'p, 'a> {
    dictionary: &'p mut Dictionary<'a>,
    reporter: &'p mut Reporter<'a>,
    partition: Partition,
}

impl<'p, 'a> Pushes<'p, 'a> {
    /// Moves a factorised `dictionary` to the point of `partition`.
    pub fn new(
        dictionary: &'p mut Dictionary<'a>,
        reporter: &'p mut Reporter<'a>,
        partition: Partition,
    ) -> Self {
        dictionary.value.copy_from_slice(&partition.values);
        dictionary.reduced.copy_from_slice(&partition.reduced);
        for (&j, basic) in dictionary.basic.iter().zip(&mut dictionary.basics) {
            basic.value = std::mem::take(&mut dictionary.value[j as usize]);
        }
        Pushes { dictionary, reporter, partition }
    }

    /// The duals go first, since their pivots make superbasic variables basic. Of each kind the
    /// longest pushes go first, which leaves room for the short ones.
    pub fn push_all(&mut self) -> ControlFlow<Outcome> {
        for position in self.positions_with_reduced_costs() {
            self.attempt(|pushes| pushes.push_dual(position))?;
        }
        for j in self.superbasics() {
            self.attempt(|pushes| pushes.push_primal(j as usize))?;
        }
        Continue(())
    }

    fn positions_with_reduced_costs(&self) -> Vec<usize> {
        let Partition { reduced, merits, .. } = &self.partition;
        let variable = |position: usize| self.dictionary.basic[position] as usize;
        let mut positions: Vec<usize> =
            (0..self.dictionary.form.rows).filter(|&i| reduced[variable(i)] != 0.0).collect();
        positions.sort_by(|&a, &b| merits[variable(a)].total_cmp(&merits[variable(b)]));
        positions
    }

    fn superbasics(&self) -> Vec<u32> {
        let is_superbasic =
            |j: usize| self.dictionary.direction[j] != 0.0 && self.partition.is_between_bounds(j);
        let variables = 0..self.dictionary.form.variables() as u32;
        let mut superbasics: Vec<u32> = variables.filter(|&j| is_superbasic(j as usize)).collect();
        self.partition.sort_by_falling_merit(&mut superbasics);
        superbasics
    }

    /// A push that is unstable even with fresh factors is left to the clean-up.
    fn attempt(&mut self, push: impl Fn(&mut Self) -> Push) -> ControlFlow<Outcome> {
        let pivot = loop {
            match push(self) {
                Push::Unblocked => break None,
                Push::Moved(entering, leaving) => break Some((entering, leaving)),
                Push::Unstable if self.dictionary.factors.updates() == 0 => break None,
                Push::Unstable => self.reporter.factorize(self.dictionary),
            }
        };
        if self.reporter.is_refactor_due(self.dictionary) {
            self.reporter.factorize(self.dictionary);
        }
        self.reporter.count(self.dictionary, 0.0, pivot)
    }

    /// Takes the reduced cost of the basic variable at `position` to zero, or that variable out of
    /// the basis.
    fn push_dual(&mut self, position: usize) -> Push {
        let Pushes { dictionary, partition, .. } = self;
        let leaving = dictionary.basic[position] as usize;
        let step = partition.reduced[leaving];
        dictionary.compute_row(position);
        dictionary.work += 3 * dictionary.row.len() as u64;
        let limits = dictionary.row.iter().map(|entry| {
            let (index, direction) = (entry.index(), dictionary.direction[entry.index()]);
            if partition.is_between_bounds(index) {
                return Blocker { index, rate: entry.value.abs(), slack: 0.0 };
            }
            let rate = direction * entry.value * step.signum();
            Blocker { index, rate, slack: direction * dictionary.reduced[index] }
        });
        let Some(Blocker { index: entering, slack, .. }) =
            harris(limits, step.abs(), PUSH_PIVOT, PUSH_GIVE)
        else {
            add_multiple(&mut dictionary.reduced, -step, &dictionary.row);
            return Push::Unblocked;
        };

        let pivot = dictionary.pivot_in_row(position, entering, partition.sides[leaving]);
        if !is_accurate(pivot, dictionary) {
            return Push::Unstable;
        }
        if slack <= 0.0 {
            dictionary.reduced[entering] = 0.0;
        }
        dictionary.exchange(pivot);
        dictionary.reduced[leaving] += step;
        Push::Moved(entering, leaving)
    }

    /// Takes the superbasic variable `j` to its nearer bound, or into the basis. A free one goes
    /// to zero.
    fn push_primal(&mut self, j: usize) -> Push {
        let Pushes { dictionary, partition, .. } = self;
        let form = dictionary.form;
        let target = if form.is_free(j) { 0.0 } else { form.bound(j, partition.sides[j]) };
        let step = target - dictionary.value[j];
        dictionary.compute_column(j);
        dictionary.work += 3 * dictionary.column.len() as u64;
        let limits = dictionary.column.iter().map(|entry| {
            let slack = dictionary.basics[entry.index()].room(Side::towards(-step * entry.value));
            Blocker { index: entry.index(), rate: entry.value.abs(), slack }
        });
        let Some(Blocker { index: position, slack, .. }) =
            harris(limits, step.abs(), PUSH_PIVOT, PUSH_GIVE)
        else {
            dictionary.shift_basics(step);
            dictionary.value[j] = target;
            return Push::Moved(j, j);
        };

        let side = Side::towards(-step * dictionary.column.value_at(position));
        let pivot = dictionary.pivot_in_column(position, j, side);
        if !is_accurate(pivot, dictionary) {
            return Push::Unstable;
        }
        if slack <= 0.0 {
            dictionary.basics[position].value = dictionary.basics[position].bound(side);
        }
        let leaving = dictionary.basic[position] as usize;
        dictionary.exchange(pivot);
        Push::Moved(j, leaving)
    }
}

fn is_accurate(pivot: Pivot, dictionary: &Dictionary<'_>) -> bool {
    pivot.is_accurate(dictionary.factors.updates() == 0)
}
