//! The exact primal and dual solutions of a basis.
//!
//! A basic logical only takes up what its row leaves. So the system to solve is that of the basic
//! columns in the *tight* rows, whose logicals are nonbasic.

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use dashu_ratio::RBig;
use lpbench_model::BasisStatus;

use super::matrix::Matrix;
use super::problem::Problem;
use crate::budget::{Meter, Result, Unproved};
use crate::fractions::Fractions;
use crate::linear::{self, Factors, Field, Singular};
use crate::tolerances::VECTORS_HELD;

/// The values and the reduced costs of all variables.
pub struct Vertex {
    pub values: Fractions,
    pub reduced_costs: Fractions,
}

pub struct FactoredBasis<'a> {
    matrix: &'a Matrix,
    basic_columns: Vec<usize>,
    tight_rows: Vec<usize>,
    factors: Factors<'a>,
    meter: &'a Meter,
}

impl<'a> FactoredBasis<'a> {
    /// For a basis that is known not to be singular. A prime that divides its determinant is skipped.
    pub fn new(matrix: &'a Matrix, basis: &[BasisStatus], meter: &'a Meter) -> Result<Self> {
        for field in Field::all() {
            if let Ok(factored) = Self::modulo(field, matrix, basis, meter)? {
                return Ok(factored);
            }
        }
        Err(Unproved::Internal("a basis is singular"))
    }

    /// For any basis. Logicals take the place of columns that seem to depend on the others.
    pub fn repairing(
        matrix: &'a Matrix,
        basis: &mut [BasisStatus],
        meter: &'a Meter,
    ) -> Result<Self> {
        for field in Field::all() {
            match Self::modulo(field, matrix, basis, meter)? {
                Ok(factored) => return Ok(factored),
                Err(Singular { rows, columns }) => {
                    let logicals = rows.iter().map(|&i| matrix.columns.len() + i as usize);
                    logicals.for_each(|j| basis[j] = BasisStatus::Basic);
                    columns.iter().for_each(|&j| basis[j as usize] = BasisStatus::Lower);
                }
            }
        }
        Err(Unproved::Internal("a basis is beyond repair"))
    }

    fn modulo(
        field: Field,
        matrix: &'a Matrix,
        basis: &[BasisStatus],
        meter: &'a Meter,
    ) -> Result<Result<Self, Singular>> {
        let (columns, logicals) = basis.split_at(matrix.columns.len());
        let basic_columns: Vec<_> =
            (0..columns.len()).filter(|&j| columns[j] == BasisStatus::Basic).collect();
        let tight_rows: Vec<_> =
            (0..logicals.len()).filter(|&i| logicals[i] != BasisStatus::Basic).collect();
        if basic_columns.len() != tight_rows.len() {
            return Err(Unproved::Internal("a basis has the wrong size"));
        }
        let mut places = vec![None; logicals.len()];
        (0..).zip(&tight_rows).for_each(|(k, &i)| places[i] = Some(k));
        let line = |&j: &usize| {
            matrix.columns[j].iter().filter_map(|(i, a)| Some((places[*i as usize]?, a))).collect()
        };
        let named = |places: Vec<u32>, names: &[usize]| {
            places.into_iter().map(|k| names[k as usize] as u32).collect()
        };
        Ok(match linear::factorise(basic_columns.iter().map(line).collect(), field, meter)? {
            Ok(factors) => Ok(FactoredBasis { matrix, basic_columns, tight_rows, factors, meter }),
            Err(Singular { rows, columns }) => Err(Singular {
                rows: named(rows, &tight_rows),
                columns: named(columns, &basic_columns),
            }),
        })
    }

    pub fn vertex(&self, problem: &Problem, basis: &[BasisStatus]) -> Result<Vertex> {
        let values = self.values(problem, basis)?;
        Ok(Vertex { values, reduced_costs: self.reduced_costs(&problem.cost)? })
    }

    pub fn values(&self, problem: &Problem, basis: &[BasisStatus]) -> Result<Fractions> {
        let zero = RBig::ZERO;
        let nonbasic =
            (0..basis.len()).map(|j| problem.resting_bound(j, basis[j]).unwrap_or(&zero));
        self.complete(Fractions::from_rationals(nonbasic, self.meter)?)
    }

    /// Fills in the basic variables, which are zero in `values`, so that the equations hold.
    pub fn complete(&self, mut values: Fractions) -> Result<Fractions> {
        let first_logical = self.matrix.columns.len();
        let activities = self.matrix.multiply(&values.numerators, self.meter)?;
        let shortfall = |&i: &usize| &values.numerators[first_logical + i] - &activities[i];
        let rhs: Vec<IBig> = self.tight_rows.iter().map(shortfall).collect();
        let basic = self.factors.direct.solve(&rhs, self.meter)?;
        self.check_room_for(&basic)?;

        values.numerators.truncate(first_logical);
        values.numerators.iter_mut().for_each(|value| *value *= &basic.denominator);
        values.denominator *= basic.denominator;
        for (&j, value) in self.basic_columns.iter().zip(basic.numerators) {
            values.numerators[j] = value;
        }
        values.numerators.extend(self.matrix.multiply(&values.numerators, self.meter)?);
        Ok(values)
    }

    /// `c − Aᵀy` for the columns and `c + y` for the logicals, with the `y` that zeroes the basic ones.
    pub fn reduced_costs(&self, cost: &Fractions) -> Result<Fractions> {
        let (column_costs, logical_costs) = cost.numerators.split_at(self.matrix.columns.len());
        let mut y: Vec<IBig> = logical_costs.iter().map(|cost| -cost).collect();
        self.tight_rows.iter().for_each(|&i| y[i] = IBig::ZERO);
        let remainder = |&j: &usize| self.matrix.reduced_cost(j, column_costs[j].clone(), &y);
        let rhs: Vec<IBig> = self.basic_columns.iter().map(remainder).collect();
        let tight = self.factors.transposed.solve(&rhs, self.meter)?;
        self.check_room_for(&tight)?;

        y.iter_mut().for_each(|dual| *dual *= &tight.denominator);
        self.tight_rows.iter().zip(tight.numerators).for_each(|(&i, dual)| y[i] = dual);
        let mut numerators = vec![IBig::ZERO; column_costs.len()];
        let mut basic = self.basic_columns.iter().peekable();
        for j in (0..column_costs.len()).filter(|j| basic.next_if_eq(&j).is_none()) {
            self.meter.check_time()?;
            numerators[j] = self.matrix.reduced_cost(j, &column_costs[j] * &tight.denominator, &y);
        }
        numerators.extend(logical_costs.iter().zip(y).map(|(c, y)| c * &tight.denominator + y));
        Ok(Fractions { numerators, denominator: tight.denominator * &cost.denominator })
    }

    fn check_room_for(&self, solution: &Fractions) -> Result<()> {
        let bytes = solution.bits().max(solution.denominator.bit_len()) / 8;
        self.meter.check(VECTORS_HELD * self.matrix.variables() * bytes)
    }
}
