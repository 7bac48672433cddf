//! The KKT system seen as a weighted hypergraph, whichever way round has the fewer nodes.
//!
//! ```text
//!     ⎡ −R   Bᵀ ⎤ ⎡ flows      ⎤   ⎡ link side ⎤
//!     ⎣  B   G  ⎦ ⎣ potentials ⎦ = ⎣ node side ⎦
//! ```
//!
//! Each column of `B` is a *link* with the resistance `R`, and each row a *node* with the conductance
//! `G` to the ground. As a rule the links are the LP's columns and the nodes its rows. In a tall LP
//! they change places, which amounts to solving its dual. Either way, a column with one entry only
//! adds to the diagonal of its row.

use std::array::from_fn;

use lpbench_numerics::sparse::{Compressed, Entry, Matrix, dot};

use crate::kkt::interleaved::{add_column, column_dot};
use crate::kkt::system::{Accuracy, Regularisation, Side};

pub struct Network {
    pub links: Matrix,
    /// The first so many links have next to no resistance: free columns, or else equations.
    pub rigid: usize,
    pub resistances: Vec<f64>,
    pub grounds: Vec<f64>,
}

impl Network {
    /// Moves the right-hand sides of some `links` to their nodes.
    pub fn eliminate<const N: usize>(&self, links: &[u32], sides: &mut Values<'_, N>) {
        for j in links.iter().map(|&j| j as usize) {
            let conductance = 1.0 / self.resistances[j];
            add_column(
                sides.nodes,
                sides.links[j].map(|side| conductance * side),
                self.links.columns.get(j),
            );
        }
    }

    /// Replaces those right-hand sides with the flows, once the nodes hold their potentials.
    pub fn recover<const N: usize>(&self, links: &[u32], values: &mut Values<'_, N>) {
        for j in links.iter().map(|&j| j as usize) {
            let conductance = 1.0 / self.resistances[j];
            let drop = column_dot(self.links.columns.get(j), values.nodes);
            values.links[j] = from_fn(|k| conductance * (drop[k] - values.links[j][k]));
        }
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
        for (link, flow) in self.links.columns.iter().zip(&*solution.links) {
            add_column(residual, flow.map(|flow| -flow), link);
        }
    }
}

/// Right-hand sides or solutions of a network's system, interleaved.
pub struct Values<'v, const N: usize> {
    pub links: &'v mut [[f64; N]],
    pub nodes: &'v mut [[f64; N]],
}

/// The way between the KKT system and its network.
pub struct Orientation<'a> {
    a: &'a Matrix,
    free: usize,
    is_dual: bool,
    /// The rows and the columns that are links or nodes, in their order as such.
    rows: Vec<u32>,
    columns: Vec<u32>,
    /// The other columns, which have one entry or none, each with its `1 / h`.
    slacks: Vec<(u32, f64)>,
    pub deltas: Vec<f64>,
    /// Each row's `δ`, with the share of its slacks.
    diagonal: Vec<f64>,
}

impl<'a> Orientation<'a> {
    pub fn new(a: &'a Matrix, free: usize) -> (Self, Network) {
        let is_long = |&j: &u32| (j as usize) < free || a.columns.range(j as usize).len() > 1;
        let (columns, slacks): (Vec<_>, Vec<_>) = (0..a.columns.count() as u32).partition(is_long);
        let mut has_slack = vec![false; a.rows];
        for entry in slacks.iter().flat_map(|&j| a.columns.get(j as usize)) {
            has_slack[entry.index()] = true;
        }
        let equations = has_slack.iter().filter(|&&has_slack| !has_slack).count();
        let is_dual = columns.len() + equations < a.rows + free;

        let mut rows: Vec<u32> = (0..a.rows as u32).collect();
        let mut long = Compressed::with_capacity(columns.len(), a.nonzeros());
        for &j in &columns {
            long.items.extend_from_slice(a.columns.get(j as usize));
            long.close();
        }
        let (links, rigid) = if is_dual {
            rows.sort_by_key(|&i| has_slack[i as usize]);
            let mut numbers = vec![0; a.rows];
            rows.iter().enumerate().for_each(|(link, &i)| numbers[i as usize] = link);
            let entries =
                long.pairs().map(|(node, e)| (numbers[e.index()], Entry::new(node, e.value)));
            (Matrix { rows: columns.len(), columns: Compressed::group(a.rows, entries) }, equations)
        } else {
            (Matrix { rows: a.rows, columns: long }, free)
        };
        let slacks = slacks.into_iter().map(|j| (j, 0.0)).collect();
        let (deltas, diagonal) = (vec![0.0; a.rows], vec![0.0; a.rows]);
        (
            Orientation { a, free, is_dual, rows, columns, slacks, deltas, diagonal },
            Network { links, rigid, resistances: Vec::new(), grounds: Vec::new() },
        )
    }

