//! Steepest-edge weights, from which the perturbation is renewed after every pivot.
//!
//! A basic variable's weight is the squared norm of its row of `B⁻¹`, kept by Forrest and
//! Goldfarb's update or, where that is dear, by a [`Sketch`]. A nonbasic variable's is the squared norm of its column of `B⁻¹N`, over a
//! reference set of variables.

use lpbench_numerics::sparse::dot;

use crate::dictionary::{Dictionary, Pivot};
use crate::sketch::{Sketch, Trial};
use crate::tolerances::LEAST_WEIGHT;

pub struct Edges {
    /// The weights of the nonbasic variables.
    pub nonbasic: Vec<f64>,
    is_reference: Vec<bool>,
    /// Zero between updates.
    scattered: Vec<f64>,
    /// Once there is one it stays, since the exact update would keep its errors for good.
    sketch: Option<Sketch>,
    trial: Trial,
    seed: u64,
}

impl Edges {
    pub fn new(dictionary: &Dictionary<'_>, seed: u64) -> Self {
        let variables = dictionary.form.variables();
        Edges {
            nonbasic: vec![1.0; variables],
            is_reference: vec![false; variables],
            scattered: vec![0.0; dictionary.form.rows],
            sketch: None,
            trial: Trial::default(),
            seed,
        }
    }

    pub fn are_sketched(&self) -> bool {
        self.sketch.is_some()
    }

    /// Call it after each factorisation. It may change the basic variables' positions.
    pub fn renew(&mut self, dictionary: &mut Dictionary<'_>) {
        match &mut self.sketch {
            Some(sketch) => sketch.renew(dictionary),
            None => {
                self.sketch = self.trial.is_passed().then(|| Sketch::new(dictionary, self.seed))
            }
        }
    }

    /// Makes the nonbasic variables the reference set, in which all their edges have length 1.
    pub fn restart_nonbasic(&mut self, dictionary: &Dictionary<'_>) {
        self.nonbasic.fill(1.0);
        self.is_reference.fill(true);
        dictionary.basic.iter().for_each(|&j| self.is_reference[j as usize] = false);
    }

    /// Updates the basic variables' weights for `pivot`, before the exchange. Unless they are
    /// sketched, this needs the row products.
    pub fn update_basic(&mut self, dictionary: &mut Dictionary<'_>, pivot: Pivot) {
        if let Some(sketch) = &mut self.sketch {
            return sketch.update(dictionary, pivot);
        }
        self.trial.note(dictionary);
        let weight = dictionary.row_weight;
        let Dictionary { inverse_row, row_products, column, basics, work, .. } = dictionary;
        let basics = &mut basics[..];
        let inverse = 1.0 / pivot.in_column;
        for (entry, product) in column.iter().zip(&*row_products) {
            let (basic, ratio) = (&mut basics[entry.index()], entry.value * inverse);
            basic.weight =
                at_least(basic.weight + ratio * (ratio * weight - 2.0 * product), LEAST_WEIGHT);
        }
        basics[pivot.position].weight = at_least(weight * inverse * inverse, LEAST_WEIGHT);
        *work += (inverse_row.len() + 2 * column.len()) as u64;
    }

    /// Updates the nonbasic variables' weights for `pivot`, before the exchange.
    pub fn update_nonbasic(&mut self, dictionary: &mut Dictionary<'_>, pivot: Pivot) {
        dictionary.compute_column_products(&self.is_reference);
        let Dictionary { form, rhs: reference, solved, row, basic, work, .. } = dictionary;
        let own = f64::from(self.is_reference[pivot.entering]);
        let weight = own + reference.squared_norm();
        let inverse = 1.0 / pivot.in_row;
        solved.iter().for_each(|entry| self.scattered[entry.index()] = entry.value);
        for entry in row.iter() {
            let (j, ratio) = (entry.index(), entry.value * inverse);
            let product = dot(&form.columns[j], &self.scattered);
            // The edge's entries for `j` itself and for the entering variable are known exactly.
            let least = LEAST_WEIGHT + f64::from(self.is_reference[j]) + own * ratio * ratio;
            self.nonbasic[j] =
                at_least(self.nonbasic[j] + ratio * (ratio * weight - 2.0 * product), least);
            *work += 2 + form.columns.len(j) as u64;
        }
        solved.iter().for_each(|entry| self.scattered[entry.index()] = 0.0);
        self.nonbasic[basic[pivot.position] as usize] =
            at_least(weight * inverse * inverse, LEAST_WEIGHT);
        *work += (2 * reference.len() + solved.len()) as u64;
    }
}

/// Also replaces NaN.
#[inline]
fn at_least(value: f64, least: f64) -> f64 {
    if value > least { value } else { least }
}
