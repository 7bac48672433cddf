//! The constraint matrix in integers.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use crate::budget::{Meter, Result};
use crate::fractions::{Fractions, extend_multiple, numerator_over};
use crate::rational_lp::RationalLp;

/// The equations `Ax − r = 0`, with each row of the LP multiplied by its common denominator.
///
/// The variables are the columns `x` and then the *logicals* `r`, the rows' scaled activities.
pub struct Matrix {
    pub columns: Vec<Vec<(u32, IBig)>>,
    /// What each variable is multiplied by, which for a column is 1.
    pub scales: Vec<UBig>,
}

impl Matrix {
    pub fn new(lp: &RationalLp, meter: &Meter) -> Result<Self> {
        let mut scales = vec![UBig::ONE; lp.bounds.len()];
        let row_scales = &mut scales[lp.columns.len()..];
        for column in &lp.columns {
            meter.check_time()?;
            for (i, entry) in column.iter().filter(|(_, entry)| !entry.is_int()) {
                extend_multiple(&mut row_scales[*i as usize], entry.denominator());
            }
        }
        let mut columns = Vec::with_capacity(lp.columns.len());
        for column in &lp.columns {
            let scaled =
                column.iter().map(|(i, a)| (*i, numerator_over(a, &row_scales[*i as usize])));
            let scaled: Vec<_> = scaled.collect();
            meter.reserve(scaled.iter().map(|(_, entry)| entry.bit_len() / 8).sum())?;
            columns.push(scaled);
        }
        Ok(Matrix { columns, scales })
    }

    pub fn rows(&self) -> usize {
        self.variables() - self.columns.len()
    }

    pub fn variables(&self) -> usize {
        self.scales.len()
    }

    /// `Ax`, for `x` at the start of `values`.
    pub fn multiply(&self, values: &[IBig], meter: &Meter) -> Result<Vec<IBig>> {
        let mut product = vec![IBig::ZERO; self.rows()];
        for (column, value) in self.columns.iter().zip(values).filter(|(_, x)| !x.is_zero()) {
            meter.check_time()?;
            column.iter().for_each(|(i, entry)| product[*i as usize] += entry * value);
        }
        Ok(product)
    }

    /// The LP's `x`, from the values of all variables.
    pub fn column_values(&self, mut values: Fractions) -> Fractions {
        values.numerators.truncate(self.columns.len());
        values
    }

    /// The LP's `y`. A row's dual is its logical's reduced cost less that logical's `cost`, unscaled.
    pub fn row_duals(&self, reduced_costs: Fractions, cost: &Fractions) -> Fractions {
        let Fractions { numerators, denominator } = reduced_costs;
        let factor = &denominator / &cost.denominator;
        let logicals = numerators.into_iter().enumerate().skip(self.columns.len());
        let dual = |(j, reduced): (usize, IBig)| {
            (reduced - &cost.numerators[j] * &factor) * &self.scales[j]
        };
        Fractions { numerators: logicals.map(dual).collect(), denominator }
    }

    /// `cost − aⱼᵀy` for column `j`.
    pub fn reduced_cost(&self, j: usize, cost: IBig, y: &[IBig]) -> IBig {
        let terms = self.columns[j].iter().map(|(i, entry)| (entry, &y[*i as usize]));
        terms.filter(|(_, y)| !y.is_zero()).fold(cost, |rest, (entry, y)| rest - entry * y)
    }
}
