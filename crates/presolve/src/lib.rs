//! Presolve, scaling and postsolve for linear programs.

mod scaling;

use lpbench_model::{Lp, Monitor, Solution, Status};

pub use scaling::Scaling;

/// Solves `lp` with `method`, which is given an LP, perhaps a warm start, and a monitor.
///
/// `method` never sees contradictory bounds, but may see an LP without rows or columns.
pub fn solve(
    lp: &Lp,
    _presolve: bool,
    monitor: &mut dyn Monitor,
    mut method: impl FnMut(&Lp, Option<&Solution>, &mut dyn Monitor) -> Solution,
) -> Solution {
    if lp.has_contradictory_bounds() {
        let mut solution = Solution::new(Status::Infeasible);
        solution.ray = vec![0.0; lp.rows()];
        return solution;
    }
    method(lp, None, monitor)
}
