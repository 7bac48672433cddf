//! Makes a basis of an LP from statuses that may be none.

use std::cmp::Ordering;
use std::iter::repeat;

use lpbench_model::{Basis, BasisStatus, Lp};

use crate::form::Form;
use crate::lu::complete;
use crate::statuses::start_at;
use crate::tolerances::SINGULAR_PIVOT;

/// A basis in place of one that is none.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    pub basis: Basis,
    /// What was wrong, such as "it has 3 basic variables for 2 rows".
    pub reason: String,
}

/// The basis that [`solve_from`](crate::solve_from) would start from, if `basis` is singular or has
/// the wrong number of basic variables. `None` if it needs no repair.
///
/// Surplus and dependent variables become nonbasic, and rows take the places that are left.
pub fn repair_basis(lp: &Lp, basis: &Basis) -> Option<Repair> {
    let form = Form::with_even_rows(lp);
    let mut statuses: Vec<BasisStatus> = resized(lp, basis).collect();
    let mut basic = start_at(&form, statuses.iter().copied()).basic;
    let count = basic.len();
    basic.iter().for_each(|&j| statuses[j as usize] = BasisStatus::Lower);
    let dependent = complete(&form.columns, form.rows, &mut basic, SINGULAR_PIVOT).dependent;
    let reason = match count.cmp(&form.rows) {
        Ordering::Equal if dependent == 0 => return None,
        Ordering::Equal => {
            format!("it is singular, with rank {} for {count} rows", count - dependent)
        }
        _ => format!("it has {count} basic variables for {} rows", form.rows),
    };
    basic.iter().for_each(|&j| statuses[j as usize] = BasisStatus::Basic);
    let rows = statuses.split_off(lp.columns());
    Some(Repair { basis: Basis { columns: statuses, rows }.fitted(lp), reason })
}

/// The statuses for an LP that may have grown: a new column is nonbasic, and a new row basic.
pub fn resized<'a>(lp: &Lp, basis: &'a Basis) -> impl Iterator<Item = BasisStatus> + use<'a> {
    let columns = basis.columns.iter().copied().chain(repeat(BasisStatus::Lower));
    let rows = basis.rows.iter().copied().chain(repeat(BasisStatus::Basic));
    columns.take(lp.columns()).chain(rows.take(lp.rows()))
}
