//! Dual steepest-edge weights without their FTRAN.
//!
//! The exact update needs `B⁻¹ρ`, which on a large LP is often far denser than the pivot column and
//! costs more than all the rest of a pivot. But the squared norm of a row of `B⁻¹` is the mean square of
//! its products with random signs. Those products are basic values for random right-hand sides, so a
//! pivot updates them from its column alone, as the textbook method does its one perturbation.

#[cfg(test)]
mod tests;

use lpbench_numerics::dense::larger;
use lpbench_numerics::simd::vectorised;

use crate::dictionary::{Dictionary, Pivot};
use crate::lu::Lanes;
use crate::tolerances::{
    ENTRY_COST, INVERSE_ROW_COST, LARGEST_SKETCHED_WEIGHT, LEAST_SKETCHED_ROWS, LEAST_WEIGHT,
    PIVOT_COST, SKETCH_COST, SKETCH_MEMORY, SKETCH_SHARE, SKETCH_TRIAL,
};

pub struct Sketch {
    /// `B⁻¹R` by position, where `R` has random signs and rows of length 1.
    rows: Vec<Lanes>,
    random: fastrand::Rng,
}

impl Sketch {
    /// For a dictionary with fresh factors. Its weights stay as they are, and its positions change.
    pub fn new(dictionary: &mut Dictionary<'_>, seed: u64) -> Self {
        let rows = vec![Lanes::default(); dictionary.form.rows];
        let mut sketch = Sketch { rows, random: fastrand::Rng::with_seed(seed) };
        sketch.draw(dictionary);
        sketch
    }

    /// Likewise draws new signs. The weights move towards what those say, so that neither
    /// the errors of one draw nor those of the updates last.
    pub fn renew(&mut self, dictionary: &mut Dictionary<'_>) {
        self.draw(dictionary);
        for (basic, row) in dictionary.basics.iter_mut().zip(&self.rows) {
            let blend = SKETCH_MEMORY * basic.weight + (1.0 - SKETCH_MEMORY) * row.squared_norm();
            basic.weight = in_range(blend);
        }
    }

    fn draw(&mut self, dictionary: &mut Dictionary<'_>) {
        dictionary.follow_slot_order();
        self.rows.fill_with(|| Lanes::of_signs(self.random.u16(..)));
        dictionary.factors.ftran_lanes(&mut self.rows);
    }

    /// Updates the weights for `pivot`, before the exchange.
    ///
    /// A weight may be known better than its row of the sketch tells it, so it follows only that
    /// row's change. It shrinks in proportion. It grows by a multiple of the pivot's row, whose true
    /// norm says how far the sketch is off there.
    pub fn update(&mut self, dictionary: &mut Dictionary<'_>, pivot: Pivot) {
        vectorised(
            #[inline(always)]
            || {
                let Dictionary { column, basics, row_weight, work, .. } = dictionary;
                let (basics, rows) = (&mut basics[..], &mut self.rows[..]);
                let inverse = 1.0 / pivot.in_column;
                let (own, own_weight) =
                    (rows[pivot.position].times(inverse), *row_weight * inverse * inverse);
                let correction = own_weight / own.squared_norm();
                for entry in column.iter() {
                    let (basic, row) = (&mut basics[entry.index()], &mut rows[entry.index()]);
                    let before = row.squared_norm();
                    *row = row.minus(entry.value, &own);
                    let after = row.squared_norm();
                    let shrunk =
                        basic.weight * if after / before < 1.0 { after / before } else { 1.0 };
                    basic.weight = in_range(shrunk + correction * larger(0.0, after - before));
                }
                rows[pivot.position] = own;
                basics[pivot.position].weight = in_range(own_weight);
                *work += 5 * column.len() as u64;
            },
        )
    }
}

/// Also replaces NaN.
#[inline]
fn in_range(weight: f64) -> f64 {
    let weight = larger(LEAST_WEIGHT, weight);
    if weight < LARGEST_SKETCHED_WEIGHT { weight } else { LARGEST_SKETCHED_WEIGHT }
}

/// What the last pivots have cost, and what they would have with a sketch.
#[derive(Default)]
pub struct Trial {
    pivots: u32,
    exact: f64,
    sketched: f64,
}

impl Trial {
    /// Call it once the pivot's row and column are computed.
    #[inline]
    pub fn note(&mut self, dictionary: &Dictionary<'_>) {
        let Dictionary { form, factors, inverse_row, column, .. } = dictionary;
        if form.rows < LEAST_SKETCHED_ROWS {
            return;
        }
        let entries = dictionary.row_cost() + column.len();
        let common = INVERSE_ROW_COST * inverse_row.len() + ENTRY_COST * entries + PIVOT_COST;
        let [column_alone, with_products] = factors.column_costs();
        self.exact += common as f64 + with_products;
        self.sketched += (common + SKETCH_COST * column.len()) as f64 + column_alone;
        self.pivots += 1;
    }

    /// Whether a sketch would have paid. A trial that is long enough to tell starts again.
    pub fn is_passed(&mut self) -> bool {
        self.pivots >= SKETCH_TRIAL && {
            let Trial { exact, sketched, .. } = std::mem::take(self);
            sketched < SKETCH_SHARE * exact
        }
    }
}
