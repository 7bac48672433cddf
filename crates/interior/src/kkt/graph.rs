//! The pattern of the reduced system, and the fill that an ordering of it causes.

use feral_metis::MetisOptions;
use lpbench_numerics::sparse::{Compressed, Matrix};

use super::minimum_fill::{self, Score};
use super::pattern::Pattern;
use super::peel::Peeled;
use super::split::Split;
use crate::breakdown::Breakdown;
use crate::tolerances::{ANALYSIS_PASSES, DISSECTION_PASSES, LIKE_GRAPH, UNDISSECTED_SHARE};

const NONE: u32 = u32::MAX;

/// The kept columns are the first nodes, and the rows follow.
pub struct Graph {
    whole: Pattern,
    peeled: Option<Peeled>,
}

/// An order of elimination, and the shape of the factor that it gives.
pub struct Ordering {
    /// The node at each position.
    pub nodes: Vec<u32>,
    /// The position of each node.
    pub positions: Vec<u32>,
    /// The elimination tree, by position; -1 marks a root.
    pub parents: Vec<i32>,
    /// The nonzeros in each column of the factor, with the diagonal.
    pub counts: Vec<u32>,
}

impl Graph {
    /// The pattern left when the columns that `split` does not keep are eliminated.
    pub fn new(a: &Matrix, split: Split) -> Result<Self, Breakdown> {
        let kept = (0..a.columns.count()).filter(|&j| split.keeps(a, j)).map(|j| a.columns.get(j));
        let first_row = kept.clone().count();
        let mut later = Compressed::with_capacity(first_row + a.rows, a.nonzeros());
        for column in kept {
            later.items.extend(column.iter().map(|entry| first_row as u32 + entry.index));
            later.close();
        }

        // For each row, the rest of each eliminated column that passes through it.
        let eliminated = (split.free..a.columns.count()).map(|j| a.columns.range(j));
        let tails = eliminated.filter(|range| (2..=split.longest).contains(&range.len())).flat_map(
            |range| {
                let end = range.end;
                (range.start..end - 1)
                    .map(move |p| (a.columns.items[p].index(), (p as u32 + 1, end as u32)))
            },
        );
        let mut seen_by = vec![NONE; a.rows];
        for (i, tails) in Compressed::group(a.rows, tails).iter().enumerate() {
            for &(start, end) in tails {
                for entry in &a.columns.items[start as usize..end as usize] {
                    if std::mem::replace(&mut seen_by[entry.index()], i as u32) != i as u32 {
                        later.items.push(first_row as u32 + entry.index);
                    }
                }
            }
            if later.items.len() > i32::MAX as usize / 4 {
                return Err(Breakdown::TooLarge);
            }
            later.close();
        }
        let whole = Pattern::symmetric(&later);
        Ok(Graph { peeled: Peeled::new(&whole), whole })
    }

    pub fn size(&self) -> usize {
        self.whole.size()
    }

    /// What one pass over the graph visits.
    pub fn volume(&self) -> usize {
        self.whole.volume()
    }

    /// Whether the two are so near in volume that one is unlikely to have much less fill.
    pub fn is_like(&self, other: &Graph) -> bool {
        self.volume().abs_diff(other.volume()) as f64 <= LIKE_GRAPH * self.volume() as f64
    }

    /// The part of the graph that an ordering has to search.
    fn core(&self) -> &Pattern {
        self.peeled.as_ref().map_or(&self.whole, |peeled| &peeled.core)
    }

    fn neighbours(&self, node: u32) -> impl Iterator<Item = usize> + Clone {
        self.whole.neighbours(node as usize)
    }

    /// The ordering of the whole graph that follows from one of its core.
    fn completed(&self, order: Vec<i32>) -> Ordering {
        self.analyse(&self.peeled.as_ref().map(|peeled| peeled.restore(&order)).unwrap_or(order))
    }

    /// The approximate minimum fill ordering, and the operations that it took.
    pub fn minimum_fill(&self, score: Score) -> (Ordering, u64) {
        let (order, work) = minimum_fill::order(self.core(), score);
        (self.completed(order), work + ANALYSIS_PASSES * self.volume() as u64)
    }

    /// A multilevel nested dissection ordering, and about the operations that it took.
    ///
    /// `dense_quotient_enabled` takes out any node with more than `max(40, 10√n)` neighbours and
    /// puts it last. Such a node touches every part of the graph, so it would be in the top
    /// separator. The fixed seed of feral-metis's defaults makes the ordering repeat.
    pub fn nested_dissection(&self) -> Option<(Ordering, u64)> {
        let nd_to_amd_switch = (UNDISSECTED_SHARE * self.core().size() as f64).ceil() as u32;
        let options = MetisOptions {
            dense_quotient_enabled: true,
            nd_to_amd_switch,
            ..MetisOptions::default()
        };
        let (order, ..) = feral_metis::metis_order_full(&self.core().as_csc()?, &options).ok()?;
        Some((self.completed(order), DISSECTION_PASSES * self.volume() as u64))
    }

    /// The upper triangle of the permuted pattern by columns. The diagonal comes first, and the
    /// rest is not sorted.
    pub fn upper_triangle(&self, ordering: &Ordering) -> Compressed<u32> {
        let mut triangle =
            Compressed::with_capacity(self.size(), (self.size() + self.volume()) / 2);
        for (column, &node) in (0..).zip(&ordering.nodes) {
            triangle.items.push(column);
            let rows = self.neighbours(node).map(|k| ordering.positions[k]);
            triangle.items.extend(rows.filter(|&row| row < column));
            triangle.close();
        }
        triangle
    }

