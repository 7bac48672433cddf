//! Solves without presolve and gives the last basis, for `lpbench-exact`. It is no stable interface.

use lpbench_model::{BasisStatus, Lp, Monitor, Solution};
use lpbench_numerics::Scaling;

use crate::crash::crash;
use crate::form::Form;
use crate::method::SelfDual;
use crate::settings::Settings;
use crate::statuses::{basis_of, start_at};

/// The answer, and the last statuses of the columns and then the rows, whatever the answer is. No
/// bounds of `lp` may be contradictory. Without a `start` that fits the LP, the method makes its own.
pub fn solve(
    lp: &Lp,
    start: Option<&[BasisStatus]>,
    monitor: &mut dyn Monitor,
) -> (Solution, Vec<BasisStatus>) {
    let form = Form::new(lp, Scaling::new(lp));
    let start = (start.filter(|statuses| statuses.len() == form.variables()))
        .map(|statuses| start_at(&form, statuses.iter().copied()))
        .filter(|start| start.basic.len() == form.rows)
        .unwrap_or_else(|| crash(&form));
    let (solution, dictionary) =
        SelfDual::new(lp, &form, start, Settings::default(), monitor).solve_to_dictionary();
    (solution, basis_of(&dictionary).statuses().collect())
}
