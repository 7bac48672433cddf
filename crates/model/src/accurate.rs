//! Sums whose terms may cancel.

/// `start` plus the products of `pairs`, as if computed with twice the precision.
///
/// [`Lp::objective`](crate::Lp::objective) is summed this way. The verifier keeps its own arithmetic.
pub fn accurate_dot(start: f64, pairs: impl IntoIterator<Item = (f64, f64)>) -> f64 {
    let (mut sum, mut lost) = (start, 0.0);
    for (a, b) in pairs {
        let (term, before) = (a * b, sum);
        sum += term;
        let taken = sum - before;
        lost += a.mul_add(b, -term) + (before - (sum - taken)) + (term - taken);
    }
    if lost.is_finite() { sum + lost } else { sum }
}
