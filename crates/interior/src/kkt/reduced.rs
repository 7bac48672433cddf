//! The system that is left when the short columns are eliminated, in the order of its pivots.

use std::array::from_fn;
use std::ops::Range;

use lpbench_numerics::dense::larger;
use lpbench_numerics::simd::prefetch;
use lpbench_numerics::sparse::{Compressed, Entry, Matrix};

use super::graph::Ordering;
use super::plan::Plan;
use super::system::{Regularisation, Side};
use crate::buffer::carve;
use crate::team::Team;
use crate::tolerances::{CROSSINGS_AHEAD, DROPPED_PIVOT, LONE_PIVOT_SHARE, SMALLEST_PIVOT};

pub struct Reduced {
    /// The sign of each pivot: −1 for a kept column and 1 for a row.
    pub signs: Vec<f64>,
    /// The share of what is subtracted from a pivot that the factorisation is to give back.
    pub shift: f64,
    /// `A`, with each row's position for its number.
    columns: Compressed<Entry>,
    row_positions: Vec<u32>,
    /// The row at each position, or a number past the last for a kept column.
    position_rows: Vec<u32>,
    /// Each kept column with its position.
    kept: Vec<(u32, u32)>,
    /// The entries of kept columns, by their column in the lower triangle.
    kept_entries: Compressed<Entry>,
    /// The positions whose pivots nothing earlier makes safe; see [`early_pivots`].
    early: Vec<(u32, f64)>,
    least_pivots: Vec<f64>,
    /// For each position, the eliminated columns that go on below it.
    crossings: Compressed<Crossing>,
    /// `1 / h` for an eliminated column, and zero for a kept one.
    theta: Vec<f64>,
    /// The diagonal before elimination: `−h` for a kept column, and `δ` for a row.
    diagonal: Vec<f64>,
    /// The same with the eliminated columns' share.
    summed_diagonal: Vec<f64>,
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
        let early = early_pivots(&columns, &kept, &signs, ordering);
        Reduced {
            signs,
            shift: 0.0,
            theta: vec![0.0; columns.count()],
            columns,
            row_positions: row_positions.to_vec(),
            position_rows: ordering
                .nodes
                .iter()
                .map(|node| node.wrapping_sub(kept.len() as u32))
                .collect(),
            kept,
            kept_entries,
            early,
            least_pivots: vec![0.0; size],
            crossings,
            diagonal: vec![0.0; size],
            summed_diagonal: vec![0.0; size],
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
        let size = larger(sign * pivot + self.shift * subtracted, self.least_pivots[j]);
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

    pub fn deltas(&self) -> impl Iterator<Item = f64> + Clone {
        self.row_positions.iter().map(|&position| self.diagonal[position as usize])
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
        self.team.map_into([&mut self.theta], [h], |_, [h]| [1.0 / h]);
        self.diagonal.fill(delta.absolute);
        self.shift = shift;
        for &(j, position) in &self.kept {
            self.theta[j as usize] = 0.0;
            self.diagonal[position as usize] = -h[j as usize];
        }
        let (columns, theta) = (&self.columns, &self.theta[..]);
        self.summed_diagonal.fill(0.0);
        let sums = self.summed_diagonal.as_chunks_mut::<1>().0;
        self.team.scatter(self.team.list_shares(columns), sums, |share, sums| {
            columns.visit_in(
                share,
                #[inline(always)]
                |j, column| {
                    let theta = theta[j];
                    column.iter().for_each(|e| sums[e.index()][0] += theta * e.value * e.value);
                },
            );
        });
        for (diagonal, sum) in self.diagonal.iter_mut().zip(&mut self.summed_diagonal) {
            if delta.relative > 0.0 {
                *diagonal += delta.relative * *sum;
            }
            *sum += *diagonal;
        }
        for (position, share) in self.early.iter().map(|&(at, share)| (at as usize, share)) {
            self.least_pivots[position] = match self.signs[position] > 0.0 {
                true => share * delta.least_row_pivot,
                false => share * delta.least_column_pivot,
            };
        }
    }

    /// Copies the entries of the right-hand sides that belong to rows and kept columns.
    pub fn gather<const N: usize>(&self, sides: &[Side<'_>; N], reduced: &mut [[f64; N]]) {
        self.team.update(reduced, |share, reduced| {
            for (entries, &row) in reduced.iter_mut().zip(&self.position_rows[share]) {
                *entries = from_fn(|k| sides[k].y.get(row as usize).copied().unwrap_or(0.0));
            }
        });
        for &(j, position) in &self.kept {
            reduced[position as usize] = from_fn(|k| sides[k].x[j as usize]);
        }
    }

    /// Adds the eliminated columns' share of the right-hand sides, `A_E H_E⁻¹ f_E`.
    pub fn eliminate<const N: usize>(&self, sides: &[Side<'_>; N], reduced: &mut [[f64; N]]) {
        self.team.scatter(self.team.list_shares(&self.columns), reduced, |share, reduced| {
            let theta = &self.theta[..share.end];
            let f: [&[f64]; N] = from_fn(|k| &sides[k].x[..theta.len()]);
            self.columns.visit_in(
                share,
                #[inline(always)]
                |j, column| {
                    if theta[j] != 0.0 {
                        add_column(reduced, from_fn(|k| theta[j] * f[k][j]), column);
                    }
                },
            );
        });
    }

    /// Turns solutions of the reduced system into those of the whole one, which replace the
    /// right-hand sides. Their products with the system are subtracted from any `residual`.
    ///
    /// The equations of eliminated columns hold by construction, so they need no residual.
    pub fn expand<const N: usize>(
        &self,
        solution: &[[f64; N]],
        sides: &mut [Side<'_>; N],
        residual: Option<&mut [[f64; N]]>,
    ) {
        let mut x = sides.each_mut().map(|side| &mut *side.x);
        let shares = self.team.list_shares(&self.columns);
        let jobs = shares.map(|share| (x.each_mut().map(|x| carve(x, share.len())), share));
        if let Some(residual) = residual {
            self.team.scatter(jobs, residual, |(x, share), residual| {
                self.expand_columns::<N, true>(share, solution, x, residual);
            });
            self.team.update(residual, |share, residual| {
                let terms = solution[share.clone()].iter().zip(&self.diagonal[share]);
                for (residual, (solution, diagonal)) in residual.iter_mut().zip(terms) {
                    (0..N).for_each(|k| residual[k] -= diagonal * solution[k]);
                }
            });
        } else {
            self.team.run(jobs, |(x, share)| {
                self.expand_columns::<N, false>(share, solution, x, &mut [])
            });
        }
        for (k, side) in sides.iter_mut().enumerate() {
            self.team.update(side.y, |share, y| {
                let pairs = y.iter_mut().zip(&self.row_positions[share]);
                pairs.for_each(|(y, &position)| *y = solution[position as usize][k]);
            });
        }
    }

    /// The part of [`Self::expand`] that is due to a `share` of the columns, whose values are `x`.
    #[inline(never)]
    fn expand_columns<const N: usize, const HAS_RESIDUAL: bool>(
        &self,
        share: Range<usize>,
        solution: &[[f64; N]],
        x: [&mut [f64]; N],
        residual: &mut [[f64; N]],
    ) {
        let residual = &mut residual[..if HAS_RESIDUAL { solution.len() } else { 0 }];
        let theta = &self.theta[share.clone()];
        let mut x = x.map(|x| &mut x[..theta.len()]);
        self.columns.visit_in(
            share.clone(),
            #[inline(always)]
            |j, column| {
                let j = j - share.start;
                let mut values = [0.0; N];
                // A kept column has its turn below.
                if theta[j] != 0.0 {
                    let product = column_dot(column, solution);
                    values = from_fn(|k| theta[j] * (product[k] - x[k][j]));
                    if HAS_RESIDUAL {
                        add_column(residual, values.map(|value| -value), column);
                    }
                }
                x.iter_mut().zip(values).for_each(|(x, value)| x[j] = value);
            },
        );
        let kept_before = |end: usize| self.kept.partition_point(|&(j, _)| (j as usize) < end);
        for &(j, position) in &self.kept[kept_before(share.start)..kept_before(share.end)] {
            let (column, position) = (self.columns.get(j as usize), position as usize);
            (0..N).for_each(|k| x[k][j as usize - share.start] = solution[position][k]);
            if HAS_RESIDUAL {
                let product = column_dot(column, solution);
                (0..N).for_each(|k| residual[position][k] -= product[k]);
                add_column(residual, solution[position].map(|x| -x), column);
            }
        }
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

/// The kept columns that are pivoted before all their rows, and the rows that are pivoted before
/// a kept column, each with its share of the least pivot. Their pivots may be tiny while their
/// entries are not, and would then swamp their neighbours with terms that must later cancel.
/// With one neighbour nothing cancels, so a row's pivot may be far smaller.
fn early_pivots(
    columns: &Compressed<Entry>,
    kept: &[(u32, u32)],
    signs: &[f64],
    ordering: &Ordering,
) -> Vec<(u32, f64)> {
    let mut shares = vec![0.0; signs.len()];
    // The last kept column that each position meets, in the matrix or by fill.
    let mut last_kept = vec![0; signs.len()];
    for &(j, position) in kept {
        let column = columns.get(j as usize);
        if column.first().is_some_and(|entry| entry.index > position) {
            shares[position as usize] = 1.0;
        }
        column
            .iter()
            .for_each(|entry| last_kept[entry.index()] = position.max(last_kept[entry.index()]));
    }
    for i in 0..signs.len() {
        if last_kept[i] as usize <= i {
            continue;
        }
        let parent = ordering.parents[i] as usize;
        last_kept[parent] = last_kept[parent].max(last_kept[i]);
        if signs[i] > 0.0 {
            shares[i] = if ordering.counts[i] > 2 { 1.0 } else { LONE_PIVOT_SHARE };
        }
    }
    (0..).zip(shares).filter(|&(_, share)| share > 0.0).collect()
}

#[inline(always)]
pub fn column_dot<const N: usize>(column: &[Entry], y: &[[f64; N]]) -> [f64; N] {
    column.iter().fold([0.0; N], |sum, entry| {
        let y = y[entry.index()];
        from_fn(|k| sum[k] + entry.value * y[k])
    })
}

#[inline(always)]
pub fn add_column<const N: usize>(y: &mut [[f64; N]], multiples: [f64; N], column: &[Entry]) {
    for entry in column {
        let y = &mut y[entry.index()];
        *y = from_fn(|k| y[k] + multiples[k] * entry.value);
    }
}
