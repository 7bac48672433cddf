//! Times that hold a whole process: its start, its reading of the model and its writing of the
//! answer. Every other time holds the solve alone.

use std::collections::BTreeMap;

use crate::extra::Field;
use crate::{Environment, Results, Run};

const WHOLE_PROCESS: Field<bool> = Field::new("whole_process");
const START_UP: Field<BTreeMap<String, f64>> = Field::new("start_up_seconds");

impl Run {
    pub fn is_whole_process(&self) -> bool {
        WHOLE_PROCESS.is_on(&self.extra)
    }

    pub fn mark_whole_process(&mut self) {
        WHOLE_PROCESS.set(&mut self.extra, true);
    }
}

impl Environment {
    /// Records the seconds that the solver's process takes on a tiny LP.
    pub fn set_start_up(&mut self, solver: &str, seconds: f64) {
        let mut all = START_UP.get(&self.extra).unwrap_or_default();
        all.insert(solver.to_owned(), seconds);
        START_UP.set(&mut self.extra, all);
    }

    /// The seconds that the solver's process takes on a tiny LP, if that was measured.
    pub fn start_up(&self, solver: &str) -> Option<f64> {
        let own = START_UP.get(&self.extra).and_then(|all| all.get(solver).copied());
        own.or_else(|| self.merged.iter().find_map(|other| other.start_up(solver)))
    }
}

impl Results {
    /// Whether any time of the solver is that of a whole process.
    pub fn is_whole_process(&self, solver: &str) -> bool {
        self.runs.iter().any(|run| run.solver == solver && run.is_whole_process())
    }
}
