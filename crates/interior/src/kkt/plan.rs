//! Which columns to eliminate beforehand, and in what order to factor the rest.
//!
//! Costs are predicted in units of one multiply-add in a sparse loop.

use lpbench_numerics::sparse::Matrix;

use super::graph::{Graph, Ordering};
use super::minimum_fill::Score;
use super::shape::FactorShape;
use super::split::Split;
use crate::breakdown::Breakdown;
use crate::team::Team;
use crate::tolerances::{
    ALWAYS_SHORT, DENSE_COST, DENSE_LENGTH, DENSE_RATIO, FACTOR_NONZERO_COST, FAR_LARGER_GRAPH,
    FAR_SMALLER_GRAPH, HUGE_GRAPH, KEEPING_HANDICAP, MANY_PRODUCTS, MORE_PRODUCTS,
    MOST_PRECISE_WORK, NONZERO_COST, SUPERNODAL_DENSITY, SUPERNODAL_WORK, WORTH_REORDERING,
    WORTH_REPLANNING,
};

pub struct Plan {
    pub split: Split,
    pub graph: Graph,
    pub ordering: Ordering,
    /// The multiply-adds that form the reduced matrix.
    pub products: f64,
    /// Whether the factor is dense enough for supernodes to pay.
    pub supernodal: bool,
    /// Whether to factor in twice the precision.
    pub precise: bool,
    /// Whether [`Plan::reorder`] has had its turn.
    is_final: bool,
    /// The operations spent on finding the plan.
    pub work: u64,
}

impl Plan {
    /// Weighs the normal equations, the system with only dense columns kept, and the system with
    /// nearly all kept, but orders only those that have a chance.
    ///
    /// The first `free` entries of `H` will be next to zero. Those columns are kept, as eliminating
    /// them would swamp all that their rows hold.
    pub fn cheapest(a: &Matrix, free: usize) -> Result<Plan, Breakdown> {
        let [normal, mixed, augmented] =
            [usize::MAX, dense_length(a), ALWAYS_SHORT].map(|limit| Split::up_to(limit, a, free));
        let splits = match mixed.products(a) {
            few if few > MANY_PRODUCTS * a.nonzeros() as f64 => [augmented, mixed, normal],
            few if normal.products(a) > MORE_PRODUCTS * few => [mixed, augmented, normal],
            _ => [normal, mixed, augmented],
        };
        let handicap = |split| if split != normal { KEEPING_HANDICAP } else { 1.0 };
        let score = |plan: &Plan| handicap(plan.split) * plan.iteration_cost();

        let (mut best, mut work) = (None::<Plan>, 0);
        for (k, &split) in splits.iter().enumerate() {
            let is_hopeless = |best: &Plan| {
                handicap(split) * least_cost(split, a) >= score(best) || !best.invites(a, split)
            };
            if splits[..k].contains(&split) || best.as_ref().is_some_and(is_hopeless) {
                continue;
            }
            let Ok(graph) = Graph::new(a, split) else { continue };
            if best.as_ref().is_some_and(|best| best.graph.is_like(&graph)) {
                work += split.products(a) as u64;
                continue;
            }
            let plan = Plan::on_graph(a, split, graph);
            work += plan.work;
            if best.as_ref().is_none_or(|best| score(&plan) < score(best)) {
                best = Some(plan);
            }
        }
        Ok(Plan { work, ..best.ok_or(Breakdown::TooLarge)? })
    }

    /// Whether the plan for `split` may repay its ordering: if its graph is far smaller than this
    /// one's, or if this one fills heavily and the other is not just a larger graph of the same.
    fn invites(&self, a: &Matrix, split: Split) -> bool {
        let volume = self.graph.volume() as f64;
        let edges = 2.0 * (split.products(a) + split.kept_entries(a));
        if edges.min((a.rows as f64).powi(2)) > HUGE_GRAPH.max(FAR_LARGER_GRAPH * volume) {
            return false;
        }
        let shrinkage = volume / edges;
        let is_heavy = self.iteration_cost() > WORTH_REPLANNING * volume;
        shrinkage > FAR_SMALLER_GRAPH || (is_heavy && split.longest > ALWAYS_SHORT)
    }

