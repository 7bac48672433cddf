//! Finds a feasible basis, or a Farkas ray.

use dashu_int::IBig;
use lpbench_model::BasisStatus;

use super::basis::FactoredBasis;
use super::optimiser::Optimiser;
use super::problem::Problem;
use crate::budget::{Result, Unproved};
use crate::fractions::Fractions;

/// Whether some bounds can be met, in the LP's own terms.
pub enum Feasibility {
    Point(Fractions),
    FarkasRay(Fractions),
}

/// Lowers the violations of the basis in rounds. Each round ends at least one of them, or else its
/// duals are a Farkas ray.
pub fn find_feasible(
    optimiser: &mut Optimiser<'_>,
    problem: &Problem,
    is_farkas_ray: impl Fn(&Fractions) -> Result<bool>,
) -> Result<Feasibility> {
    let Optimiser { matrix, basis, meter, .. } = optimiser;
    let mut values = FactoredBasis::repairing(matrix, basis, meter)?.values(problem, basis)?;
    let mut violations = problem.violations(basis, &values);
    while !violations.is_empty() {
        let auxiliary = problem.least_violation(&violations, &optimiser.matrix, optimiser.meter)?;
        let optimum = optimiser.minimise(&auxiliary)?;
        for &(j, side) in &violations {
            if optimiser.basis[j] != BasisStatus::Basic {
                optimiser.basis[j] = side;
            }
        }
        let y = optimiser.matrix.row_duals(optimum.reduced_costs, &auxiliary.cost);
        if is_farkas_ray(&y)? {
            return Ok(Feasibility::FarkasRay(y));
        }

        let count = violations.len();
        values = optimum.values;
        violations.retain(|&(j, _)| problem.violation(j, &values).is_some());
        if violations.len() == count {
            return Err(Unproved::Internal("phase one has made no progress"));
        }
    }
    Ok(Feasibility::Point(optimiser.matrix.column_values(values)))
}

/// The exact form of a floating-point Farkas ray. That is a row of the inverse of the basis, so it
/// gives just one basic variable a multiplier that is more than rounding error.
pub fn ray_of_row(optimiser: &mut Optimiser<'_>, ray: &[f64]) -> Result<Option<Fractions>> {
    let Optimiser { matrix, doubles, basis, meter, .. } = optimiser;
    if ray.len() != doubles.rows() {
        return Ok(None);
    }
    let multiplier = |j: usize| match j.checked_sub(doubles.columns()) {
        Some(row) => ray[row],
        None => {
            let (rows, entries) = doubles.column(j);
            rows.iter().zip(entries).map(|(&i, entry)| -entry * ray[i as usize]).sum()
        }
    };
    let factored = FactoredBasis::repairing(matrix, basis, meter)?;
    let basic =
        (0..basis.len()).filter(|&j| basis[j] == BasisStatus::Basic).map(|j| (j, multiplier(j)));
    let Some((j, largest)) = basic.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())) else {
        return Ok(None);
    };
    let mut cost = Fractions::zeros(basis.len());
    cost.numerators[j] = if largest > 0.0 { IBig::NEG_ONE } else { IBig::ONE };
    Ok(Some(matrix.row_duals(factored.reduced_costs(&cost)?, &cost)))
}
