//! The LP as the method sees it: minimise `cᵀx` subject to `[A I] x = 0` and bounds on all of `x`.
//!
//! The first `structurals` variables are the LP's columns, scaled. Each row adds a *logical*
//! variable, which is minus the row's activity.

use lpbench_model::{Lp, Solution};
use lpbench_numerics::sparse::{Entry, Lists, add_multiple};
use lpbench_numerics::{Scaling, Side, entries};

use crate::tolerances::{FAR_BOUND, LARGEST_COST_EXPONENT};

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
}

impl Form {
    /// With the scaling that suits steepest edges.
    pub fn with_even_rows(lp: &Lp) -> Self {
        Form::new(lp, Scaling::new(lp).with_even_rows(lp))
    }

    pub fn new(lp: &Lp, scaling: Scaling) -> Self {
        let (rows, structurals) = (lp.rows(), lp.columns());
        let mut columns = Lists::with_capacity(structurals + rows, lp.nonzeros() + rows);
        for (j, &scale) in scaling.columns.iter().enumerate() {
            columns.append(entries(lp, j).map(|(i, a)| Entry::new(i, a * scaling.rows[i] * scale)));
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
        let cost_scale = lp.sense().sign() / small_cost(scaled_cost.clone());
        let cost = scaled_cost
            .map(|cost| cost * cost_scale)
            .chain(std::iter::repeat_n(0.0, rows))
            .collect();
        Form { rows, structurals, columns, cost, lower, upper, scaling, cost_scale }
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

    #[inline]
    pub fn bound(&self, j: usize, side: Side) -> f64 {
        match side {
            Side::Lower => self.lower[j],
            Side::Upper => self.upper[j],
        }
    }

    /// The bound that `value` is nearer to: the lower one if `j` has none.
    #[inline]
    pub fn nearer_side(&self, j: usize, value: f64) -> Side {
        if value - self.lower[j] <= self.upper[j] - value { Side::Lower } else { Side::Upper }
    }

    /// Infinite unless the variable has two bounds.
    #[inline]
    pub fn width(&self, j: usize) -> f64 {
        self.upper[j] - self.lower[j]
    }

    /// The number of entries in each row, with its logical.
    pub fn row_lengths(&self) -> Vec<u32> {
        let mut lengths = vec![0; self.rows];
        self.columns.items().iter().for_each(|entry| lengths[entry.index()] += 1);
        lengths
    }

    /// Sets the logicals of `point` from its structurals.
    pub fn recompute_logicals(&self, point: &mut [f64]) {
        let (structurals, logicals) = point.split_at_mut(self.structurals);
        logicals.fill(0.0);
        for (j, &value) in structurals.iter().enumerate().filter(|&(_, &value)| value != 0.0) {
            add_multiple(logicals, -value, &self.columns[j]);
        }
    }

    /// The bound of `j` that is too far from its other one, or from zero, to compute with.
    pub fn far_side(&self, j: usize) -> Option<Side> {
        let (lower, upper) = (self.lower[j].abs(), self.upper[j].abs());
        let (side, far) = if upper.is_finite() && (lower.is_infinite() || upper > lower) {
            (Side::Upper, upper)
        } else {
            (Side::Lower, lower)
        };
        (far.is_finite() && far > FAR_BOUND && self.width(j) > FAR_BOUND).then_some(side)
    }

    /// The values of the variables, with the logicals at zero, and the duals of an answer to the LP.
    /// `None` if it has no such numbers.
    pub fn scale_solution(&self, Solution { x, y, .. }: &Solution) -> Option<(Vec<f64>, Vec<f64>)> {
        if x.len() != self.structurals
            || y.len() != self.rows
            || x.iter().chain(y).any(|value| !value.is_finite())
        {
            return None;
        }
        let structurals = x.iter().zip(&self.scaling.columns).map(|(x, scale)| x / scale);
        let y = y.iter().zip(&self.scaling.rows).map(|(y, scale)| y / scale * self.cost_scale);
        Some((structurals.chain(std::iter::repeat_n(0.0, self.rows)).collect(), y.collect()))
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

/// A power of two near the first decile of the sizes of the nonzero `costs`, or 1 if there are none.
fn small_cost(costs: impl Iterator<Item = f64>) -> f64 {
    const MANTISSA_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    let costs = costs.filter(|cost| cost.is_normal());
    let mut exponents: Vec<u16> =
        costs.map(|cost| (cost.abs().to_bits() >> MANTISSA_BITS) as u16).collect();
    let Some(&largest) = exponents.iter().max() else { return 1.0 };
    let rank = exponents.len() / 10;
    let exponent =
        largest.saturating_sub(LARGEST_COST_EXPONENT).max(*exponents.select_nth_unstable(rank).1);
    f64::from_bits(u64::from(exponent) << MANTISSA_BITS)
}
