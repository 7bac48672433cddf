//! The figures that explain a solve: what its solver reported, and the size of the LP's numbers.

use std::collections::BTreeMap;

use lpbench_model::{Lp, Statistic};

use crate::extra::Field;
use crate::{Instance, Run};

const STATISTICS: Field<BTreeMap<String, f64>> = Field::new("statistics");
const COEFFICIENT_RANGE: Field<[f64; 2]> = Field::new("coefficient_range");

impl Run {
    pub fn statistic(&self, statistic: Statistic) -> Option<f64> {
        self.extra.get(STATISTICS.0)?.get(statistic.name())?.as_f64()
    }

    pub fn set_statistics(&mut self, statistics: BTreeMap<String, f64>) {
        if !statistics.is_empty() {
            STATISTICS.set(&mut self.extra, statistics);
        }
    }
}

impl Instance {
    /// The smallest and the largest absolute value among the matrix's nonzeros.
    pub fn coefficient_range(&self) -> Option<[f64; 2]> {
        COEFFICIENT_RANGE.get(&self.extra)
    }

    pub fn note_coefficients(&mut self, lp: &Lp) {
        let sizes = lp.matrix().data().iter().map(|a| a.abs()).filter(|size| *size > 0.0);
        let ranges = sizes.map(|size| [size; 2]);
        if let Some(range) = ranges.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]) {
            COEFFICIENT_RANGE.set(&mut self.extra, range);
        }
    }
}
