//! Between a basis of the LP and one of its [`Form`].
//!
//! A logical is minus its row's activity, so their sides are opposite.

use lpbench_model::{Basis, BasisStatus};
use lpbench_numerics::Side;
use lpbench_numerics::sparse::dot;

use crate::dictionary::{Dictionary, Start};
use crate::form::Form;

/// The side of the LP's column or row that is `side` of variable `j`, and the other way round.
fn translated(form: &Form, j: usize, side: Side) -> Side {
    if j < form.structurals { side } else { side.opposite() }
}

/// The start with the `statuses` of the columns and then the rows. It may have any number of basic
/// variables.
pub fn start_at(form: &Form, statuses: impl Iterator<Item = BasisStatus>) -> Start {
    let (mut basic, mut sides) = (Vec::with_capacity(form.rows), Vec::new());
    for (j, status) in statuses.enumerate() {
        basic.extend((status == BasisStatus::Basic).then_some(j as u32));
        let side = if status == BasisStatus::Upper { Side::Upper } else { Side::Lower };
        sides.push(translated(form, j, side));
    }
    Start::warm(basic, sides, form)
}

/// A fixed variable is at the bound that its reduced cost belongs to.
pub fn basis_of(dictionary: &Dictionary<'_>) -> Basis {
    let Dictionary { form, direction, y, .. } = dictionary;
    let mut statuses = vec![BasisStatus::Zero; form.variables()];
    dictionary.basic.iter().for_each(|&j| statuses[j as usize] = BasisStatus::Basic);
    for (j, status) in statuses.iter_mut().enumerate() {
        if *status != BasisStatus::Basic && !form.is_free(j) {
            let inward = if form.is_fixed(j) {
                form.cost[j] - dot(&form.columns[j], y)
            } else {
                direction[j]
            };
            *status = translated(form, j, Side::of_multiplier(inward)).into();
        }
    }
    let rows = statuses.split_off(form.structurals);
    Basis { columns: statuses, rows }
}
