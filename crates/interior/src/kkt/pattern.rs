//! An undirected graph, in the form that the orderings take.

use feral_metis::CscPattern;
use lpbench_numerics::sparse::Compressed;

/// The sorted neighbours of each node.
pub struct Pattern {
    starts: Vec<i32>,
    neighbours: Vec<i32>,
}

impl Pattern {
    /// Completes a graph from each node's later neighbours. Each transposition sorts a half.
    pub fn symmetric(later: &Compressed<u32>) -> Self {
        let n = later.count();
        let mut starts = vec![0i32; n + 1];
        later.items.iter().for_each(|&k| starts[k as usize + 1] += 1);
        for i in 0..n {
            starts[i + 1] += starts[i] + later.range(i).len() as i32;
        }
        let mut neighbours = vec![0; starts[n] as usize];
        let mut next = starts.clone();
        later.pairs().for_each(|(i, k)| {
            neighbours[next[k as usize] as usize] = i as i32;
            next[k as usize] += 1;
        });
        for k in 0..n {
            for p in starts[k]..next[k] {
                let i = neighbours[p as usize] as usize;
                neighbours[next[i] as usize] = k as i32;
                next[i] += 1;
            }
        }
        Pattern { starts, neighbours }
    }

    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    /// The nodes and both ends of all edges: what one pass over the graph visits.
    pub fn volume(&self) -> usize {
        self.size() + self.neighbours.len()
    }

    pub fn neighbours(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        let range = self.starts[node] as usize..self.starts[node + 1] as usize;
        self.neighbours[range].iter().map(|&k| k as usize)
    }

    pub fn as_csc(&self) -> Option<CscPattern<'_>> {
        CscPattern::new(self.size(), &self.starts, &self.neighbours)
    }

    pub fn degree(&self, node: usize) -> usize {
        (self.starts[node + 1] - self.starts[node]) as usize
    }
}
