//! Operations on dense vectors, arranged so that the compiler vectorises them.

/// How many partial results a reduction keeps, so that no step waits for the one before.
const LANES: usize = 8;

/// Like [`f64::max`], but one instruction. A NaN in `b` is ignored.
#[inline]
pub fn larger(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

/// Folds `term(aᵢ, bᵢ)` over two vectors with `merge`, of which zero must be the identity.
#[inline]
pub fn reduce(
    a: &[f64],
    b: &[f64],
    term: impl Fn(f64, f64) -> f64,
    merge: impl Fn(f64, f64) -> f64,
) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<LANES>(), b[..a.len()].as_chunks::<LANES>());
    let mut lanes = [0.0; LANES];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..LANES {
            lanes[lane] = merge(lanes[lane], term(a[lane], b[lane]));
        }
    }
    let rest = a_rest.iter().zip(b_rest).map(|(&a, &b)| term(a, b));
    lanes.into_iter().chain(rest).fold(0.0, merge)
}

#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    reduce(a, b, |a, b| a * b, |sum, term| sum + term)
}

#[inline]
pub fn sum(a: &[f64]) -> f64 {
    reduce(a, a, |a, _| a, |sum, term| sum + term)
}

/// Zero for an empty vector.
#[inline]
pub fn root_mean_square(a: &[f64]) -> f64 {
    (dot(a, a) / a.len().max(1) as f64).sqrt()
}

#[inline]
pub fn largest_magnitude(a: &[f64]) -> f64 {
    reduce(a, a, |a, _| a.abs(), larger)
}

/// `y += multiple · x`.
#[inline]
pub fn add_multiple(y: &mut [f64], multiple: f64, x: &[f64]) {
    y.iter_mut().zip(x).for_each(|(y, x)| *y += multiple * x);
}

/// The step along `direction` at which the positive vector `v` first has a zero; perhaps infinite.
#[inline]
pub fn ratio(v: &[f64], direction: &[f64]) -> f64 {
    1.0 / reduce(v, direction, |v, change| -change / v, larger)
}
