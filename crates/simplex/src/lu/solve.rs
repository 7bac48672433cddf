//! FTRAN, by the method that suits the density that it expects, and BTRAN.

use lpbench_numerics::sparse::{Entry, add_multiple};

use super::{Factors, Purpose};
use crate::packed::Packed;
use crate::tolerances::{DENSE_COST, RECENCY, SPARSE_VISIT_COST};

impl Factors {
    /// Solves `B x = rhs`. Repeated indices in `rhs` add up.
    pub fn ftran(&mut self, purpose: Purpose, rhs: &[Entry], x: &mut Packed) {
        let keeps_spike = purpose == Purpose::Entering;
        if self.sparse_cost(purpose) > self.dense_cost() {
            self.dense_ftran([rhs], keeps_spike, x, &mut []);
        } else {
            self.sparse_ftran(rhs, self.densities[purpose as usize], keeps_spike, x);
        }
        self.note(purpose, x.len());
    }

    /// Solves `Bᵀ y = rhs`.
    pub fn btran(&mut self, rhs: &[Entry], y: &mut Packed) {
        self.sparse_btran(rhs, false, y);
    }

    /// [`Self::btran`] of the unit vector of the position that may leave at the next update.
    pub fn btran_leaving(&mut self, position: usize, y: &mut Packed) {
        self.sparse_btran(&[Entry::new(position, 1.0)], true, y);
    }

    /// FTRAN for [`Purpose::RowProducts`], which are needed only at the nonzeros of the pivot
    /// `column`. `beside` gets them in that order.
    pub fn ftran_beside(&mut self, rhs: &[Entry], column: &[Entry], beside: &mut [f64]) {
        let mut solved = std::mem::take(&mut self.products);
        self.ftran(Purpose::RowProducts, rhs, &mut solved);
        let scattered = &mut self.scattered[..];
        solved.iter().for_each(|entry| scattered[entry.index()] = entry.value);
        beside.iter_mut().zip(column).for_each(|(value, entry)| *value = scattered[entry.index()]);
        solved.iter().for_each(|entry| scattered[entry.index()] = 0.0);
        self.workspace.work += solved.len() as u64;
        self.products = solved;
    }

    /// FTRAN for [`Purpose::Entering`], and then [`Self::ftran_beside`].
    pub fn ftran_both(&mut self, rhs: [&[Entry]; 2], column: &mut Packed, beside: &mut [f64]) {
        let purposes = [Purpose::Entering, Purpose::RowProducts];
        if self.sparse_cost(purposes[0]) + self.sparse_cost(purposes[1]) > self.dense_cost() {
            let products = self.dense_ftran(rhs, true, column, beside);
            self.note(purposes[0], column.len());
            self.note(purposes[1], products);
        } else {
            self.ftran(Purpose::Entering, rhs[0], column);
            self.ftran_beside(rhs[1], column, beside);
        }
    }

    /// `B⁻¹ primal` and `B⁻ᵀ dual`, without a trace in the counts that steer the method.
    pub fn solve_aside(&mut self, primal: &[f64], dual: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let counts = (self.workspace.work, self.overhead);
        let sparse = |dense: &[f64]| {
            dense.iter().enumerate().map(|(i, &value)| Entry::new(i, value)).collect::<Vec<_>>()
        };
        let (mut x, mut y, mut solved) =
            (vec![0.0; self.rows], vec![0.0; self.rows], Packed::new(self.rows));
        self.sparse_ftran(&sparse(primal), 1.0, false, &mut solved);
        add_multiple(&mut x, 1.0, &solved);
        self.sparse_btran(&sparse(dual), false, &mut solved);
        add_multiple(&mut y, 1.0, &solved);
        (self.workspace.work, self.overhead) = counts;
        (x, y)
    }

    /// The expected cost of the pivot column alone, and with the row products.
    pub fn column_costs(&self) -> [f64; 2] {
        let [column, products] =
            [Purpose::Entering, Purpose::RowProducts].map(|p| self.sparse_cost(p));
        [column, column + products].map(|cost| cost.min(self.dense_cost()))
    }

    fn entries(&self) -> f64 {
        (self.l_columns.size() + self.u_columns.size()) as f64
    }

    fn sparse_cost(&self, purpose: Purpose) -> f64 {
        self.densities[purpose as usize] * (SPARSE_VISIT_COST * self.rows as f64 + self.entries())
    }

    fn dense_cost(&self) -> f64 {
        DENSE_COST * (self.rows as f64 + self.entries())
    }

    fn note(&mut self, purpose: Purpose, nonzeros: usize) {
        let density = &mut self.densities[purpose as usize];
        *density += RECENCY * (nonzeros as f64 / self.rows.max(1) as f64 - *density);
    }
}