    /// The plan that keeps just the dense columns, which is seldom far from the cheapest.
    pub fn usual(a: &Matrix, free: usize) -> Result<Plan, Breakdown> {
        Plan::new(a, Split::up_to(dense_length(a), a, free))
    }

    /// For factors in twice the precision. All columns are kept, so that nothing is rounded before
    /// the factorisation.
    pub fn precise(a: &Matrix) -> Result<Plan, Breakdown> {
        let plan = Plan::new(a, Split { free: a.columns.count(), longest: 0 })?;
        if plan.ordering.multiply_adds() > MOST_PRECISE_WORK {
            return Err(Breakdown::TooLarge);
        }
        Ok(Plan { precise: true, ..plan })
    }

    pub fn new(a: &Matrix, split: Split) -> Result<Plan, Breakdown> {
        Ok(Plan::on_graph(a, split, Graph::new(a, split)?))
    }

    fn on_graph(a: &Matrix, split: Split, graph: Graph) -> Plan {
        let (ordering, work) = graph.minimum_fill(Score::Damped);
        let products = split.products(a);
        let work = products as u64 + work;
        let supernodal = suits_supernodes(&ordering);
        Plan { split, graph, ordering, products, supernodal, precise: false, is_final: false, work }
    }

    /// Where fill is heavy, tries nested dissection and the other score, and keeps the best ordering.
    pub fn reorder(&mut self, team: &Team) {
        if std::mem::replace(&mut self.is_final, true)
            || factor_cost(&self.ordering) < WORTH_REORDERING * self.graph.volume() as f64
        {
            return;
        }
        let (dissection, other_score) =
            team.join(|| self.graph.nested_dissection(), || self.graph.minimum_fill(Score::Mean));
        for (ordering, work) in dissection.into_iter().chain([other_score]) {
            self.work += work;
            if factor_cost(&ordering) < factor_cost(&self.ordering) {
                self.supernodal = suits_supernodes(&ordering);
                self.ordering = ordering;
            }
        }
    }

    pub fn shape(&self, a: &Matrix) -> FactorShape {
        let longest_sparse = dense_length(a);
        FactorShape {
            system_nonzeros: ((self.graph.volume() + self.graph.size()) / 2) as f64,
            factor_nonzeros: self.ordering.nonzeros() as f64,
            flops: 2.0 * self.ordering.multiply_adds(),
            dense_columns: a.columns.iter().filter(|column| column.len() > longest_sparse).count(),
        }
    }

    /// The predicted cost of forming and factoring the matrix.
    pub fn factorisation_cost(&self) -> f64 {
        self.products
            + DENSE_COST * self.ordering.multiply_adds()
            + FACTOR_NONZERO_COST * self.ordering.nonzeros() as f64
    }

    pub fn iteration_cost(&self) -> f64 {
        self.products + factor_cost(&self.ordering)
    }
}

/// The length beyond which a column is dense.
fn dense_length(a: &Matrix) -> usize {
    DENSE_LENGTH.max(DENSE_RATIO * a.nonzeros() / a.columns.count().max(1))
}

fn suits_supernodes(ordering: &Ordering) -> bool {
    ordering.multiply_adds() > SUPERNODAL_WORK.max(SUPERNODAL_DENSITY * ordering.nonzeros() as f64)
}

/// A lower bound on an iteration's cost. An eliminated column leaves a dense block in the
/// factor, and a kept one its own entries.
fn least_cost(split: Split, a: &Matrix) -> f64 {
    let block = split.longest as f64;
    split.products(a)
        + DENSE_COST * block.powi(3) / 6.0
        + NONZERO_COST * (block * block / 2.0 + split.kept_entries(a))
}

fn factor_cost(ordering: &Ordering) -> f64 {
    DENSE_COST * ordering.multiply_adds() + NONZERO_COST * ordering.nonzeros() as f64
}
