//! Solves in which presolve left the method nothing to do, and the same solves without presolve.

use lpbench_model::{Phase, Statistic};

use crate::extra::Field;
use crate::{Papers, Run};

const WITHOUT_PRESOLVE: Field<Vec<Run>> = Field::new("without_presolve");

impl Run {
    /// Whether presolve left no row. Where that is not recorded: whether presolve ran, and the
    /// answer then took no iteration. A solver that reports no phases may count no iterations.
    pub fn is_solved_by_presolve(&self) -> bool {
        let has_no_rows = self.statistic(Statistic::PresolvedRows).map(|rows| rows == 0.0);
        let took_none = self.iterations == 0 && self.phases.contains_key(Phase::Presolve.name());
        self.is_solved() && has_no_rows.unwrap_or(took_none)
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
