//! The preconditioner: the network with only the links that matter, factored exactly.
//!
//! A link's *leverage* is its conductance times the effective resistance between its nodes. It is
//! near 1 for a link that no others can stand in for, such as a basic column near a vertex. As in
//! Spielman and Srivastava's sparsifiers, a few solves with random sides estimate all leverages at
//! once; here they use the last iteration's factors.
//!
//! A link that is left out grounds its nodes instead, as much as gives it the same leverage.

use std::array::from_fn;

use lpbench_numerics::sparse::{Compressed, Entry, Matrix};

use super::network::{Network, Values};
use crate::breakdown::Breakdown;
use crate::buffer::{at_least, carve};
use crate::kkt::direct::Direct;
use crate::kkt::interleaved::{add_column, column_dot};
use crate::kkt::plan::Plan;
use crate::kkt::system::{Accuracy, Regularisation, Side};
use crate::team::Team;
use crate::tolerances::{
    DENSE_COST, LEAST_GROUND, LEAST_SCORE, LEVERAGE_SAMPLES, SPARSIFIER_NONZERO_COST,
};

/// How much a link matters.
#[derive(Clone, Copy)]
pub struct Importance {
    /// The geometric mean of its leverage, and the leverage of grounding its nodes in its place.
    pub score: f32,
    /// The first over the second, or 1 if that is less.
    grounded_share: f32,
}

impl Importance {
    pub const UNKNOWN: Importance = Importance { score: 0.0, grounded_share: 1.0 };
}

/// A choice of links, and the plan for factoring it.
pub struct Selection {
    /// The links that are kept, and then one to the ground for each node.
    matrix: Matrix,
    kept: Vec<u32>,
    omitted: Vec<u32>,
    pub plan: Plan,
}

impl Selection {
    /// Keeps the rigid links, and the most important of the others, up to `count` of them.
    pub fn new(
        network: &Network,
        importance: &[Importance],
        count: usize,
    ) -> Result<Self, Breakdown> {
        let Network { links, rigid, .. } = network;
        let scores = importance[*rigid..].iter().map(|link| link.score);
        let mut scores: Vec<f32> = scores.filter(|&score| score > LEAST_SCORE).collect();
        let threshold = match count < scores.len() {
            true => *scores.select_nth_unstable_by(count, |a, b| b.total_cmp(a)).1,
            false => LEAST_SCORE,
        };
        let is_kept = |j: usize| j < *rigid || importance[j].score > threshold;
        let (kept, omitted): (Vec<_>, Vec<_>) =
            (0..importance.len() as u32).partition(|&j| is_kept(j as usize));
        let mut columns = Compressed::with_capacity(2 * links.rows, 4 * links.rows);
        for &j in &kept {
            columns.items.extend_from_slice(links.columns.get(j as usize));
            columns.close();
        }
        for node in 0..links.rows {
            columns.items.push(Entry::new(node, 1.0));
            columns.close();
        }
        let matrix = Matrix { rows: links.rows, columns };
        Ok(Selection { plan: Plan::usual(&matrix, *rigid)?, matrix, kept, omitted })
    }

    /// The links that are kept, with the rigid ones.
    pub fn count(&self) -> usize {
        self.kept.len()
    }

    /// What the factor's entries are predicted to cost in an iteration.
    pub fn fill_cost(&self) -> f64 {
        let ordering = &self.plan.ordering;
        let below_diagonal = ordering.nonzeros() as f64 - ordering.nodes.len() as f64;
        DENSE_COST * ordering.multiply_adds() + SPARSIFIER_NONZERO_COST * below_diagonal
    }
}

/// The matrix `M` of the kept links, and what the network's matrix has beyond it.
pub struct Sparsifier {
    pub factors: Direct,
    matrix: Matrix,
    resistances: Vec<f64>,
    kept: Vec<u32>,
    pub omitted: Vec<u32>,
    /// The omitted links, each times the root of its conductance, and the grounds that stand for them.
    excess: Compressed<Entry>,
    stand_ins: Vec<f64>,
    scratch: Vec<f64>,
    team: Team,
}

impl Sparsifier {
    pub fn new(
        network: &Network,
        importance: &[Importance],
        Selection { matrix, kept, omitted, plan }: Selection,
        least_pivots: Regularisation,
        team: &Team,
    ) -> Result<Self, Breakdown> {
        let mut excess = Compressed::with_capacity(omitted.len(), network.links.nonzeros());
        let mut stand_ins = vec![0.0; matrix.rows];
        for j in omitted.iter().map(|&j| j as usize) {
            let scale = network.resistances[j].sqrt().recip();
            for entry in network.links.columns.get(j) {
                let value = scale * entry.value;
                stand_ins[entry.index()] += f64::from(importance[j].grounded_share) * value * value;
                excess.items.push(Entry::new(entry.index(), value));
            }
            excess.close();
        }
        let mut resistances: Vec<f64> =
            kept.iter().map(|&j| network.resistances[j as usize]).collect();
        let grounds = network.grounds.iter().zip(&stand_ins);
        resistances.extend(grounds.map(|(own, stand_in)| 1.0 / (own + stand_in + LEAST_GROUND)));
        let mut factors = Direct::new(&matrix, &plan, team)?;
        factors.factor(&resistances, least_pivots)?;
        Ok(Sparsifier {
            factors,
            matrix,
            resistances,
            kept,
            omitted,
            excess,
            stand_ins,
            scratch: Vec::new(),
            team: team.clone(),
        })
    }

