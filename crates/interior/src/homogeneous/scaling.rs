//! The choice between the two scalings.

use lpbench_model::Lp;
use lpbench_numerics::{Scaling, entries, pass};

use crate::team::Team;
use crate::tolerances::{FAR_LESS_SPREAD, WORTH_TWO_SCALINGS};

/// Equilibration, unless geometric means show a large LP to be a plain one in odd units.
/// Equilibration would hand half of each such unit on to the neighbouring rows and columns.
pub fn usual_scaling(lp: &Lp, team: &Team) -> Scaling {
    if lp.nonzeros() < WORTH_TWO_SCALINGS {
        return Scaling::equilibrated(lp);
    }
    let with_spread = |scaling: Scaling| (spread(lp, &scaling), scaling);
    let ((equilibrated_spread, equilibrated), (geometric_spread, geometric)) =
        team.join(|| with_spread(Scaling::equilibrated(lp)), || with_spread(Scaling::new(lp)));
    let work = equilibrated.work + geometric.work + 2 * pass(lp);
    let is_plain = FAR_LESS_SPREAD * geometric_spread < equilibrated_spread;
    let mut scaling = if is_plain { geometric } else { equilibrated };
    scaling.work = work;
    scaling
}

/// The sum of the squares of the scaled entries' whole doublings away from 1.
fn spread(lp: &Lp, scaling: &Scaling) -> u64 {
    let doublings = |entry: f64| {
        let exponent = (entry.abs().to_bits() >> 52) as i64 - 1023;
        exponent.max(-1 - exponent) as u64
    };
    let of_column = |(j, factor): (usize, &f64)| {
        entries(lp, j).map(|(i, a)| doublings(scaling.rows[i] * a * factor).pow(2)).sum::<u64>()
    };
    scaling.columns.iter().enumerate().map(of_column).sum()
}
