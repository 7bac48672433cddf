//! Finds the largest breakpoint without rescanning them all.

use lpbench_numerics::simd::vectorised;
use lpbench_numerics::sparse::Entry;

const FAN_OUT: usize = 16;

type Node = [f32; FAN_OUT];

/// A tournament tree whose inner entries are upper bounds on the leaves below them.
///
/// Raising a leaf raises the bounds above it, and lowering one does nothing more, so a pivot pays
/// about one comparison for each value that it changes. The search corrects the stale bounds that
/// it meets on its way down.
#[derive(Clone, Debug)]
pub struct Breakpoints {
    leaves: Vec<Node>,
    /// From the level above the leaves up to the root.
    levels: Vec<Vec<Node>>,
}

impl Breakpoints {
    pub fn new(len: usize) -> Self {
        let mut nodes = len.div_ceil(FAN_OUT).max(1);
        let leaves = vec![Node::default(); nodes];
        let mut levels = Vec::new();
        while levels.is_empty() || nodes > 1 {
            nodes = nodes.div_ceil(FAN_OUT);
            levels.push(vec![Node::default(); nodes]);
        }
        Breakpoints { leaves, levels }
    }

    /// Zero stands for no breakpoint.
    #[inline(always)]
    pub fn set(&mut self, index: usize, breakpoint: f32) {
        self.leaves.as_flattened_mut()[index] = breakpoint;
        let mut index = index;
        for level in &mut self.levels {
            index /= FAN_OUT;
            let bound = &mut level.as_flattened_mut()[index];
            if breakpoint <= *bound {
                return;
            }
            *bound = breakpoint;
        }
    }

    /// Sets the breakpoints at the indices of `changed`.
    #[inline(always)]
    pub fn set_some(&mut self, changed: &[Entry], breakpoint: impl Fn(usize) -> f32) {
        let indices = changed.iter().map(|entry| entry.index());
        // From one change a node on, it is cheaper to work out all bounds afresh.
        if changed.len() < self.leaves.len() {
            return indices.for_each(|index| self.set(index, breakpoint(index)));
        }
        let leaves = self.leaves.as_flattened_mut();
        indices.for_each(|index| leaves[index] = breakpoint(index));
        self.tighten_bounds();
    }

    pub fn set_all(&mut self, breakpoints: impl Iterator<Item = f32>) {
        self.leaves
            .as_flattened_mut()
            .iter_mut()
            .zip(breakpoints)
            .for_each(|(leaf, new)| *leaf = new);
        self.tighten_bounds();
    }

    fn tighten_bounds(&mut self) {
        vectorised(
            #[inline(always)]
            || {
                let mut below = &self.leaves;
                for level in &mut self.levels {
                    level
                        .as_flattened_mut()
                        .iter_mut()
                        .zip(below)
                        .for_each(|(bound, node)| *bound = greatest(node));
                    below = level;
                }
            },
        )
    }

    /// The index of the largest breakpoint, with its value.
    pub fn largest(&mut self) -> Option<(usize, f32)> {
        let mut best = (0, 0.0);
        self.search(self.levels.len(), 0, &mut best);
        (best.1 > 0.0).then_some(best)
    }

    /// Improves `best` from the leaves under a node, and returns a tighter bound on them.
    fn search(&mut self, height: usize, node: usize, best: &mut (usize, f32)) -> f32 {
        loop {
            let entries =
                if height == 0 { &self.leaves[node] } else { &self.levels[height - 1][node] };
            let bound = greatest(entries);
            if bound <= best.1 {
                return bound;
            }
            let offset = entries.iter().position(|&entry| entry == bound).unwrap_or(0);
            let child = node * FAN_OUT + offset;
            if height == 0 {
                *best = (child, bound);
                return bound;
            }
            self.levels[height - 1][node][offset] = self.search(height - 1, child, best);
        }
    }
}

/// In four lanes, so that it compiles to vector instructions. NaN is ignored.
#[inline(always)]
fn greatest(node: &Node) -> f32 {
    let larger = |a: f32, b: f32| if b > a { b } else { a };
    let mut lanes = [0.0; 4];
    for chunk in node.chunks_exact(4) {
        lanes = std::array::from_fn(|lane| larger(lanes[lane], chunk[lane]));
    }
    larger(larger(lanes[0], lanes[1]), larger(lanes[2], lanes[3]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_full_scan() {
        let mut random = fastrand::Rng::with_seed(1);
        for len in [1, 16, 17, 300, 5000] {
            let mut values = vec![0.0_f32; len];
            let mut tree = Breakpoints::new(len);
            assert_eq!(tree.largest(), None);
            for round in 0..400 {
                for _ in 0..random.usize(..20) {
                    let index = random.usize(..len);
                    values[index] = if random.bool() { 0.0 } else { random.f32() };
                    tree.set(index, values[index]);
                }
                if round % 100 == 99 {
                    values.fill_with(|| random.f32());
                    tree.set_all(values.iter().copied());
                }
                let (index, found) = tree.largest().unwrap_or((0, 0.0));
                assert_eq!(found, values.iter().copied().fold(0.0, f32::max));
                assert_eq!(found, values[index]);
                values[index] = 0.0;
                tree.set(index, 0.0);
            }
        }
    }
}
