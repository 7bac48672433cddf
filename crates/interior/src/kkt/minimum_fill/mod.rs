//! The approximate minimum fill ordering.
//!
//! The graph and its degrees are kept as in Amestoy, Davis and Duff's approximate minimum degree. The
//! [`Score`] follows Rothberg and Eisenstat: it weighs the fill that a pivot would make.
//!
//! That method goes through the lists of all a pivot's neighbours. In an LP some rows and columns
//! meet hundreds of others, and their lists would take most of the time. So the search has stages.
//! In each, the variables with long lists are *hubs*: they count as neighbours, but are no candidates
//! and are not kept up to date. A stage ends once a hub might be the better pivot.

mod queue;
mod quotient;
mod score;
mod steps;
#[cfg(test)]
mod tests;

use super::pattern::Pattern;
use crate::tolerances::{FIRST_LONGEST_LIST, HUB_SCORE, LIST_GROWTH};
use queue::Queue;
use quotient::Quotient;
pub use score::Score;

/// The nodes in their order of elimination, and the operations that it took to find.
pub fn order(pattern: &Pattern, score: Score) -> (Vec<i32>, u64) {
    let mut search = Search::new(pattern, score);
    let mut longest_list = FIRST_LONGEST_LIST;
    while search.left > 0 {
        let has_hubs = search.begin_stage(longest_list);
        let most = if has_hubs { HUB_SCORE * (longest_list as f32).powi(2) } else { f32::MAX };
        while let Some(pivot) = search.queue.pop(most) {
            search.eliminate(pivot);
        }
        longest_list *= LIST_GROWTH;
    }
    (search.order, search.work as u64)
}

/// What a variable of the newest element has outside it.
#[derive(Clone, Copy)]
struct Outside {
    variable: u32,
    /// At least the weight of its neighbours there.
    degree: u32,
    /// Twice the pairs of neighbours that its other elements already join.
    joined: f32,
    /// Of its lists, and the last variable before it whose hash falls in the same slot.
    hash: u32,
    same_slot: u32,
}

struct Search {
    graph: Quotient,
    score: Score,
    queue: Queue,
    order: Vec<i32>,
    /// The nodes that are not yet in the order.
    left: u32,
    touched: Vec<Outside>,
    slots: Vec<u32>,
    /// For each variable and then each element, the last list that was seen to hold it.
    seen_in: Vec<u32>,
    comparisons: u32,
    work: usize,
}

impl Search {
    fn new(pattern: &Pattern, score: Score) -> Self {
        let size = pattern.size();
        Search {
            graph: Quotient::new(pattern),
            score,
            queue: Queue::new(size),
            order: Vec::with_capacity(size),
            left: size as u32,
            touched: Vec::new(),
            slots: Vec::new(),
            seen_in: vec![0; 2 * size],
            comparisons: 0,
            work: pattern.volume(),
        }
    }

    /// Makes hubs of the variables with longer lists than this, and says whether there are any.
    fn begin_stage(&mut self, longest_list: usize) -> bool {
        let (graph, mut has_hubs) = (&mut self.graph, false);
        if !graph.elements.is_empty() {
            graph.update_hubs();
        }
        for &i in graph.remaining.iter().rev() {
            let variable = &mut graph.variables[i as usize];
            let length = variable.edges().len() + variable.elements().len();
            let was_hub = std::mem::replace(&mut variable.is_hub, length > longest_list);
            self.work += 1 + length;
            if variable.is_hub {
                has_hubs = true;
                self.queue.remove(i);
            } else if was_hub {
                let weight = graph.weights[i as usize] as u32;
                let edges =
                    graph.lists[variable.edges()].iter().map(|&j| graph.weights[j as usize] as u32);
                let (mut degree, mut joined) = (edges.sum::<u32>(), 0.0);
                for &e in &graph.lists[variable.elements()] {
                    let others = graph.elements[e as usize].size - weight;
                    degree = degree.saturating_add(others);
                    joined += others as f32 * (others as f32 - 1.0);
                }
                let pairs = degree as f32 * (degree as f32 - 1.0);
                variable.degree = degree.min(self.left - weight);
                let score = match variable.elements().is_empty() {
                    true => self.score.of_untouched(pairs - joined, weight),
                    false => self.score.of(pairs - joined, weight),
                };
                self.queue.push(i, score);
            }
        }
        graph.compact_elements();
        has_hubs
    }

    fn eliminate(&mut self, pivot: u32) {
        let first = self.order.len();
        let mut element = self.gather(pivot);
        self.measure_elements(element);
        self.prune_lists(&mut element);
        self.merge_twins();
        self.rescore(element);
        // Any order of these gives no more fill. Kept columns have the lowest numbers, and a row that
        // follows them needs no least pivot.
        self.order[first..].sort_unstable();
    }
}
