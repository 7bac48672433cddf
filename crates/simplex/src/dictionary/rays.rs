//! The rays that a dictionary offers as certificates of infeasibility or unboundedness.

use lpbench_numerics::sparse::{Entry, add_multiple, dot};

use super::Dictionary;

impl Dictionary<'_> {
    /// The multipliers of the LP's rows that make the pivot row of `position`, refined once.
    pub fn row_multipliers(&mut self, position: usize) -> Vec<f64> {
        let form = self.form;
        let outward = self.basics[position].violated_side().outward();
        let mut y = vec![0.0; form.rows];
        add_multiple(&mut y, outward, &self.inverse_row);
        let residuals = self.basic.iter().enumerate().map(|(i, &j)| {
            let wanted = if i == position { outward } else { 0.0 };
            Entry::new(i, wanted - dot(&form.columns[j as usize], &y))
        });
        self.rhs.refill(residuals.map(|entry| (entry, entry.value != 0.0)));
        self.factors.btran(&self.rhs, &mut self.solved);
        add_multiple(&mut y, 1.0, &self.solved);
        self.work += form.columns.size() as u64;
        form.unscale_rows(&y, 1.0)
    }

    /// The direction in which the LP's columns move along the pivot column of variable `j`.
    pub fn edge(&self, j: usize) -> Vec<f64> {
        let direction = self.direction[j];
        let mut ray = vec![0.0; self.form.variables()];
        ray[j] = direction;
        for entry in self.column.iter() {
            ray[self.basic[entry.index()] as usize] = -direction * entry.value;
        }
        self.form.unscale_columns(&ray)
    }
}
