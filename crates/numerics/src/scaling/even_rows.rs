//! A scaling under which a change of the duals is as long as the change of the reduced costs.

use lpbench_model::Lp;

use super::Scaling;
use super::logs::{Log, log, power_of_two};
use crate::line::{entries, pass};

impl Scaling {
    /// Shrinks each row whose Euclidean norm is above the geometric mean of all, to about that mean.
    ///
    /// Dual steepest edge measures a step in the duals `y`. It is the reduced costs `Aᵀy` that limit
    /// the step, and with even rows the two lengths are nearly in proportion. Stretching the short
    /// rows too costs more pivots than it saves.
    pub fn with_even_rows(mut self, lp: &Lp) -> Self {
        let mut squares = vec![0.0; lp.rows()];
        for (j, scale) in self.columns.iter().enumerate() {
            entries(lp, j).for_each(|(i, a)| squares[i] += (a * scale * self.rows[i]).powi(2));
        }
        let norms = squares.iter().map(|square| square.is_normal().then(|| log(*square) / 2));
        let (sum, count) = norms
            .clone()
            .flatten()
            .fold((0, 0), |(sum, count), norm| (sum + i64::from(norm), count + 1));
        let mean = (sum / i64::max(count, 1)) as Log;
        for (factor, norm) in self.rows.iter_mut().zip(norms) {
            *factor = power_of_two(log(*factor) + (mean - norm.unwrap_or(mean)).min(0));
        }
        self.work += pass(lp);
        self
    }
}
