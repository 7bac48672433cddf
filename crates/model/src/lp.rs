//! The general form that every solver takes.

use crate::accurate_dot;

/// The constraint matrix: compressed by column, with 32-bit indices.
pub type Matrix = sprs::CsMatI<f64, u32>;

/// Whether the objective is minimised or maximised.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sense {
    #[default]
    Minimize,
    Maximize,
}

impl Sense {
    /// The factor that turns the objective into one to minimise.
    #[inline]
    pub fn sign(self) -> f64 {
        match self {
            Sense::Minimize => 1.0,
            Sense::Maximize => -1.0,
        }
    }
}

/// The lower and upper bounds of all rows, or of all columns. A missing bound is infinite.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bounds {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

impl FromIterator<(f64, f64)> for Bounds {
    fn from_iter<I: IntoIterator<Item = (f64, f64)>>(pairs: I) -> Self {
        let (lower, upper) = pairs.into_iter().unzip();
        Bounds { lower, upper }
    }
}

impl Bounds {
    /// The pairs `(lower, upper)` in order.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (f64, f64)> + '_ {
        self.lower.iter().copied().zip(self.upper.iter().copied())
    }
}

/// Why some data is not a linear program.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum InvalidLp {
    /// A vector does not fit the matrix.
    #[error("there are {found} {what}, but the matrix calls for {expected}")]
    Length { what: &'static str, expected: usize, found: usize },
    /// A NaN, or an infinity that is no bound.
    #[error("entry {index} of the {what} is {value}")]
    Value { what: &'static str, index: usize, value: f64 },
    /// A [`Column`](crate::Column) came from another builder.
    #[error("row {row} uses column {column}, which its builder does not have")]
    UnknownColumn { row: usize, column: usize },
    /// A change names a row or a column that the LP lacks.
    #[error("there is no {what} {index}, as the LP has {count}")]
    OutOfRange { what: &'static str, index: usize, count: usize },
    /// The matrix cannot be stored.
    #[error("the matrix is malformed: {0}")]
    Structure(String),
}

/// A linear program: optimise `cᵀx + constant` with bounds on `Ax` and on `x`.
///
/// It holds numbers only, so that no solver can tell which problem it has been given.
#[derive(Clone, Debug, PartialEq)]
pub struct Lp {
    sense: Sense,
    constant: f64,
    pub(crate) cost: Vec<f64>,
    pub(crate) matrix: Matrix,
    pub(crate) row_bounds: Bounds,
    pub(crate) column_bounds: Bounds,
}

impl Lp {
    /// Checks the data and drops explicit zeros. A matrix compressed by row is converted.
    ///
    /// A lower bound above its upper bound is valid data: such an LP is infeasible.
    pub fn new(
        sense: Sense,
        constant: f64,
        cost: Vec<f64>,
        matrix: Matrix,
        row_bounds: Bounds,
        column_bounds: Bounds,
    ) -> Result<Self, InvalidLp> {
        let (rows, columns) = matrix.shape();
        let is_number = |value: f64| !value.is_nan();
        check("objective constant", &[constant], 1, f64::is_finite)?;
        check("costs", &cost, columns, f64::is_finite)?;
        check("matrix entries", matrix.data(), matrix.nnz(), f64::is_finite)?;
        check("row lower bounds", &row_bounds.lower, rows, is_number)?;
        check("row upper bounds", &row_bounds.upper, rows, is_number)?;
        check("column lower bounds", &column_bounds.lower, columns, is_number)?;
        check("column upper bounds", &column_bounds.upper, columns, is_number)?;
        let matrix = canonical(matrix.into_csc());
        Ok(Lp { sense, constant, cost, matrix, row_bounds, column_bounds })
    }

    #[inline]
    pub fn rows(&self) -> usize {
        self.matrix.rows()
    }

    #[inline]
    pub fn columns(&self) -> usize {
        self.matrix.cols()
    }

    #[inline]
    pub fn nonzeros(&self) -> usize {
        self.matrix.nnz()
    }

    #[inline]
    pub fn sense(&self) -> Sense {
        self.sense
    }

    #[inline]
    pub fn constant(&self) -> f64 {
        self.constant
    }

    /// The objective's coefficients, in the LP's own sense.
    #[inline]
    pub fn cost(&self) -> &[f64] {
        &self.cost
    }

    /// The matrix, by column, with sorted indices and no explicit zeros.
    #[inline]
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    #[inline]
    pub fn row_bounds(&self) -> &Bounds {
        &self.row_bounds
    }

    #[inline]
    pub fn column_bounds(&self) -> &Bounds {
        &self.column_bounds
    }

    /// The row indices and values of column `j`.
    #[inline]
    pub fn column(&self, j: usize) -> (&[u32], &[f64]) {
        let starts = self.matrix.indptr().into_raw_storage();
        let range = starts[j] as usize..starts[j + 1] as usize;
        (&self.matrix.indices()[range.clone()], &self.matrix.data()[range])
    }

    /// The objective at `x`, in the LP's own sense and with its constant.
    pub fn objective(&self, x: &[f64]) -> f64 {
        let terms = self.cost.iter().copied().zip(x.iter().copied());
        accurate_dot(self.constant, terms.filter(|&(c, _)| c != 0.0))
    }

    /// The rows' values `Ax`, or `None` unless `x` has an entry for each column.
    pub fn activities(&self, x: &[f64]) -> Option<Vec<f64>> {
        (x.len() == self.columns()).then(|| {
            let mut activities = vec![0.0; self.rows()];
            for (a, (i, j)) in &self.matrix {
                activities[i as usize] += a * x[j as usize];
            }
            activities
        })
    }

    /// The reduced costs `c − Aᵀy`, or `None` unless `y` has an entry for each row.
    pub fn reduced_costs(&self, y: &[f64]) -> Option<Vec<f64>> {
        (y.len() == self.rows()).then(|| {
            let mut costs = self.cost.clone();
            for (a, (i, j)) in &self.matrix {
                costs[j as usize] -= a * y[i as usize];
            }
            costs
        })
    }

    /// Whether the bounds of some row or column admit no value at all.
    pub fn has_contradictory_bounds(&self) -> bool {
        (self.row_bounds.iter().chain(self.column_bounds.iter())).any(|(lower, upper)| {
            lower > upper || lower == f64::INFINITY || upper == f64::NEG_INFINITY
        })
    }
}

pub(crate) fn check(
    what: &'static str,
    values: &[f64],
    expected: usize,
    is_valid: impl Fn(f64) -> bool,
) -> Result<(), InvalidLp> {
    if values.len() != expected {
        return Err(InvalidLp::Length { what, expected, found: values.len() });
    }
    match values.iter().position(|&value| !is_valid(value)) {
        Some(index) => Err(InvalidLp::Value { what, index, value: values[index] }),
        None => Ok(()),
    }
}

/// The same matrix without explicit zeros, and with column starts that count from zero.
pub(crate) fn canonical(matrix: Matrix) -> Matrix {
    if matrix.indptr().is_proper() && !matrix.data().contains(&0.0) {
        return matrix;
    }
    let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
    for column in matrix.outer_iterator() {
        for (i, &value) in column.iter().filter(|&(_, &value)| value != 0.0) {
            indices.push(i as u32);
            values.push(value);
        }
        starts.push(indices.len() as u32);
    }
    Matrix::new_csc(matrix.shape(), starts, indices, values)
}
