//! The LP as the method sees it: minimise `cᵀx` subject to `[A I] x = 0` and bounds on all of `x`.
//!
//! The first `structurals` variables are the LP's columns, scaled. Each row adds a *logical*
//! variable, which is minus the row's activity.

use lpbench_model::Lp;
use lpbench_presolve::Scaling;

use crate::sparse::{Entry, Lists};

#[derive(Clone, Debug)]
pub struct Form {
    pub rows: usize,
    pub structurals: usize,
    pub columns: Lists<Entry>,
    pub cost: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub scaling: Scaling,
    /// The factor of all costs, which also turns a maximisation round.
    pub cost_scale: f64,
    /// The objective's constant, unscaled.
    pub constant: f64,
}

impl Form {
    pub fn new(lp: &Lp, scaling: Scaling) -> Self {
        let (rows, structurals) = (lp.rows(), lp.columns());
        let mut columns = Lists::with_capacity(structurals + rows, lp.nonzeros() + rows);
        for (j, &scale) in scaling.columns.iter().enumerate() {
            let (indices, values) = lp.column(j);
            let scaled = |(&i, &a): (&u32, &f64)| {
                Entry::new(i as usize, a * scaling.rows[i as usize] * scale)
            };
            columns.append(indices.iter().zip(values).map(scaled));
        }
        (0..rows).for_each(|i| columns.append([Entry::new(i, 1.0)]));

        let bounds = |of_columns: &[f64], of_rows: &[f64]| {
            let structural =
                of_columns.iter().zip(&scaling.columns).map(|(bound, scale)| bound / scale);
            let logical = of_rows.iter().zip(&scaling.rows).map(|(bound, scale)| -bound * scale);
            structural.chain(logical).collect()
        };
        let lower = bounds(&lp.column_bounds().lower, &lp.row_bounds().upper);
        let upper = bounds(&lp.column_bounds().upper, &lp.row_bounds().lower);

        let scaled_cost = lp.cost().iter().zip(&scaling.columns).map(|(cost, scale)| cost * scale);
        let cost_scale = lp.sense().sign() / typical_size(scaled_cost.clone());
        let cost = scaled_cost
            .map(|cost| cost * cost_scale)
            .chain(std::iter::repeat_n(0.0, rows))
            .collect();
        Form {
            rows,
            structurals,
            columns,
            cost,
            lower,
            upper,
            scaling,
            cost_scale,
            constant: lp.constant(),
        }
    }

    #[inline]
    pub fn variables(&self) -> usize {
        self.structurals + self.rows
    }

    #[inline]
    pub fn is_fixed(&self, j: usize) -> bool {
        self.lower[j] == self.upper[j]
    }

    #[inline]
    pub fn is_free(&self, j: usize) -> bool {
        self.lower[j] == f64::NEG_INFINITY && self.upper[j] == f64::INFINITY
    }

    /// Infinite unless the variable has two bounds.
    #[inline]
    pub fn width(&self, j: usize) -> f64 {
        self.upper[j] - self.lower[j]
    }

    /// What one unit of variable `j` is in the LP's own terms, apart from a logical's sign.
    #[inline]
    pub fn unit(&self, j: usize) -> f64 {
        match j.checked_sub(self.structurals) {
            None => self.scaling.columns[j],
            Some(row) => 1.0 / self.scaling.rows[row],
        }
    }

    /// The LP's column values, or a ray over them, from values of the variables.
    pub fn unscale_columns(&self, values: &[f64]) -> Vec<f64> {
        values.iter().zip(&self.scaling.columns).map(|(value, scale)| value * scale).collect()
    }

    /// Multipliers of the LP's rows, from those of the scaled rows times `factor`.
    pub fn unscale_rows(&self, multipliers: &[f64], factor: f64) -> Vec<f64> {
        multipliers.iter().zip(&self.scaling.rows).map(|(y, scale)| y * scale * factor).collect()
    }
}

/// The power of two nearest the geometric mean of the nonzero `values`, or 1 if there are none.
fn typical_size(values: impl Iterator<Item = f64>) -> f64 {
    let exponents =
        values.filter(|value| value.is_normal()).map(|value| value.abs().to_bits() >> 52);
    let (sum, count) = exponents.fold((0, 0), |(sum, count), exponent| (sum + exponent, count + 1));
    sum.checked_div(count).map_or(1.0, |exponent| f64::from_bits(exponent << 52))
}
