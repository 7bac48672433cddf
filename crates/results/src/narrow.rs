//! The part of some results that concerns a few solvers.

use crate::Results;

impl Results {
    /// The same results as if only `solvers` had been asked for.
    pub fn narrowed_to(&self, solvers: &[&str]) -> Results {
        let mut narrow = self.clone();
        narrow.settings.solvers.retain(|solver| solvers.contains(&solver.as_str()));
        narrow.runs.retain(|run| solvers.contains(&run.solver.as_str()));
        narrow
    }
}
