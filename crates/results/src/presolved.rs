//! Solves in which presolve left the method nothing to do, and the same solves without presolve.

use lpbench_model::Phase;

use crate::extra::Field;
use crate::{Papers, Run};

const WITHOUT_PRESOLVE: Field<Vec<Run>> = Field::new("without_presolve");

impl Run {
    /// Whether presolve ran, and the verified answer then took no iteration. A solver that reports
    /// no phases may not count its iterations either, so nothing is said of it.
    pub fn is_solved_by_presolve(&self) -> bool {
        self.is_solved() && self.iterations == 0 && self.phases.contains_key(Phase::Presolve.name())
    }
}

impl Papers {
    /// Further solves, with presolve off, of LPs that presolve solved. They are in no ranking.
    pub fn without_presolve(&self) -> Vec<Run> {
        WITHOUT_PRESOLVE.get(&self.extra).unwrap_or_default()
    }

    /// Adds those of `runs` whose solver and instance are new.
    pub fn add_without_presolve(&mut self, runs: Vec<Run>) {
        let mut all = self.without_presolve();
        for run in runs {
            if !all.iter().any(|known| known.instance == run.instance && known.solver == run.solver)
            {
                all.push(run);
            }
        }
        if !all.is_empty() {
            WITHOUT_PRESOLVE.set(&mut self.extra, all);
        }
    }
}
