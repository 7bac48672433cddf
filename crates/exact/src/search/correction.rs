//! The LP of a round of iterative refinement (Gleixner, Steffy and Wolter).
//!
//! It is the problem as seen from a vertex: the bounds are the distances to them, the costs are the
//! reduced costs, and both are magnified until the largest violation is about 1. It has the same
//! optimal bases, and in it the floating-point method can see errors that were below its tolerances.

use dashu_int::UBig;
use dashu_ratio::RBig;
use lpbench_model::{BasisStatus, Bounds, Lp, Matrix as SparseMatrix, Sense};

use super::basis::Vertex;
use super::magnitude::Magnitude;
use super::matrix::Matrix;
use super::problem::Problem;
use crate::tolerances::{FARTHEST_BOUND, LARGEST_COST};

/// A problem's numbers relative to a vertex, in the units of the LP as it was given.
pub struct Shifted<'a> {
    pub matrix: &'a Matrix,
    pub problem: &'a Problem,
    pub vertex: &'a Vertex,
}

/// The binary exponents of the largest violations, of a bound and of a reduced cost's sign.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Errors {
    pub primal: Option<i64>,
    pub dual: Option<i64>,
}

impl Shifted<'_> {
    pub fn errors(&self, basis: &[BasisStatus]) -> Errors {
        let Shifted { problem, vertex, .. } = self;
        let violations = problem.violations(basis, &vertex.values).into_iter();
        let distances = violations.filter_map(|(j, side)| {
            problem.resting_bound(j, side).map(|bound| self.distance(j, bound).exponent)
        });
        let costs = &vertex.reduced_costs.numerators;
        let improving = (0..basis.len()).filter(|&j| problem.can_improve(j, basis[j], &costs[j]));
        Errors { primal: distances.max(), dual: improving.map(|j| self.cost(j).exponent).max() }
    }

    fn distance(&self, j: usize, bound: &RBig) -> Magnitude {
        let values = &self.vertex.values;
        let divisors = [&values.denominator, bound.denominator(), &self.matrix.scales[j]];
        Magnitude::of(&-values.excess(j, bound), &UBig::ONE, &divisors)
    }

    fn cost(&self, j: usize) -> Magnitude {
        let costs = &self.vertex.reduced_costs;
        Magnitude::of(&costs.numerators[j], &self.matrix.scales[j], &[&costs.denominator])
    }

    fn magnified_bounds(&self, j: usize, exponent: i64) -> (f64, f64) {
        let interval = &self.problem.bounds[j];
        let magnified = |bound: &Option<RBig>| {
            let distance = self.distance(j, bound.as_ref()?).in_units_of(exponent);
            (distance.abs() <= FARTHEST_BOUND).then_some(distance)
        };
        let lower = magnified(&interval.lower).unwrap_or(f64::NEG_INFINITY);
        // Two bounds that are nearly equal may have been rounded past each other.
        (lower, magnified(&interval.upper).unwrap_or(f64::INFINITY).max(lower))
    }

    fn magnified_cost(&self, j: usize, exponent: i64) -> f64 {
        if self.problem.bounds[j].is_point() {
            return 0.0;
        }
        self.cost(j).in_units_of(exponent).clamp(-LARGEST_COST, LARGEST_COST)
    }
}

/// A row cannot have a cost, so a logical that needs one becomes a column, and its row an equation.
pub struct Correction {
    pub lp: Lp,
    /// The logicals that have become the last columns.
    slacks: Vec<usize>,
}

impl Correction {
    /// `units` are the binary exponents of the distance and of the cost that become 1.
    pub fn new(shifted: &Shifted<'_>, doubles: &Lp, units: (i64, i64)) -> Option<Self> {
        let (columns, variables) = (doubles.columns(), shifted.matrix.variables());
        let cost = |j: usize| shifted.magnified_cost(j, units.1);
        let bounds = |j: usize| shifted.magnified_bounds(j, units.0);
        let slacks: Vec<usize> = (columns..variables).filter(|&j| cost(j) != 0.0).collect();
        let all_columns = || (0..columns).chain(slacks.iter().copied());

        let (mut starts, mut indices, mut values) = doubles.matrix().clone().into_raw_storage();
        let mut row_bounds: Bounds = (columns..variables).map(bounds).collect();
        for i in slacks.iter().map(|j| j - columns) {
            indices.push(i as u32);
            values.push(-1.0);
            starts.push(u32::try_from(indices.len()).ok()?);
            (row_bounds.lower[i], row_bounds.upper[i]) = (0.0, 0.0);
        }
        let shape = (doubles.rows(), columns + slacks.len());
        let matrix = SparseMatrix::try_new_csc(shape, starts, indices, values).ok()?;
        let (cost, bounds) =
            (all_columns().map(cost).collect(), all_columns().map(bounds).collect());
        let lp = Lp::new(Sense::Minimize, 0.0, cost, matrix, row_bounds, bounds).ok()?;
        Some(Correction { lp, slacks })
    }

    /// A basis of the problem as one of this LP.
    pub fn extend(&self, basis: &[BasisStatus]) -> Vec<BasisStatus> {
        let columns = self.lp.columns() - self.slacks.len();
        let mut extended = basis.to_vec();
        self.slacks.iter().for_each(|&j| extended[j] = BasisStatus::Lower);
        extended.splice(columns..columns, self.slacks.iter().map(|&j| basis[j]));
        extended
    }

    /// A basis of this LP as one of the problem.
    pub fn restrict(&self, mut basis: Vec<BasisStatus>) -> Vec<BasisStatus> {
        let columns = self.lp.columns() - self.slacks.len();
        let slack_states: Vec<BasisStatus> = basis.drain(columns..self.lp.columns()).collect();
        for (&j, state) in self.slacks.iter().zip(slack_states) {
            if basis[j] != BasisStatus::Basic {
                basis[j] = state;
            }
        }
        basis
    }
}
