//! The system that is left when the short columns are eliminated, in the order of its pivots.

mod early;
mod sides;

use lpbench_numerics::dense::larger;
use lpbench_numerics::simd::prefetch;
use lpbench_numerics::sparse::{Compressed, Entry, Matrix};

use super::graph::Ordering;
use super::plan::Plan;
use super::system::Regularisation;
use crate::team::Team;
use crate::tolerances::{CROSSINGS_AHEAD, DROPPED_PIVOT, SMALLEST_PIVOT};
use early::early_pivots;

pub struct Reduced {
    /// The sign of each pivot: −1 for a kept column and 1 for a row.
    pub signs: Vec<f64>,
    /// The share of what is subtracted from a pivot that the factorisation is to give back.
    pub shift: f64,
    /// `A`, with each row's position for its number.
    columns: Compressed<Entry>,
    row_positions: Vec<u32>,
    /// The row at each position, or the kept column, with the columns numbered on from the rows.
    origins: Vec<u32>,
    /// Each kept column with its position.
    kept: Vec<(u32, u32)>,
    /// The entries of kept columns, by their column in the lower triangle.
    kept_entries: Compressed<Entry>,
    /// Each position's share of the least pivot of a kept column or of a row; see [`early_pivots`].
    early_shares: Vec<f64>,
    least_pivots: [f64; 2],
    /// For each position, the eliminated columns that go on below it.
    crossings: Compressed<Crossing>,
    /// `1 / h` for an eliminated column, and zero for a kept one.
    theta: Vec<f64>,
    /// The diagonal before elimination: `−h` for a kept column, and `δ` for a row.
    diagonal: Vec<f64>,
    /// The same with the eliminated columns' share.
    summed_diagonal: Vec<f64>,
    /// Each row's `δ`.
    pub deltas: Vec<f64>,
    assembly_work: u64,
    predicted_cost: f64,
    pub team: Team,
}

/// The entries `start..end` of a column of `A`.
#[derive(Clone, Copy, Default)]
struct Crossing {
    column: u32,
    start: u32,
    end: u32,
}

impl Reduced {
    pub fn new(a: &Matrix, plan: &Plan, ordering: &Ordering, team: &Team) -> Self {
        let size = plan.graph.size();
        let (kept_positions, row_positions) = ordering.positions.split_at(size - a.rows);
        let is_kept = |j: usize| plan.split.keeps(a, j);
        let kept = (0..a.columns.count()).filter(|&j| is_kept(j)).map(|j| j as u32);
        let kept: Vec<_> = kept.zip(kept_positions.iter().copied()).collect();

        let mut columns = a.columns.clone();
        columns.items.iter_mut().for_each(|entry| entry.index = row_positions[entry.index()]);
        for j in 0..columns.count() {
            columns.items[a.columns.range(j)].sort_unstable_by_key(|entry| entry.index);
        }
        let crossings = (0..columns.count()).filter(|&j| !is_kept(j)).flat_map(|j| {
            let entries = &columns.items;
            let (column, end) = (j as u32, columns.starts[j + 1]);
            let starts = columns.starts[j]..end.saturating_sub(1);
            starts.map(move |start| {
                (entries[start as usize].index(), Crossing { column, start, end })
            })
        });
        let crossings = Compressed::group(size, crossings);

        let mut signs = vec![1.0; size];
        kept_positions.iter().for_each(|&position| signs[position as usize] = -1.0);
        let kept_entries = Compressed::group(size, kept_entries(&columns, &kept));
        let early_shares = early_pivots(&columns, &kept, &signs, ordering);
        let origin = |&node: &u32| match kept.get(node as usize) {
            Some(&(column, _)) => a.rows as u32 + column,
            None => node - kept.len() as u32,
        };
        Reduced {
            signs,
            shift: 0.0,
            theta: vec![0.0; columns.count()],
            columns,
            row_positions: row_positions.to_vec(),
            origins: ordering.nodes.iter().map(origin).collect(),
            kept,
            kept_entries,
            early_shares,
            least_pivots: [0.0; 2],
            crossings,
            diagonal: vec![0.0; size],
            summed_diagonal: vec![0.0; size],
            deltas: vec![0.0; a.rows],
            assembly_work: plan.products as u64 + ((size + plan.graph.volume()) / 2) as u64,
            predicted_cost: plan.factorisation_cost(),
            team: team.clone(),
        }
    }

