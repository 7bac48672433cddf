//! The tile of a matrix product that is summed in registers.

use std::ops::Range;

use lpbench_numerics::simd::{LANES, Register, Simd, Vector};

/// The columns of a tile where a vector takes several registers.
pub const NARROW_TILE: usize = LANES / 2;

/// The products of `R` strips with the `C` lanes of `weights` from `lane` on, by strip and by lane.
/// The strips follow one another, each as long as the weights.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "the indices number the registers of a tile")]
pub fn multiply<S: Simd, const R: usize, const C: usize>(
    simd: S,
    strips: &[Vector],
    weights: &[Vector],
    lane: usize,
) -> [[S::Register; C]; R] {
    let (depth, mut each) = (weights.len(), [strips; R]);
    for r in 0..R {
        each[r] = &strips[r * depth..][..depth];
    }
    // This changes nothing, but frees the loop of bounds checks.
    let lane = lane.min(LANES - C);
    let mut tile = [[simd.splat(0.0); C]; R];
    for k in 0..depth {
        for c in 0..C {
            let weight = simd.splat(weights[k][lane + c]);
            for r in 0..R {
                tile[r][c] = tile[r][c].plus_product(simd.load(&each[r][k]), weight);
            }
        }
    }
    tile
}

/// Cuts the first `count` lanes of weights into as many at a time as there are registers for.
#[inline(always)]
pub fn tile_lanes<S: Simd>(count: usize) -> impl Iterator<Item = Range<usize>> {
    let middle = count.min(if S::IS_WIDE { LANES } else { NARROW_TILE });
    std::iter::once(0..middle).chain((middle < count).then_some(middle..count))
}

/// Writes a strip of `L` times its pivots to `weights`. For each of the strip's rows, it returns the
/// sum of the magnitudes that `L D Lᵀ` takes off the diagonal.
#[inline(always)]
pub fn weigh<S: Simd>(simd: S, strip: &[Vector], pivots: &[f64], weights: &mut [Vector]) -> Vector {
    let mut subtracted = simd.splat(0.0);
    for ((entries, &pivot), weights) in strip.iter().zip(pivots).zip(weights) {
        let entries = simd.load(entries);
        let weighed = entries * simd.splat(pivot);
        subtracted = subtracted + (weighed * entries).abs();
        *weights = weighed.to_vector();
    }
    subtracted.to_vector()
}