    /// Estimates how much each link of `network` matters at its present resistance.
    pub fn rate(
        &mut self,
        network: &Network,
        random: &mut fastrand::Rng,
        importance: &mut [Importance],
    ) {
        // Currents with the covariance `M` give potentials with the covariance `M⁻¹`.
        let mut potentials = vec![[0.0; LEVERAGE_SAMPLES]; self.matrix.rows];
        for (link, resistance) in
            self.matrix.columns.iter().zip(&self.resistances).skip(network.rigid)
        {
            let (size, signs) = (resistance.sqrt().recip(), random.u64(..));
            add_column(
                &mut potentials,
                from_fn(|k| if signs >> k & 1 == 0 { size } else { -size }),
                link,
            );
        }
        self.factors.solve_for_rows(&mut potentials);
        let variance = |samples: &[f64; LEVERAGE_SAMPLES]| {
            samples.iter().map(|sample| sample * sample).sum::<f64>() / LEVERAGE_SAMPLES as f64
        };
        let to_ground: Vec<f64> = potentials.iter().map(variance).collect();
        let links = &network.links.columns;
        self.team.update(importance, |share, importance| {
            for ((j, link), importance) in share.clone().zip(links.iter_in(share)).zip(importance) {
                let across = variance(&column_dot(link, &potentials));
                let grounded: f64 =
                    link.iter().map(|e| e.value * e.value * to_ground[e.index()]).sum();
                *importance = Importance {
                    score: ((across * grounded).sqrt() / network.resistances[j]) as f32,
                    grounded_share: (across / grounded).min(1.0) as f32,
                };
            }
        });
    }

    /// Adds to `currents` the product of `potentials` with what `M` lacks.
    pub fn add_excess<const N: usize>(&self, potentials: &[[f64; N]], currents: &mut [[f64; N]]) {
        for ((current, potential), stand_in) in
            currents.iter_mut().zip(potentials).zip(&self.stand_ins)
        {
            *current = from_fn(|k| current[k] - stand_in * potential[k]);
        }
        self.team.scatter(self.team.list_shares(&self.excess), currents, |share, currents| {
            self.excess.visit_in(
                share,
                #[inline(always)]
                |_, link| {
                    add_column(currents, column_dot(link, potentials), link);
                },
            );
        });
    }

    /// The operations of [`Self::add_excess`], for one vector.
    pub fn excess_work(&self) -> u64 {
        (2 * self.excess.items.len() + self.excess.count() + self.stand_ins.len()) as u64
    }

    /// The potentials of the sparsified system for the right-hand `sides`.
    pub fn potentials<const N: usize>(
        &mut self,
        sides: &Values<'_, N>,
        potentials: &mut [[f64; N]],
        accuracy: Accuracy,
    ) {
        for (k, side) in self.solved(sides, accuracy).0.iter().enumerate() {
            potentials.iter_mut().zip(&*side.y).for_each(|(potential, y)| potential[k] = *y);
        }
    }

    /// Solves the sparsified system in place. The values of omitted links are not touched.
    pub fn solve<const N: usize>(&mut self, values: &mut Values<'_, N>, accuracy: Accuracy) {
        let (sides, kept) = self.solved(values, accuracy);
        for (k, side) in sides.iter().enumerate() {
            kept.iter().zip(&*side.x).for_each(|(&j, x)| values.links[j as usize][k] = *x);
            values.nodes.iter_mut().zip(&*side.y).for_each(|(potential, y)| potential[k] = *y);
        }
    }

    /// The solutions in terms of the factored matrix, and the link that each of its columns is.
    fn solved<const N: usize>(
        &mut self,
        values: &Values<'_, N>,
        accuracy: Accuracy,
    ) -> ([Side<'_>; N], &[u32]) {
        let (columns, rows) = (self.matrix.columns.count(), self.matrix.rows);
        let mut rest = at_least(&mut self.scratch, N * (columns + rows));
        let mut sides: [_; N] = from_fn(|k| {
            let [x, y] = [columns, rows].map(|count| carve(&mut rest, count));
            x[self.kept.len()..].fill(0.0);
            x.iter_mut().zip(&self.kept).for_each(|(f, &j)| *f = values.links[j as usize][k]);
            y.iter_mut().zip(&*values.nodes).for_each(|(g, node)| *g = node[k]);
            Side { x, y }
        });
        self.factors.solve(sides.each_mut().map(|Side { x, y }| Side { x, y }), accuracy);
        (sides, &self.kept)
    }
}
