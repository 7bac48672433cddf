//! Whether a point and its multipliers are those of a basis.

use super::line::entries;
use super::optimum::{Multipliers, Primal, bounds_at, places};
use super::rank::rank;
use super::rejection::{Place, Rejection, Worst};
use crate::tolerances::{BASIC_RESIDUAL, TOLERANCE};
use crate::{Basis, BasisStatus, Lp};

pub(super) fn check(lp: &Lp, x: &[f64], y: &[f64], basis: &Basis) -> Result<(), Rejection> {
    check_counts(lp, basis)?;
    let by_row = &lp.matrix().to_csr();
    let (primal, multipliers) =
        (Primal::measure(lp, by_row, x, false), Multipliers::measure(lp, by_row, y));
    let (mut distance, mut dual_error) = (Worst::default(), Worst::default());
    for place in places(lp) {
        let bounds = bounds_at(place, lp.row_bounds(), lp.column_bounds());
        let status = match place {
            Place::Row(i) => basis.rows[i],
            Place::Column(j) => basis.columns[j],
        };
        if status.fitted(bounds) != status {
            let reason = "the basis gives a variable a status that its bounds do not allow";
            return Err(Rejection::at(Some(place), reason.to_owned()));
        }
        if let Some(bound) = status.value(bounds) {
            let (value, scale) = primal.at(place);
            distance.note(scale.error(value.less(bound).abs()), place);
        }
        let (multiplier, scale) = multipliers.at(place);
        let wrong = match status {
            BasisStatus::Basic if multiplier.abs() <= BASIC_RESIDUAL * multipliers.terms(place) => {
                0.0
            }
            BasisStatus::Basic | BasisStatus::Zero => multiplier.abs(),
            _ if bounds.0 == bounds.1 => 0.0,
            BasisStatus::Lower => (-multiplier).max(0.0),
            BasisStatus::Upper => multiplier.max(0.0),
        };
        dual_error.note(scale.error(wrong), place);
    }
    distance.within("distance of a nonbasic variable from its bound", TOLERANCE)?;
    dual_error.within("dual error of the basis", TOLERANCE)?;
    check_rank(lp, basis)
}

fn check_counts(lp: &Lp, basis: &Basis) -> Result<(), Rejection> {
    let counts = [
        ("columns", basis.columns.len(), lp.columns()),
        ("rows", basis.rows.len(), lp.rows()),
        ("basic variables", basis.basic_count(), lp.rows()),
    ];
    match counts.iter().find(|(_, found, expected)| found != expected) {
        Some((what, found, expected)) => {
            Err(Rejection::new(format!("the basis has {found} {what}, not {expected}")))
        }
        None => Ok(()),
    }
}

/// A basic row's unit column takes that row out, which leaves the basic columns in the other rows.
fn check_rank(lp: &Lp, basis: &Basis) -> Result<(), Rejection> {
    let is_open = |&(i, _): &(usize, f64)| basis.rows[i] != BasisStatus::Basic;
    let basic = (0..lp.columns()).filter(|&j| basis.columns[j] == BasisStatus::Basic);
    let size = basic.clone().count();
    match size - rank(lp.rows(), basic.map(|j| entries(lp.matrix(), j).filter(is_open))) {
        0 => Ok(()),
        short => Err(Rejection::new(format!("the basis is singular: its rank is {short} short"))),
    }
}