    /// Postorders `order` and counts its fill, in time nearly linear in the graph.
    pub fn analyse(&self, order: &[i32]) -> Ordering {
        let order: Vec<u32> = order.iter().map(|&node| node as u32).collect();
        let tree = self.elimination_tree(&order);
        let (places, first_descendants) = postorder(&tree);
        let (mut nodes, mut parents) = (vec![0; order.len()], vec![-1; order.len()]);
        for ((&place, &node), &parent) in places.iter().zip(&order).zip(&tree) {
            nodes[place as usize] = node;
            parents[place as usize] = places.get(parent as usize).map_or(-1, |&place| place as i32);
        }
        let mut ordering =
            Ordering { positions: inverse(&nodes), nodes, parents, counts: Vec::new() };
        ordering.counts = self.column_counts(&ordering, &first_descendants);
        ordering
    }

    /// Liu's algorithm, with path compression.
    fn elimination_tree(&self, order: &[u32]) -> Vec<u32> {
        let positions = inverse(order);
        let (mut parents, mut ancestors) = (vec![NONE; order.len()], vec![NONE; order.len()]);
        for (j, &node) in (0..).zip(order) {
            for mut i in self.neighbours(node).map(|k| positions[k]) {
                while i < j {
                    let next = std::mem::replace(&mut ancestors[i as usize], j);
                    if next == NONE {
                        parents[i as usize] = j;
                    }
                    i = next;
                }
            }
        }
        parents
    }

    /// Gilbert, Ng and Peyton's counts. Row `i` of the factor is a subtree below `i`. It gives +1
    /// to each of its leaves, and −1 to where consecutive leaves meet and to the parent of `i`, so
    /// that the sum over the descendants of a column is the number of rows that hold it.
    fn column_counts(&self, ordering: &Ordering, first_descendants: &[u32]) -> Vec<u32> {
        let n = self.size();
        let mut weights: Vec<i32> =
            (0..).zip(first_descendants).map(|(j, &f)| (f == j) as i32).collect();
        let mut last_leaf = vec![NONE; n];
        let mut last_seen = vec![0; n];
        let mut sets: Vec<u32> = (0..n as u32).collect();
        for (j, &node) in ordering.nodes.iter().enumerate() {
            let rows = self.neighbours(node).map(|k| ordering.positions[k] as usize);
            for i in rows.filter(|&i| i > j) {
                if std::mem::replace(&mut last_seen[i], j as u32 + 1) <= first_descendants[j] {
                    weights[j] += 1;
                    match std::mem::replace(&mut last_leaf[i], j as u32) {
                        NONE => {}
                        leaf => weights[representative(&mut sets, leaf)] -= 1,
                    }
                }
            }
            if let Ok(parent) = usize::try_from(ordering.parents[j]) {
                weights[parent] += weights[j] - 1;
                sets[j] = parent as u32;
            }
        }
        weights.into_iter().map(|count| count as u32).collect()
    }
}

impl Ordering {
    /// The same elimination with its positions in the given `order`, in which parents follow their children.
    pub fn permuted(&self, order: &[u32]) -> Ordering {
        let places = inverse(order);
        let moved = |values: &[u32]| order.iter().map(|&j| values[j as usize]).collect::<Vec<_>>();
        let parent = |&j: &u32| places.get(self.parents[j as usize] as usize);
        Ordering {
            nodes: moved(&self.nodes),
            positions: self.positions.iter().map(|&j| places[j as usize]).collect(),
            parents: order.iter().map(|j| parent(j).map_or(-1, |&place| place as i32)).collect(),
            counts: moved(&self.counts),
        }
    }

    pub fn nonzeros(&self) -> u64 {
        self.counts.iter().map(|&count| u64::from(count)).sum()
    }

    /// The multiply-adds of a factorisation.
    pub fn multiply_adds(&self) -> f64 {
        self.counts.iter().map(|&count| 0.5 * f64::from(count) * f64::from(count - 1)).sum()
    }
}

pub fn inverse(permutation: &[u32]) -> Vec<u32> {
    let mut inverse = vec![0; permutation.len()];
    (0..).zip(permutation).for_each(|(k, &image)| inverse[image as usize] = k);
    inverse
}

/// Each node's place in a postorder of a forest in which parents follow their children, and for
/// each place, that of its first descendant. Siblings keep their order.
fn postorder(parents: &[u32]) -> (Vec<u32>, Vec<u32>) {
    let n = parents.len();
    let parent = |j: usize| n.min(parents[j] as usize);
    let mut sizes = vec![1u32; n + 1];
    (0..n).for_each(|j| sizes[parent(j)] += sizes[j]);
    // Where the part of each subtree that is not yet handed out ends.
    let mut ends = vec![n as u32; n + 1];
    let (mut places, mut first_descendants) = (vec![0; n], vec![0; n]);
    for j in (0..n).rev() {
        places[j] = ends[parent(j)] - 1;
        ends[j] = places[j];
        ends[parent(j)] -= sizes[j];
        first_descendants[places[j] as usize] = ends[parent(j)];
    }
    (places, first_descendants)
}

/// The root of a union-find set, with path halving.
fn representative(sets: &mut [u32], member: u32) -> usize {
    let mut k = member as usize;
    while sets[k] as usize != k {
        sets[k] = sets[sets[k] as usize];
        k = sets[k] as usize;
    }
    k
}
