//! Changing an LP between solves.

use std::ops::RangeBounds;

use crate::builder::{Entry, assemble, ends};
use crate::lp::{canonical, check};
use crate::{Bounds, InvalidLp, Lp, Matrix};

/// Bounds are ranges, as in an [`LpBuilder`](crate::LpBuilder). A change that fails leaves the LP
/// as it was.
///
/// ```
/// use lpbench_model::{LpBuilder, Sense};
///
/// let mut builder = LpBuilder::new(Sense::Maximize);
/// let x = builder.column(3.0, 0.0..);
/// let capacity = builder.row([(x, 1.0)], ..=10.0);
/// let mut lp = builder.build()?;
///
/// lp.set_cost(x.index(), 4.0)?;
/// lp.set_row_bounds(capacity, ..=12.0)?;
/// let y = lp.add_column(5.0, [(capacity, 2.0)], 0.0..)?;
/// lp.add_row([(x.index(), 1.0), (y, -1.0)], 0.0..)?;
/// assert_eq!(lp.activities(&[3.0, 1.0]), Some(vec![5.0, 2.0]));
/// assert!(lp.set_cost(2, 1.0).is_err());
/// # Ok::<(), lpbench_model::InvalidLp>(())
/// ```
impl Lp {
    /// Sets a column's coefficient in the objective.
    pub fn set_cost(&mut self, column: usize, cost: f64) -> Result<(), InvalidLp> {
        within("column", column, self.columns())?;
        self.cost[column] = finite("costs", column, cost)?;
        Ok(())
    }

    pub fn set_column_bounds(
        &mut self,
        column: usize,
        bounds: impl RangeBounds<f64>,
    ) -> Result<(), InvalidLp> {
        within("column", column, self.columns())?;
        let Bounds { lower, upper } = &mut self.column_bounds;
        (lower[column], upper[column]) = checked_ends("column bounds", column, bounds)?;
        Ok(())
    }

    /// Sets a row's bounds, and so its right-hand side.
    pub fn set_row_bounds(
        &mut self,
        row: usize,
        bounds: impl RangeBounds<f64>,
    ) -> Result<(), InvalidLp> {
        within("row", row, self.rows())?;
        let Bounds { lower, upper } = &mut self.row_bounds;
        (lower[row], upper[row]) = checked_ends("row bounds", row, bounds)?;
        Ok(())
    }

    /// Adds a row from pairs of a column and its coefficient, and returns its index. It copies the
    /// matrix.
    pub fn add_row(
        &mut self,
        terms: impl IntoIterator<Item = (usize, f64)>,
        bounds: impl RangeBounds<f64>,
    ) -> Result<usize, InvalidLp> {
        let row = self.rows();
        let (lower, upper) = checked_ends("row bounds", row, bounds)?;
        let entries = terms.into_iter().map(|(column, value)| {
            within("column", column, self.columns()).map(|()| (row as u32, column as u32, value))
        });
        self.matrix = self.matrix_with((row + 1, self.columns()), entries)?;
        self.row_bounds.lower.push(lower);
        self.row_bounds.upper.push(upper);
        Ok(row)
    }

    /// Adds a column from pairs of a row and its coefficient, and returns its index. It copies the
    /// matrix.
    pub fn add_column(
        &mut self,
        cost: f64,
        terms: impl IntoIterator<Item = (usize, f64)>,
        bounds: impl RangeBounds<f64>,
    ) -> Result<usize, InvalidLp> {
        let column = self.columns();
        let cost = finite("costs", column, cost)?;
        let (lower, upper) = checked_ends("column bounds", column, bounds)?;
        let entries = terms.into_iter().map(|(row, value)| {
            within("row", row, self.rows()).map(|()| (row as u32, column as u32, value))
        });
        self.matrix = self.matrix_with((self.rows(), column + 1), entries)?;
        self.cost.push(cost);
        self.column_bounds.lower.push(lower);
        self.column_bounds.upper.push(upper);
        Ok(column)
    }

    fn matrix_with(
        &self,
        (rows, columns): (usize, usize),
        added: impl Iterator<Item = Result<Entry, InvalidLp>>,
    ) -> Result<Matrix, InvalidLp> {
        let present = self.matrix.iter().map(|(&value, (i, j))| Ok((i, j, value)));
        let entries: Vec<Entry> = present.chain(added).collect::<Result<_, _>>()?;
        let matrix = assemble(rows, columns, &entries)?;
        check("matrix entries", matrix.data(), matrix.nnz(), f64::is_finite)?;
        Ok(canonical(matrix))
    }
}

fn within(what: &'static str, index: usize, count: usize) -> Result<(), InvalidLp> {
    if index < count { Ok(()) } else { Err(InvalidLp::OutOfRange { what, index, count }) }
}

fn finite(what: &'static str, index: usize, value: f64) -> Result<f64, InvalidLp> {
    if value.is_finite() { Ok(value) } else { Err(InvalidLp::Value { what, index, value }) }
}

fn checked_ends(
    what: &'static str,
    index: usize,
    bounds: impl RangeBounds<f64>,
) -> Result<(f64, f64), InvalidLp> {
    let (lower, upper) = ends(bounds);
    if lower.is_nan() || upper.is_nan() {
        return Err(InvalidLp::Value { what, index, value: f64::NAN });
    }
    Ok((lower, upper))
}
