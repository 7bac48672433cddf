//! Takes right-hand sides to the reduced system, and its solutions back.

use std::array::from_fn;
use std::ops::Range;

use super::Reduced;
use crate::buffer::carve;
use crate::kkt::interleaved::{add_column, column_dot};
use crate::kkt::system::Side;

impl Reduced {
    /// Copies the entries of the right-hand sides that belong to rows and kept columns.
    pub fn gather<const N: usize>(&self, sides: &[Side<'_>; N], reduced: &mut [[f64; N]]) {
        self.team.update(reduced, |share, reduced| {
            for (entries, &origin) in reduced.iter_mut().zip(&self.origins[share]) {
                *entries = match (origin as usize).checked_sub(self.rows()) {
                    Some(column) => from_fn(|k| sides[k].x[column]),
                    None => from_fn(|k| sides[k].y[origin as usize]),
                };
            }
        });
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
