//! The start of a solve, as far as the symbolic factorisation.

use lpbench_model::{Lp, Monitor, Phase};
use lpbench_numerics::Scaling;

use super::scaling::usual_scaling;
use crate::breakdown::Breakdown;
use crate::form::Form;
use crate::kkt::{FactorShape, Plan};
use crate::team::Team;
use crate::tolerances::{ATTEMPTS, Attempt};

/// An LP that is scaled and ordered. That tells what an iteration will cost, before one is done.
pub struct Analysis {
    pub(super) form: Form,
    pub(super) plan: Plan,
}

impl Analysis {
    /// `None` if the system is too large to factor. No bounds of `lp` may be contradictory.
    pub fn new(lp: &Lp, monitor: &mut dyn Monitor) -> Option<Self> {
        Analysis::for_attempt(lp, &ATTEMPTS[0], Team::ALONE, monitor).ok()
    }

    pub(super) fn for_attempt(
        lp: &Lp,
        attempt: &Attempt,
        team: &Team,
        monitor: &mut dyn Monitor,
    ) -> Result<Self, Breakdown> {
        let scaling = if attempt.is_geometric { Scaling::new(lp) } else { usual_scaling(lp, team) };
        let form = Form::normalised(lp, &scaling);
        monitor.charge(Phase::Setup, form.work);
        let mut plan = if attempt.is_precise {
            Plan::precise(&form.a)?
        } else {
            Plan::cheapest(&form.a, form.free)?
        };
        monitor.charge(Phase::Ordering, std::mem::take(&mut plan.work));
        Ok(Analysis { form, plan })
    }

    /// Under the minimum-fill ordering. Where that fills heavily, the solve looks for a better one.
    pub fn factor_shape(&self) -> FactorShape {
        self.plan.shape(&self.form.a)
    }
}
