//! The samples of a base and a head, as `base.json` and `head.json` hold them.

use std::path::Path;

use anyhow::Result;
use lpbench_results::Results;
use lpbench_results::compare::Comparison;

use crate::rivals;

/// The raw results of one comparison.
pub struct Sides {
    pub base: Results,
    pub head: Results,
}

impl Sides {
    pub fn load(folder: &Path) -> Result<Self> {
        let [base, head] = ["base.json", "head.json"].map(|file| Results::load(folder.join(file)));
        Ok(Sides { base: base?, head: head? })
    }

    pub fn save(&self, folder: &Path) -> Result<()> {
        self.base.save(folder.join("base.json"))?;
        Ok(self.head.save(folder.join("head.json"))?)
    }

    pub fn compare(&self, threshold: f64) -> Comparison {
        rivals::compare(&self.base, &self.head, threshold)
            .unwrap_or_else(|| Comparison::new(&self.base, &self.head, threshold))
    }
}