    /// Something of the columns and its like for the rows, as those of the links and the nodes; or
    /// the other way.
    fn turned<T>(&self, first: T, second: T) -> (T, T) {
        if self.is_dual { (second, first) } else { (first, second) }
    }

    /// In the dual, `x` and `y` are the potentials and the flows but for a sign.
    fn sign(&self) -> f64 {
        if self.is_dual { -1.0 } else { 1.0 }
    }

    /// Gives the network its weights, and returns the least pivots in its terms.
    pub fn weigh(
        &mut self,
        h: &[f64],
        delta: Regularisation,
        network: &mut Network,
    ) -> Regularisation {
        self.deltas.fill(delta.absolute);
        if delta.relative > 0.0 {
            for (j, entry) in self.a.columns.pairs().filter(|&(j, _)| j >= self.free) {
                self.deltas[entry.index()] += delta.relative * entry.value * entry.value / h[j];
            }
        }
        self.diagonal.copy_from_slice(&self.deltas);
        for (j, theta) in &mut self.slacks {
            *theta = 1.0 / h[*j as usize];
            for entry in self.a.columns.get(*j as usize) {
                self.diagonal[entry.index()] += *theta * entry.value * entry.value;
            }
        }
        let (of_columns, of_rows) = self.turned(&mut network.resistances, &mut network.grounds);
        of_columns.clear();
        of_columns.extend(self.columns.iter().map(|&j| h[j as usize]));
        of_rows.clear();
        of_rows.extend(self.rows.iter().map(|&i| self.diagonal[i as usize]));
        let (least_column_pivot, least_row_pivot) =
            self.turned(delta.least_column_pivot, delta.least_row_pivot);
        Regularisation { absolute: 0.0, relative: 0.0, least_row_pivot, least_column_pivot }
    }

    /// The accuracy with the links' block as the dual one, and the nodes' as the primal.
    pub fn accuracy(&self, accuracy: Accuracy) -> Accuracy {
        let (dual, primal) = self.turned(accuracy.dual, accuracy.primal);
        Accuracy { dual, primal }
    }

    /// Writes the network's right-hand sides. This spoils the `g` of `sides`.
    pub fn gather<const N: usize>(&self, sides: &mut [Side<'_>; N], values: &mut Values<'_, N>) {
        for &(j, theta) in &self.slacks {
            for entry in self.a.columns.get(j as usize) {
                for side in &mut *sides {
                    side.y[entry.index()] += theta * entry.value * side.x[j as usize];
                }
            }
        }
        let (of_columns, of_rows) = self.turned(&mut *values.links, &mut *values.nodes);
        for (f, &j) in of_columns.iter_mut().zip(&self.columns) {
            *f = from_fn(|k| self.sign() * sides[k].x[j as usize]);
        }
        for (g, &i) in of_rows.iter_mut().zip(&self.rows) {
            *g = from_fn(|k| sides[k].y[i as usize]);
        }
    }

    /// Replaces the right-hand sides with the solutions that the network's stand for.
    pub fn scatter<const N: usize>(&self, values: &Values<'_, N>, sides: &mut [Side<'_>; N]) {
        let (of_columns, of_rows) = self.turned(&*values.links, &*values.nodes);
        for (k, side) in sides.iter_mut().enumerate() {
            self.columns.iter().zip(of_columns).for_each(|(&j, x)| side.x[j as usize] = x[k]);
            for (&i, y) in self.rows.iter().zip(of_rows) {
                side.y[i as usize] = self.sign() * y[k];
            }
            for (j, theta) in self.slacks.iter().map(|&(j, theta)| (j as usize, theta)) {
                side.x[j] = theta * (dot(self.a.columns.get(j), side.y) - side.x[j]);
            }
        }
    }
}
