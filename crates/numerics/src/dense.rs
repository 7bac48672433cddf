//! Operations on dense vectors, arranged so that the compiler vectorises them.

use std::array::from_fn;

/// How many partial results a reduction keeps, so that no step waits for the one before.
const LANES: usize = 8;

/// Like [`f64::max`], but one instruction. A NaN in `b` is ignored.
#[inline]
pub fn larger(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

/// Folds `term` of each place in some vectors with `merge`, of which zero must be the identity.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "each index is a place within all the vectors")]
pub fn reduce<const N: usize>(
    vectors: [&[f64]; N],
    term: impl Fn([f64; N]) -> f64,
    merge: impl Fn(f64, f64) -> f64,
) -> f64 {
    let (length, chunks) = (vectors[0].len(), vectors[0].len() / LANES);
    let chunked: [_; N] = from_fn(|v| &vectors[v].as_chunks::<LANES>().0[..chunks]);
    let mut lanes = [0.0; LANES];
    for chunk in 0..chunks {
        for lane in 0..LANES {
            lanes[lane] = merge(lanes[lane], term(from_fn(|v| chunked[v][chunk][lane])));
        }
    }
    // Without this the compiler pairs the lanes to suit the fold below, with shuffles in the loop.
    let mut whole = std::hint::black_box(lanes).into_iter().fold(0.0, &merge);
    for place in LANES * chunks..length {
        whole = merge(whole, term(from_fn(|v| vectors[v][place])));
    }
    whole
}

#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    reduce([a, b], |[a, b]| a * b, |sum, term| sum + term)
}

#[inline]
pub fn sum(a: &[f64]) -> f64 {
    reduce([a], |[a]| a, |sum, term| sum + term)
}

#[inline]
pub fn largest_magnitude(a: &[f64]) -> f64 {
    reduce([a], |[a]| a.abs(), larger)
}

/// `y += multiple · x`.
#[inline(always)]
pub fn add_multiple(y: &mut [f64], multiple: f64, x: &[f64]) {
    y.iter_mut().zip(x).for_each(|(y, x)| *y += multiple * x);
}

/// The step along `direction` at which the positive vector `v` first has a zero; perhaps infinite.
#[inline(always)]
pub fn ratio(v: &[f64], direction: &[f64]) -> f64 {
    1.0 / reduce([v, direction], |[v, change]| -change / v, larger)
}
