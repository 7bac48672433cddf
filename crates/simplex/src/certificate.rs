//! The rays that a dictionary offers as certificates of infeasibility or unboundedness.

use lpbench_numerics::sparse::{Entry, add_multiple, dot};

use crate::dictionary::Dictionary;

/// The multipliers of the LP's rows that make the pivot row of `position`, refined once.
pub fn row_multipliers(dictionary: &mut Dictionary<'_>, position: usize) -> Vec<f64> {
    let form = dictionary.form;
    let outward = dictionary.basics[position].violated_side().outward();
    let mut y = vec![0.0; form.rows];
    add_multiple(&mut y, outward, &dictionary.inverse_row);
    let residuals = dictionary.basic.iter().enumerate().map(|(i, &j)| {
        let wanted = if i == position { outward } else { 0.0 };
        Entry::new(i, wanted - dot(&form.columns[j as usize], &y))
    });
    dictionary.rhs.refill(residuals.map(|entry| (entry, entry.value != 0.0)));
    dictionary.factors.btran(&dictionary.rhs, &mut dictionary.solved);
    add_multiple(&mut y, 1.0, &dictionary.solved);
    dictionary.work += form.columns.size() as u64;
    form.unscale_rows(&y, 1.0)
}

/// The direction in which the LP's columns move along the pivot column of variable `j`.
pub fn edge(dictionary: &Dictionary<'_>, j: usize) -> Vec<f64> {
    let direction = dictionary.direction[j];
    let mut ray = vec![0.0; dictionary.form.variables()];
    ray[j] = direction;
    for entry in dictionary.column.iter() {
        ray[dictionary.basic[entry.index()] as usize] = -direction * entry.value;
    }
    dictionary.form.unscale_columns(&ray)
}
