//! The vectors that prove an LP's status.

use crate::Fractions;

/// The exact vectors of a proof, with the signs of [`Solution`](lpbench_model::Solution).
#[derive(Clone, Debug)]
pub enum Certificate {
    /// A feasible point, and row duals that are complementary to it.
    Optimal { x: Fractions, y: Fractions },
    /// A Farkas ray over the rows. Contradictory bounds are their own proof, and it is then zero.
    Infeasible { ray: Fractions },
    /// A feasible point, and a direction in which the objective improves for ever.
    Unbounded { x: Fractions, ray: Fractions },
}
