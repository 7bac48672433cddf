//! A monitor for a solve that is part of a larger one.

use std::ops::ControlFlow;

use lpbench_model::{Limit, Monitor, Phase, Progress, Statistic};

/// Passes progress on, numbered from `offset` and without the iterate, which belongs to another LP.
pub struct Renumbered<'a> {
    monitor: &'a mut dyn Monitor,
    offset: u64,
    is_dual: bool,
    /// The phase that all work is charged to, if there is one.
    phase: Option<Phase>,
}

impl<'a> Renumbered<'a> {
    pub fn new(monitor: &'a mut dyn Monitor, offset: u64) -> Self {
        Renumbered { monitor, offset, is_dual: false, phase: None }
    }

    /// For a solve of the dual LP, whose residuals are named as the original's would be.
    pub fn of_dual(monitor: &'a mut dyn Monitor) -> Self {
        Renumbered { is_dual: true, ..Renumbered::new(monitor, 0) }
    }

    /// Charges all of the solve to `phase`.
    #[must_use]
    pub fn in_phase(self, phase: Phase) -> Self {
        Renumbered { phase: Some(phase), ..self }
    }
}

impl Monitor for Renumbered<'_> {
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<Limit> {
        let mut progress = *progress;
        progress.iteration += self.offset;
        progress.x = None;
        if self.is_dual
            && let Some(measures) = &mut progress.measures
        {
            std::mem::swap(&mut measures.primal_residual, &mut measures.dual_residual);
        }
        self.monitor.observe(&progress)
    }

    fn charge(&mut self, phase: Phase, work: u64) {
        self.monitor.charge(self.phase.unwrap_or(phase), work);
    }

    fn report(&mut self, statistic: Statistic, value: f64) {
        self.monitor.report(statistic, value);
    }

    fn wants_detail(&self) -> bool {
        self.monitor.wants_detail()
    }
}
