//! Makes a basis of any set of variables.

use lpbench_numerics::sparse::{Entry, Lists};

use super::basis::{BasisMatrix, Singular};
use super::markowitz::Nucleus;
use super::singletons::Singletons;
use crate::tolerances::MARKOWITZ_THRESHOLD;

/// What [`complete`] did.
pub struct Completion {
    /// How many variables it took out because they depend on the others.
    pub dependent: usize,
    pub work: u64,
}

/// Cuts `basic` down to a variable for each row, takes out those that elimination finds no pivot
/// above `least_pivot` for, and adds the logicals of the rows that are left. They are the last `columns`.
pub fn complete(
    columns: &Lists<Entry>,
    rows: usize,
    basic: &mut Vec<u32>,
    least_pivot: f64,
) -> Completion {
    basic.truncate(rows);
    let matrix = BasisMatrix { rows, columns, basic };
    let (mut singletons, mut nucleus) = (Singletons::default(), Nucleus::default());
    let peeling = singletons.peel(matrix, least_pivot);
    nucleus.load(matrix, &singletons);
    let Singular(repairs) =
        nucleus.eliminate(MARKOWITZ_THRESHOLD, least_pivot).err().unwrap_or(Singular(Vec::new()));

    let missing = rows - basic.len();
    basic.resize(rows, 0);
    for repair in &repairs {
        basic[repair.position as usize] = (columns.count() - rows) as u32 + repair.row;
    }
    Completion { dependent: repairs.len() - missing, work: peeling + nucleus.work }
}
