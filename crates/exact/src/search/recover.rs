//! A basis for a floating-point optimum that came without one, as it does from presolve.
//!
//! A basis has that optimum as its vertex if it holds every variable that is off its bounds, and
//! otherwise only variables without a reduced cost. Elimination modulo a prime finds such a set of
//! independent columns.

use dashu_int::IBig;
use lpbench_model::{BasisStatus, Lp, Solution};

use super::matrix::Matrix;
use crate::budget::{Meter, Result};
use crate::linear::{Line, independent_columns};
use crate::tolerances::NEGLIGIBLE;

/// A computed number, and the sum of the sizes of its terms.
#[derive(Clone, Copy, Default)]
struct Sum {
    value: f64,
    size: f64,
}

impl Sum {
    fn of(term: f64) -> Self {
        Sum { value: term, size: term.abs() }
    }

    fn plus(self, term: f64) -> Self {
        Sum { value: self.value + term, size: self.size + term.abs() }
    }

    fn is_near(self, value: f64) -> bool {
        (self.value - value).abs() <= NEGLIGIBLE * self.size.max(1.0)
    }
}

/// `None` if the solution lacks a point or duals.
pub fn basis_of(
    solution: &Solution,
    lp: &Lp,
    matrix: &Matrix,
    meter: &Meter,
) -> Result<Option<Vec<BasisStatus>>> {
    if solution.x.len() != lp.columns() || solution.y.len() != lp.rows() {
        return Ok(None);
    }
    let (values, reduced_costs) = (values(lp, &solution.x), reduced_costs(lp, &solution.y));
    let (mut basis, mut needed, mut allowed) = (Vec::new(), Vec::new(), Vec::new());
    for (j, (lower, upper)) in lp.column_bounds().iter().chain(lp.row_bounds().iter()).enumerate() {
        let value = values[j];
        basis.push(if value.value - lower <= upper - value.value {
            BasisStatus::Lower
        } else {
            BasisStatus::Upper
        });
        if !value.is_near(lower) && !value.is_near(upper) {
            needed.push(j);
        } else if reduced_costs[j].is_near(0.0) {
            allowed.push(j);
        }
    }

    let minus_one = IBig::NEG_ONE;
    let line = |&j: &usize| -> Line<'_> {
        match matrix.columns.get(j) {
            Some(column) => column.iter().map(|(i, entry)| (*i, entry)).collect(),
            None => vec![((j - lp.columns()) as u32, &minus_one)],
        }
    };
    let candidates = [&needed[..], &allowed].concat();
    let lines: Vec<_> = candidates.iter().map(line).collect();
    let mut basic: Vec<usize> = (lp.columns()..basis.len()).collect();
    for (row, k) in independent_columns(&lines, lp.rows(), needed.len(), meter)? {
        basic[row as usize] = candidates[k as usize];
    }
    basic.into_iter().for_each(|j| basis[j] = BasisStatus::Basic);
    Ok(Some(basis))
}

/// `x` and then `Ax`.
fn values(lp: &Lp, x: &[f64]) -> Vec<Sum> {
    let mut activities = vec![Sum::default(); lp.rows()];
    for (entry, (i, j)) in lp.matrix() {
        activities[i as usize] = activities[i as usize].plus(entry * x[j as usize]);
    }
    x.iter().copied().map(Sum::of).chain(activities).collect()
}

/// `c − Aᵀy` and then `y`.
fn reduced_costs(lp: &Lp, y: &[f64]) -> Vec<Sum> {
    let of_column = |(j, &cost): (usize, &f64)| {
        let (rows, entries) = lp.column(j);
        let terms = rows.iter().zip(entries).map(|(&i, entry)| -entry * y[i as usize]);
        terms.fold(Sum::of(cost), Sum::plus)
    };
    lp.cost().iter().enumerate().map(of_column).chain(y.iter().copied().map(Sum::of)).collect()
}
