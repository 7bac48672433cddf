//! Small helpers on the rows and columns of an LP.

use lpbench_model::Lp;

use crate::dense::larger;

/// The entries `(i, aᵢⱼ)` of column `j`.
#[inline]
pub fn entries(lp: &Lp, j: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
    let (rows, values) = lp.column(j);
    rows.iter().zip(values).map(|(&i, &value)| (i as usize, value))
}

/// The operations of one pass over the LP.
pub fn pass(lp: &Lp) -> u64 {
    (lp.nonzeros() + lp.rows() + lp.columns()) as u64
}

/// The bound that a multiplier of a minimisation weighs: the lower one if it is positive.
#[inline]
pub fn weighed_bound(multiplier: f64, (lower, upper): (f64, f64)) -> f64 {
    match multiplier {
        0.0 => 0.0,
        0.0.. => lower,
        _ => upper,
    }
}

/// The value nearest zero that the bounds allow.
#[inline]
pub fn nearest_zero((lower, upper): (f64, f64)) -> f64 {
    -larger(-larger(0.0, lower), -upper)
}
