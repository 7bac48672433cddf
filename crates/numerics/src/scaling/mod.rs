//! Row and column factors that bring the entries of a matrix near 1.

mod even_rows;
mod geometric;
mod logs;
mod ruiz;

use lpbench_model::Lp;

/// Powers of two by which to multiply each row and column, which adds no rounding error.
///
/// The scaled entry is `rows[i] * a_ij * columns[j]`. So row bounds are multiplied by `rows[i]`,
/// costs are multiplied by `columns[j]`, and column bounds are divided by it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scaling {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
    /// The operations that it took to find the factors.
    pub work: u64,
}

impl Scaling {
    /// Leaves the LP as it is.
    pub fn identity(lp: &Lp) -> Self {
        Scaling { rows: vec![1.0; lp.rows()], columns: vec![1.0; lp.columns()], work: 0 }
    }
}
