//! The part of a dictionary that μ multiplies: Vanderbei's `x̄` and `z̄`, for general bounds.
//!
//! The dictionary itself is unperturbed. Each *slack* here is the sum of its part and μ times a bar.

use lpbench_numerics::Side;
use lpbench_numerics::sparse::add_multiple;

use crate::dictionary::{Dictionary, Pivot};

#[derive(Default)]
pub struct Bars {
    /// By position and [`Side`]: those of the basic variable's distances from its bounds.
    basic: Vec<[f64; 2]>,
    /// By variable: that of the distance between a nonbasic variable's bounds.
    width: Vec<f64>,
    /// That of the reduced cost.
    reduced: Vec<f64>,
    /// A free variable's reduced cost may be μ times this, with either sign. Zero for the others.
    leeway: Vec<f64>,
}

impl Bars {
    /// Widens the bounds of the basic variables, and moves the costs of the others, by `sizes`.
    pub fn new(dictionary: &Dictionary<'_>, sizes: &[f64]) -> Self {
        let Dictionary { form, basic, direction, .. } = dictionary;
        let leeway: Vec<f64> =
            (0..sizes.len()).map(|j| if form.is_free(j) { sizes[j] } else { 0.0 }).collect();
        Bars {
            basic: basic.iter().map(|&j| [sizes[j as usize]; 2]).collect(),
            width: vec![0.0; sizes.len()],
            reduced: (0..sizes.len()).map(|j| direction[j] * (sizes[j] - leeway[j])).collect(),
            leeway,
        }
    }

    /// That of the distance from the basic variable at `position` to its bound on `side`.
    #[inline]
    pub fn of_bound(&self, position: usize, side: Side) -> f64 {
        self.basic[position][side as usize]
    }

    /// That of the cost of moving the nonbasic variable `j` in `direction`.
    #[inline]
    pub fn of_cost(&self, j: usize, direction: f64) -> f64 {
        direction * self.reduced[j] + self.leeway[j]
    }

    #[inline]
    pub fn of_width(&self, j: usize) -> f64 {
        self.width[j]
    }

    /// Perturbs a bound further, if rounding has left its slack at `mu` below zero.
    pub fn cover_bound(
        &mut self,
        dictionary: &Dictionary<'_>,
        position: usize,
        side: Side,
        mu: f64,
    ) {
        let bar = &mut self.basic[position][side as usize];
        *bar = bar.max(-dictionary.basics[position].room(side) / mu);
    }

    /// Likewise for the cost of `j`, which is about to move. A free variable's leeway becomes part of
    /// its cost.
    pub fn cover_cost(&mut self, dictionary: &Dictionary<'_>, j: usize, mu: f64) {
        let direction = dictionary.direction[j];
        let bar = self.of_cost(j, direction).max(-direction * dictionary.reduced[j] / mu);
        self.reduced[j] = direction * (bar - self.leeway[j]);
    }

    /// Follows the flip of `j`, before the dictionary does.
    pub fn flip(&mut self, dictionary: &Dictionary<'_>, j: usize) {
        self.shift_basics(dictionary, dictionary.direction[j] * self.width[j]);
    }

    /// Follows `pivot`, before the dictionary does.
    pub fn exchange(&mut self, dictionary: &Dictionary<'_>, pivot: Pivot) {
        let Pivot { entering, position, side, .. } = pivot;
        let (leaving, direction) =
            (dictionary.basic[position] as usize, dictionary.direction[entering]);
        let t = -side.outward() * self.of_bound(position, side) / pivot.in_column;
        let s = direction * self.of_cost(entering, direction) / pivot.in_row;
        self.width[leaving] = self.basic[position].iter().sum::<f64>().max(0.0);

        self.shift_basics(dictionary, t);
        let width = self.width[entering];
        self.basic[position] = if direction > 0.0 { [t, width - t] } else { [width + t, -t] };
        add_multiple(&mut self.reduced, -s, &dictionary.row);
        self.reduced[leaving] = -s;
    }

    fn shift_basics(&mut self, dictionary: &Dictionary<'_>, step: f64) {
        for entry in dictionary.column.iter() {
            let [below, above] = &mut self.basic[entry.index()];
            (*below, *above) = (*below - step * entry.value, *above + step * entry.value);
        }
    }
}
