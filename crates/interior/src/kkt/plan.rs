//! Which columns to eliminate beforehand, and in what order to factor the rest.
//!
//! Costs are predicted in units of one multiply-add in a sparse loop.

use super::Breakdown;
use super::graph::{Graph, Ordering};
use crate::sparse::Matrix;

/// Eliminating a column of up to this length adds no more entries than it removes.
const ALWAYS_SHORT: usize = 3;

/// A column may be dense if it is longer than this, and than [`DENSE_RATIO`] times the mean.
const DENSE_LENGTH: usize = 30;
const DENSE_RATIO: usize = 5;

/// The cost of a multiply-add in a dense kernel.
const DENSE_COST: f64 = 0.1;

/// The cost of each nonzero of the factor in one iteration, most of it in the solves.
const NONZERO_COST: f64 = 6.0;

/// Kept columns make for less accurate factors, so they must save this share of the cost.
const KEEPING_HANDICAP: f64 = 1.5;

/// Another plan is tried only if an iteration costs this many passes over `A`.
const WORTH_REPLANNING: f64 = 40.0;

/// Another ordering is tried only if an iteration costs this many passes over the graph.
const WORTH_DISSECTING: f64 = 200.0;

/// About how many passes over the graph each ordering takes. Their crates keep no count.
const GREEDY_PASSES: u64 = 20;
const DISSECTION_PASSES: u64 = 200;

pub struct Plan {
    /// Columns up to this length are eliminated, and longer ones are kept.
    pub longest: usize,
    pub graph: Graph,
    pub ordering: Ordering,
    /// The multiply-adds that form the reduced matrix.
    pub products: f64,
    /// Whether the factor is dense enough for supernodes to pay.
    pub supernodal: bool,
    /// The operations spent on finding the plan.
    pub work: u64,
}

impl Plan {
    /// Tries the normal equations, the system with only dense columns kept, and the system with
    /// nearly all kept, but skips those that cannot win or cannot repay their ordering.
    pub fn cheapest(a: &Matrix) -> Result<Plan, Breakdown> {
        let lengths = || a.columns.iter().map(<[_]>::len);
        let longest_up_to = |limit| lengths().filter(|&length| length <= limit).max().unwrap_or(0);
        let dense = DENSE_LENGTH.max(DENSE_RATIO * a.nonzeros() / a.columns.len().max(1));
        let mut limits = [dense, usize::MAX, ALWAYS_SHORT].map(longest_up_to).to_vec();
        if products(a, limits[0]) > WORTH_REPLANNING * a.nonzeros() as f64 {
            limits.rotate_right(1);
        }
        let most = longest_up_to(usize::MAX);
        let handicap = |longest| if longest < most { KEEPING_HANDICAP } else { 1.0 };
        let score = |plan: &Plan| handicap(plan.longest) * plan.iteration_cost();

        let mut best: Option<Plan> = None;
        let mut work = 0;
        for (k, &longest) in limits.iter().enumerate() {
            let to_beat = best.as_ref().map_or(f64::INFINITY, score);
            let is_cheap = to_beat < WORTH_REPLANNING * a.nonzeros() as f64;
            if limits[..k].contains(&longest)
                || handicap(longest) * least_cost(a, longest) >= to_beat
                || (is_cheap && longest < most)
            {
                continue;
            }
            let Ok(plan) = Plan::new(a, longest) else { continue };
            work += plan.work;
            if score(&plan) < to_beat {
                best = Some(plan);
            }
        }
        let mut best = Plan { work, ..best.ok_or(Breakdown::TooLarge)? };
        best.reorder();
        best.supernodal = best.ordering.multiply_adds() > 15.0 * best.ordering.nonzeros() as f64
            && best.ordering.multiply_adds() > 1e5;
        Ok(best)
    }

    /// The plan that eliminates the columns up to the length `longest`.
    pub fn new(a: &Matrix, longest: usize) -> Result<Plan, Breakdown> {
        let graph = Graph::new(a, longest)?;
        let ordering = graph.minimum_fill().ok_or(Breakdown::TooLarge)?;
        let products = products(a, longest);
        let work = products as u64 + GREEDY_PASSES * graph.volume() as u64;
        Ok(Plan { longest, graph, ordering, products, supernodal: false, work })
    }

    /// Where fill is heavy, takes nested dissection if it does better.
    fn reorder(&mut self) {
        if factor_cost(&self.ordering) < WORTH_DISSECTING * self.graph.volume() as f64 {
            return;
        }
        self.work += DISSECTION_PASSES * self.graph.volume() as u64;
        if let Some(ordering) = self.graph.nested_dissection()
            && factor_cost(&ordering) < factor_cost(&self.ordering)
        {
            self.ordering = ordering;
        }
    }

    /// The predicted cost of forming and factoring the matrix.
    pub fn factorisation_cost(&self) -> f64 {
        self.products
            + DENSE_COST * self.ordering.multiply_adds()
            + 3.0 * self.ordering.nonzeros() as f64
    }

    fn iteration_cost(&self) -> f64 {
        self.products + factor_cost(&self.ordering)
    }
}

fn factor_cost(ordering: &Ordering) -> f64 {
    DENSE_COST * ordering.multiply_adds() + NONZERO_COST * ordering.nonzeros() as f64
}

fn products(a: &Matrix, longest: usize) -> f64 {
    let lengths = a.columns.iter().map(<[_]>::len).filter(|&length| length <= longest);
    lengths.map(|length| (length * (length + 1) / 2) as f64).sum()
}

/// A lower bound on an iteration's cost. An eliminated column leaves a dense block in the factor,
/// and a kept one its own entries.
fn least_cost(a: &Matrix, longest: usize) -> f64 {
    let kept: usize = a.columns.iter().map(<[_]>::len).filter(|&length| length > longest).sum();
    let block = longest as f64;
    products(a, longest)
        + DENSE_COST * block.powi(3) / 6.0
        + NONZERO_COST * (block * block / 2.0 + kept as f64)
}
