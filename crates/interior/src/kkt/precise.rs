//! The simplicial factorisation in twice the precision, for nearly dependent columns.
//!
//! Elimination squares their condition number, which can leave no digit of a double.

use lpbench_numerics::DoubleDouble;

use super::reduced::Reduced;
use super::simplicial::Simplicial;

pub struct Precise {
    pattern: Simplicial,
    /// The entries of `L`, in the order of the pattern.
    values: Vec<DoubleDouble>,
    pivots: Vec<DoubleDouble>,
    rounded_pivots: Vec<f64>,
    accumulator: Vec<DoubleDouble>,
}

impl Precise {
    pub fn new(pattern: Simplicial) -> Self {
        let zeros = |count| vec![DoubleDouble::default(); count];
        let size = pattern.columns.count();
        Precise {
            values: zeros(pattern.columns.items.len()),
            pivots: zeros(size),
            rounded_pivots: vec![0.0; size],
            accumulator: zeros(size),
            pattern,
        }
    }

    /// Returns the pivots.
    pub fn factor(&mut self, matrix: &Reduced) -> &[f64] {
        let (columns, sums) = (&self.pattern.columns, &mut self.accumulator);
        for (j, crossings) in self.pattern.crossings.iter().enumerate() {
            matrix.for_each_term(j, |row, term| sums[row] += term);
            let mut subtracted = 0.0;
            for (k, p) in crossings.iter().map(|&(k, p)| (k as usize, p as usize)) {
                let weight = self.pivots[k] * self.values[p];
                subtracted += (weight.value() * self.values[p].value()).abs();
                for q in p..columns.range(k).end {
                    sums[columns.items[q].index()] -= weight * self.values[q];
                }
            }
            let pivot = std::mem::take(&mut sums[j]);
            let safe = matrix.safe_pivot(pivot.value(), f64::EPSILON * subtracted, j);
            (self.pivots[j], self.rounded_pivots[j]) = (pivot + (safe - pivot.value()), safe);
            for q in columns.range(j) {
                self.values[q] =
                    std::mem::take(&mut sums[columns.items[q].index()]) / self.pivots[j];
            }
        }
        &self.rounded_pivots
    }

    pub fn solve<const N: usize>(&mut self, sides: &mut [[f64; N]]) {
        let (columns, x) = (&self.pattern.columns, &mut self.accumulator);
        let entries = |j| columns.range(j).map(|q| (columns.items[q].index(), self.values[q]));
        for k in 0..N {
            x.iter_mut().zip(&*sides).for_each(|(x, side)| *x = side[k].into());
            for j in 0..x.len() {
                let known = x[j];
                entries(j).for_each(|(row, value)| x[row] -= value * known);
            }
            for j in (0..x.len()).rev() {
                x[j] = entries(j).fold(x[j] / self.pivots[j], |rest, (row, l)| rest - l * x[row]);
            }
            sides.iter_mut().zip(&mut *x).for_each(|(side, x)| side[k] = std::mem::take(x).value());
        }
    }
}