    /// The pivot to use for column `j`, where elimination has left `pivot` by subtracting
    /// terms whose magnitudes sum to `subtracted`.
    #[inline]
    pub fn safe_pivot(&self, pivot: f64, subtracted: f64, j: usize) -> f64 {
        let sign = self.signs[j];
        let least = self.early_shares[j] * self.least_pivots[usize::from(sign > 0.0)];
        let size = larger(sign * pivot + self.shift * subtracted, least);
        sign * if size <= SMALLEST_PIVOT { DROPPED_PIVOT } else { size }
    }

    pub fn size(&self) -> usize {
        self.signs.len()
    }

    pub fn columns(&self) -> usize {
        self.theta.len()
    }

    pub fn rows(&self) -> usize {
        self.row_positions.len()
    }

    pub fn row_positions(&self) -> &[u32] {
        &self.row_positions
    }

    /// Gives `add` the row and value of each term of column `j` of the lower triangle. The matrix
    /// is not stored, as that could take as much memory as its factor.
    #[inline(always)]
    pub fn for_each_term(&self, j: usize, mut add: impl FnMut(usize, f64)) {
        let (entries, crossings) = (&self.columns.items[..], &self.crossings.items[..]);
        for k in self.crossings.range(j) {
            if let Some(ahead) = crossings.get(k + CROSSINGS_AHEAD) {
                prefetch(entries, ahead.start as isize);
                prefetch(entries, ahead.end as isize - 1);
                prefetch(&self.theta, ahead.column as isize);
            }
            let Crossing { column, start, end } = crossings[k];
            let tail = &entries[start as usize..end as usize];
            let weight = self.theta[column as usize] * tail[0].value;
            for entry in &tail[1..] {
                add(entry.index(), weight * entry.value);
            }
        }
        add(j, self.summed_diagonal[j]);
        self.kept_entries.get(j).iter().for_each(|entry| add(entry.index(), entry.value));
    }

    pub fn predicted_cost(&self) -> f64 {
        self.predicted_cost
    }

    pub fn assembly_work(&self) -> u64 {
        self.assembly_work
    }

    /// The operations around the triangular solves, for one right-hand side.
    pub fn sweep_work(&self) -> u64 {
        (3 * self.columns.items.len() + 2 * self.columns() + 4 * self.size()) as u64
    }

    /// Takes the diagonals of the matrix that is to be factored next.
    pub fn set_diagonals(&mut self, h: &[f64], delta: Regularisation, shift: f64) {
        let Reduced { team, columns, origins, theta, diagonal, summed_diagonal, deltas, .. } = self;
        self.shift = shift;
        self.least_pivots = [delta.least_column_pivot, delta.least_row_pivot];
        team.map_into([theta], [h], |_, [h]| [1.0 / h]);
        team.update_at(theta, &self.kept, |&(j, _)| j as usize, |_, _, theta| *theta = 0.0);

        team.clear(summed_diagonal);
        let (sums, theta) = (summed_diagonal.as_chunks_mut::<1>().0, &theta[..]);
        team.scatter(team.list_shares(columns), sums, |share, sums| {
            columns.visit_in(
                share,
                #[inline(always)]
                |j, column| {
                    let theta = theta[j];
                    column.iter().for_each(|e| sums[e.index()][0] += theta * e.value * e.value);
                },
            );
        });
        team.update(deltas, |share, deltas| {
            deltas.fill(delta.absolute);
            if delta.relative > 0.0 {
                let pairs = deltas.iter_mut().zip(&self.row_positions[share]);
                pairs.for_each(|(own, &at)| *own += delta.relative * summed_diagonal[at as usize]);
            }
        });
        team.update(diagonal, |share, diagonal| {
            for (entry, &origin) in diagonal.iter_mut().zip(&origins[share]) {
                *entry = match (origin as usize).checked_sub(deltas.len()) {
                    Some(column) => -h[column],
                    None => deltas[origin as usize],
                };
            }
        });
        team.add_multiple(summed_diagonal, 1.0, diagonal);
    }
}

/// The entries of kept columns, each with its column in the lower triangle.
fn kept_entries(
    columns: &Compressed<Entry>,
    kept: &[(u32, u32)],
) -> impl Iterator<Item = (usize, Entry)> + Clone {
    kept.iter().flat_map(|&(j, position)| {
        columns.get(j as usize).iter().map(move |&Entry { index: row, value }| {
            (row.min(position) as usize, Entry { index: row.max(position), value })
        })
    })
}
