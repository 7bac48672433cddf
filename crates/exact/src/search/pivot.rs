//! The primal simplex method in exact arithmetic. It is slow, but it needs no help and always ends.

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;
use dashu_ratio::Relaxed;
use lpbench_model::BasisStatus;

use super::basis::{FactoredBasis, Vertex};
use super::matrix::Matrix;
use super::problem::Problem;
use crate::budget::{Meter, Result, Unproved};
use crate::fractions::Fractions;
use crate::tolerances::DEGENERATE_PIVOTS;

/// Goes from a feasible basis of a bounded problem to an optimal one. Also counts the pivots.
pub fn minimise(
    matrix: &Matrix,
    problem: &Problem,
    basis: &mut [BasisStatus],
    meter: &Meter,
) -> Result<(Vertex, u64)> {
    let (mut pivots, mut degenerate_pivots) = (0, 0);
    loop {
        let factored = FactoredBasis::new(matrix, basis, meter)?;
        let vertex = factored.vertex(problem, basis)?;
        let costs = &vertex.reduced_costs.numerators;
        let mut candidates =
            (0..basis.len()).filter(|&j| problem.can_improve(j, basis[j], &costs[j]));
        let entering = match degenerate_pivots < DEGENERATE_PIVOTS {
            true => candidates.max_by_key(|&j| (&costs[j]).unsigned_abs() * &matrix.scales[j]),
            false => candidates.next(),
        };
        let Some(entering) = entering else { return Ok((vertex, pivots)) };

        let mut direction = Fractions::zeros(basis.len());
        direction.numerators[entering] = -costs[entering].signum();
        let direction = factored.complete(direction)?;
        let block = ratio_test(problem, &vertex.values, &direction, meter)?;
        basis[entering] = BasisStatus::Basic;
        basis[block.variable] = block.side;
        pivots += 1;
        degenerate_pivots = if block.step.is_zero() { degenerate_pivots + 1 } else { 0 };
    }
}

/// A bound that a variable meets.
struct Block {
    variable: usize,
    side: BasisStatus,
    /// The length of the step there, up to a factor that all variables share.
    step: Relaxed,
}

/// The first bound in the way, which may be the entering variable's own. A tie goes to the lowest
/// index, as Bland's rule asks.
fn ratio_test(
    problem: &Problem,
    values: &Fractions,
    direction: &Fractions,
    meter: &Meter,
) -> Result<Block> {
    let mut first: Option<Block> = None;
    for (variable, rate) in direction.numerators.iter().enumerate().filter(|(_, r)| !r.is_zero()) {
        meter.check_time()?;
        let interval = &problem.bounds[variable];
        let (side, bound) = match *rate > IBig::ZERO {
            true => (BasisStatus::Upper, &interval.upper),
            false => (BasisStatus::Lower, &interval.lower),
        };
        let Some(bound) = bound else { continue };
        let step =
            Relaxed::from_parts_signed(-values.excess(variable, bound), rate * bound.denominator());
        if first.as_ref().is_none_or(|first| step < first.step) {
            first = Some(Block { variable, side, step });
        }
    }
    first.ok_or(Unproved::Internal("a bounded problem has a ray"))
}
