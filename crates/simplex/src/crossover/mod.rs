//! From an optimal point to an optimal basis, after Megiddo and after Bixby and Saltzman.
//!
//! The point is first made complementary: each variable is either at a bound or has no reduced
//! cost. The first basis holds as many of those between their bounds as are independent. Two kinds
//! of variable then keep it from being the point's own basis, and a *push* removes each:
//!
//! | Variable | Push | If another variable blocks it |
//! |---|---|---|
//! | Basic, with a reduced cost | The duals move until that is zero | That one enters in its place |
//! | Nonbasic, between its bounds (*superbasic*) | It moves to a bound | It enters in that one's place |
//!
//! No push changes the objective or spoils complementarity, and no variable needs a second one.
//! What the point's errors leave is cleaned up by the self-dual method.

mod partition;
mod pushes;

use std::ops::ControlFlow::Break;

use lpbench_model::{Lp, Monitor, Solution};
use lpbench_numerics::Scaling;

use crate::crash::crash;
use crate::dictionary::Dictionary;
use crate::form::Form;
use crate::method::SelfDual;
use crate::reporter::Reporter;
use crate::settings::Settings;
pub use partition::Partition;
use pushes::Pushes;

/// No bounds of `lp` may be contradictory.
pub fn solve(
    lp: &Lp,
    optimum: &Solution,
    settings: Settings,
    monitor: &mut dyn Monitor,
) -> Solution {
    let form = &Form::new(lp, Scaling::new(lp));
    let Some(partition) = Partition::new(form, optimum) else {
        return SelfDual::new(lp, form, crash(form), settings, monitor).solve();
    };
    let mut dictionary = Dictionary::new(form, partition.first_basis(form, monitor));
    let mut reporter = Reporter::start(lp, monitor, &mut dictionary);
    if let Break(outcome) = Pushes::new(&mut dictionary, &mut reporter, partition).push_all() {
        return reporter.finish(&mut dictionary, outcome);
    }
    reporter.refactor(&mut dictionary);
    SelfDual::at(lp, dictionary, reporter, settings).clean_up()
}
