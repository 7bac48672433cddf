//! Takes nodes with few neighbours out of a graph before it is ordered.
//!
//! Any good ordering eliminates such nodes first. But where they are most of the graph, as the rows
//! of a tall LP are, a search that has to step over them takes many times as long.

use lpbench_numerics::sparse::Compressed;

use super::pattern::Pattern;
use crate::tolerances::{LEAST_PEELED_SHARE, LEAST_PEELED_VOLUME, PEELED_DEGREE};

/// A graph without some of its nodes, and with the edges that eliminating them adds.
pub struct Peeled {
    pub core: Pattern,
    /// The nodes of the whole graph: those eliminated, in order, and then those of the core.
    nodes: Vec<i32>,
}

impl Peeled {
    /// `None` if too little would go.
    pub fn new(whole: &Pattern) -> Option<Self> {
        if whole.volume() < LEAST_PEELED_VOLUME {
            return None;
        }
        let mut peeled = Peeled::once(whole)?;
        while let Some(next) = Peeled::once(&peeled.core) {
            peeled = Peeled { nodes: peeled.restore(&next.nodes), core: next.core };
        }
        Some(peeled)
    }

    /// An order of the whole graph, from one of the core.
    pub fn restore(&self, order: &[i32]) -> Vec<i32> {
        let (eliminated, core) = self.nodes.split_at(self.nodes.len() - order.len());
        eliminated.iter().copied().chain(order.iter().map(|&node| core[node as usize])).collect()
    }

    /// Eliminates nodes of which no two are neighbours, so that none changes another's degree.
    fn once(whole: &Pattern) -> Option<Self> {
        let size = whole.size();
        let (mut is_gone, mut nodes) = (vec![false; size], Vec::with_capacity(size));
        for degree in 0..=PEELED_DEGREE {
            for node in (0..size).filter(|&node| whole.degree(node) == degree) {
                if whole.neighbours(node).all(|other| !is_gone[other]) {
                    is_gone[node] = true;
                    nodes.push(node as i32);
                }
            }
        }
        let gone = nodes.len();
        if gone == size || (gone as f64) < LEAST_PEELED_SHARE * size as f64 {
            return None;
        }
        nodes.extend((0..size as i32).filter(|&node| !is_gone[node as usize]));
        let mut numbers = vec![0; size];
        (0..).zip(&nodes[gone..]).for_each(|(number, &node)| numbers[node as usize] = number);

        let mut later = Compressed::with_capacity(size - gone, whole.volume() / 2);
        let mut seen_by = vec![usize::MAX; size];
        for node in nodes[gone..].iter().map(|&node| node as usize) {
            let mut join = |other: usize| {
                if other > node && std::mem::replace(&mut seen_by[other], node) != node {
                    later.items.push(numbers[other]);
                }
            };
            for other in whole.neighbours(node) {
                if is_gone[other] {
                    whole.neighbours(other).for_each(&mut join)
                } else {
                    join(other)
                }
            }
            later.close();
        }
        Some(Peeled { core: Pattern::symmetric(&later), nodes })
    }
}
