//! Small helpers on rows and columns. The solvers have their own, on purpose.

use crate::Matrix;

/// The bound to which a multiplier of a minimisation belongs. Zero weighs nothing.
pub(super) fn weighed_bound(multiplier: f64, (lower, upper): (f64, f64)) -> f64 {
    if multiplier > 0.0 {
        lower
    } else if multiplier < 0.0 {
        upper
    } else {
        0.0
    }
}

/// The value nearest zero that the bounds allow.
pub(super) fn nearest_zero((lower, upper): (f64, f64)) -> f64 {
    0.0_f64.max(lower).min(upper)
}

/// The indices and values in column `k` of a matrix, or in row `k` of one compressed by row.
pub(super) fn entries(matrix: &Matrix, k: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
    let range = matrix.indptr().outer_inds_sz(k);
    let (indices, values) = (&matrix.indices()[range.clone()], &matrix.data()[range]);
    indices.iter().zip(values).map(|(&index, &a)| (index as usize, a))
}
