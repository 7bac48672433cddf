//! The KKT system seen as a weighted hypergraph, whichever way round has the fewer nodes.
//!
//! ```text
//!     ⎡ −R   Bᵀ ⎤ ⎡ flows      ⎤   ⎡ link side ⎤
//!     ⎣  B   G  ⎦ ⎣ potentials ⎦ = ⎣ node side ⎦
//! ```
//!
//! Each column of `B` is a *link* with the resistance `R`, and each row a *node* with the conductance
//! `G` to the ground.

use std::array::from_fn;

use lpbench_numerics::sparse::Matrix;

use crate::kkt::interleaved::{add_column, column_dot};
use crate::team::Team;

pub struct Network {
    pub links: Matrix,
    /// The first so many links have next to no resistance: free columns, or else equations.
    pub rigid: usize,
    pub resistances: Vec<f64>,
    pub grounds: Vec<f64>,
    pub team: Team,
}

impl Network {
    /// Moves the right-hand sides of some `links` to their nodes.
    pub fn eliminate<const N: usize>(&self, links: &[u32], sides: &mut Values<'_, N>) {
        self.team.scatter(self.team.shares(links.len()), sides.nodes, |share, nodes| {
            for j in links[share].iter().map(|&j| j as usize) {
                let conductance = 1.0 / self.resistances[j];
                let current = sides.links[j].map(|side| conductance * side);
                add_column(nodes, current, self.links.columns.get(j));
            }
        });
    }

    /// Replaces those right-hand sides with the flows, once the nodes hold their potentials.
    pub fn recover<const N: usize>(&self, links: &[u32], values: &mut Values<'_, N>) {
        self.team.update_at(
            values.links,
            links,
            |&j| j as usize,
            |_, &j, flow| {
                let conductance = 1.0 / self.resistances[j as usize];
                let drop = column_dot(self.links.columns.get(j as usize), values.nodes);
                *flow = from_fn(|k| conductance * (drop[k] - flow[k]));
            },
        );
    }

    /// Writes what `solution` leaves of the nodes' right-hand `side`.
    pub fn residual<const N: usize>(
        &self,
        side: &[[f64; N]],
        solution: &Values<'_, N>,
        residual: &mut [[f64; N]],
    ) {
        for (node, residual) in residual.iter_mut().enumerate() {
            *residual = from_fn(|k| side[node][k] - self.grounds[node] * solution.nodes[node][k]);
        }
        let shares = self.team.list_shares(&self.links.columns);
        self.team.scatter(shares, residual, |share, residual| {
            self.links.columns.visit_in(
                share,
                #[inline(always)]
                |j, link| add_column(residual, solution.links[j].map(|flow| -flow), link),
            );
        });
    }
}

/// Right-hand sides or solutions of a network's system, interleaved.
pub struct Values<'v, const N: usize> {
    pub links: &'v mut [[f64; N]],
    pub nodes: &'v mut [[f64; N]],
}
