//! Cuts the tree of panels into subtrees that threads can work on apart, as Geist and Ng do.

use std::cmp::Reverse;
use std::ops::Range;

use crate::tolerances::SUBTREES_PER_THREAD;

/// Runs of panels, each after those that it needs.
pub type Part = Vec<Range<usize>>;

/// A forest in postorder, so that each subtree is a run of panels.
pub struct Tree {
    pub parents: Vec<Option<usize>>,
}

/// Runs of whole subtrees with their weights, the heaviest first, and the panels above them all.
struct Cut {
    subtrees: Vec<(Range<usize>, usize)>,
    top: Vec<usize>,
}

impl Tree {
    /// The forest of `count` panels in which each node of another is a chain, from its first panel on.
    pub fn of_chains(parents: &[Option<usize>], first_panels: &[usize], count: usize) -> Self {
        let mut tree = Tree { parents: (1..=count).map(Some).collect() };
        for (parent, &end) in parents.iter().zip(first_panels.iter().skip(1).chain([&count])) {
            tree.parents[end - 1] = parent.map(|parent| first_panels[parent]);
        }
        tree
    }

    /// The subtrees, and then the panels above them one by one. Those go level by level, so that
    /// neighbours seldom wait for each other.
    pub fn tasks(&self, weights: &[usize], threads: usize) -> Vec<Range<usize>> {
        let Cut { subtrees, mut top } = self.cut(weights, SUBTREES_PER_THREAD * threads);
        let mut levels = vec![0; weights.len()];
        for &panel in &top {
            if let Some(parent) = self.parents[panel] {
                levels[parent] = levels[parent].max(levels[panel] + 1);
            }
        }
        top.sort_by_key(|&panel| levels[panel]);
        let singles = top.into_iter().map(|panel| panel..panel + 1);
        subtrees.into_iter().map(|(panels, _)| panels).chain(singles).collect()
    }

    /// Subtrees for each thread, and the panels above them, which one thread takes afterwards.
    /// A finer cut is better balanced, but leaves more above.
    pub fn parts(&self, weights: &[usize], threads: usize) -> (Vec<Part>, Part) {
        let candidates = (0..=SUBTREES_PER_THREAD.ilog2()).map(|halvings| {
            let Cut { subtrees, top } = self.cut(weights, threads << halvings);
            let mut parts = vec![(0, Part::new()); threads];
            for (panels, weight) in subtrees {
                parts.sort_by_key(|part| part.0);
                parts[0].0 += weight;
                parts[0].1.push(panels);
            }
            let slowest = parts.iter().fold(0, |most, part| part.0.max(most));
            (slowest + top.iter().map(|&panel| weights[panel]).sum::<usize>(), parts, top)
        });
        let (_, parts, top) = candidates.min_by_key(|(time, ..)| *time).expect("there are cuts");
        let runs = top.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len());
        (parts.into_iter().map(|(_, part)| part).collect(), runs.collect())
    }

    /// Cuts so that no run of subtrees has more than one of `pieces` equal shares of the weight.
    fn cut(&self, weights: &[usize], pieces: usize) -> Cut {
        let limit = weights.iter().sum::<usize>() / pieces;
        let mut totals = weights.to_vec();
        for (panel, parent) in self.parents.iter().enumerate() {
            if let Some(parent) = *parent {
                totals[parent] += totals[panel];
            }
        }
        let (mut cut, mut start) = (Cut { subtrees: Vec::new(), top: Vec::new() }, 0);
        for (panel, &total) in totals.iter().enumerate() {
            if total > limit {
                cut.top.push(panel);
            } else if self.parents[panel].is_some_and(|parent| totals[parent] <= limit) {
                continue;
            } else if let Some((run, weight)) = cut.subtrees.last_mut()
                && run.end == start
                && *weight + total <= limit
            {
                (run.end, *weight) = (panel + 1, *weight + total);
            } else {
                cut.subtrees.push((start..panel + 1, total));
            }
            start = panel + 1;
        }
        cut.subtrees.sort_by_key(|&(_, weight)| Reverse(weight));
        cut
    }
}
