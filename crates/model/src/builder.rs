//! Building an LP in code.

use std::ops::{Bound, RangeBounds};

use sprs::{CsMatViewI, SpIndex};

use crate::{Bounds, InvalidLp, Lp, Matrix, Sense};

/// A column of an [`LpBuilder`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Column(usize);

impl Column {
    /// The column's place in the LP, and so in a solution's `x`.
    pub fn index(self) -> usize {
        self.0
    }
}

/// Builds an [`Lp`] a column and a row at a time.
///
/// Bounds are ranges: `0.0..`, `..=4.0`, `1.0..=1.0`, or `..` for none. An LP has no strict
/// inequalities, so `..4.0` means the same as `..=4.0`.
///
/// ```
/// use lpbench_model::{LpBuilder, Sense};
///
/// let mut builder = LpBuilder::new(Sense::Maximize);
/// let mugs = builder.column(3.0, 0.0..);
/// let bowls = builder.column(5.0, 0.0..=6.0);
/// builder.row([(mugs, 1.0), (bowls, 2.0)], ..=14.0);
/// builder.row([(mugs, 3.0), (bowls, 1.0)], 2.0..=17.0);
/// let lp = builder.constant(8.0).build()?;
/// assert_eq!(lp.objective(&[4.0, 5.0]), 45.0);
/// # Ok::<(), lpbench_model::InvalidLp>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct LpBuilder {
    sense: Sense,
    constant: f64,
    cost: Vec<f64>,
    entries: Vec<Entry>,
    rows: Vec<(f64, f64)>,
    columns: Vec<(f64, f64)>,
}

impl LpBuilder {
    pub fn new(sense: Sense) -> Self {
        LpBuilder { sense, ..LpBuilder::default() }
    }

    /// Sets the objective's constant.
    pub fn constant(&mut self, constant: f64) -> &mut Self {
        self.constant = constant;
        self
    }

    /// Adds a column with its coefficient in the objective.
    pub fn column(&mut self, cost: f64, bounds: impl RangeBounds<f64>) -> Column {
        self.cost.push(cost);
        self.columns.push(ends(bounds));
        Column(self.columns.len() - 1)
    }

    /// Adds a row and returns its index. The coefficients of a repeated column add up.
    pub fn row(
        &mut self,
        terms: impl IntoIterator<Item = (Column, f64)>,
        bounds: impl RangeBounds<f64>,
    ) -> usize {
        let i = self.rows.len();
        self.entries.extend(terms.into_iter().map(|(Column(j), a)| (i as u32, j as u32, a)));
        self.rows.push(ends(bounds));
        i
    }

    /// The LP so far. It fails on a NaN, an infinite coefficient, or a column that is not here.
    pub fn build(&self) -> Result<Lp, InvalidLp> {
        if let Some(&(i, j, _)) = self.entries.iter().find(|e| e.1 as usize >= self.columns.len()) {
            return Err(InvalidLp::UnknownColumn { row: i as usize, column: j as usize });
        }
        let matrix = assemble(self.rows.len(), self.columns.len(), &self.entries)?;
        let [rows, columns] = [&self.rows, &self.columns].map(|all| all.iter().copied().collect());
        Lp::new(self.sense, self.constant, self.cost.clone(), matrix, rows, columns)
    }
}

pub(crate) fn ends(range: impl RangeBounds<f64>) -> (f64, f64) {
    let end = |bound: Bound<&f64>, absent| match bound {
        Bound::Included(&value) | Bound::Excluded(&value) => value,
        Bound::Unbounded => absent,
    };
    (end(range.start_bound(), f64::NEG_INFINITY), end(range.end_bound(), f64::INFINITY))
}

impl Lp {
    /// Like [`Lp::new`], from a view of any `sprs` matrix: by row or by column, with any index type.
    ///
    /// ```
    /// use lpbench_model::{Bounds, Lp, Sense, sprs};
    ///
    /// let mut triplets = sprs::TriMat::new((1, 2));
    /// triplets.add_triplet(0, 0, 1.0);
    /// triplets.add_triplet(0, 1, 2.0);
    /// let matrix: sprs::CsMat<f64> = triplets.to_csr();
    ///
    /// let rows = Bounds::from_iter([(4.0, f64::INFINITY)]);
    /// let columns = Bounds::from_iter([(0.0, 3.0); 2]);
    /// let lp = Lp::from_sprs(Sense::Minimize, 0.0, vec![1.0, 1.0], matrix.view(), rows, columns)?;
    /// assert_eq!(lp.nonzeros(), 2);
    /// # Ok::<(), lpbench_model::InvalidLp>(())
    /// ```
    ///
    /// ```
    /// use lpbench_model::{Bounds, Lp, Sense, sprs};
    ///
    /// let matrix = sprs::CsMat::new((1, 2), vec![0, 2], vec![0, 1], vec![1.0, 2.0]);
    /// let rows = Bounds::from_iter([(4.0, f64::INFINITY)]);
    /// let columns = Bounds::from_iter([(0.0, f64::INFINITY); 2]);
    /// let lp = Lp::from_sprs(Sense::Minimize, 0.0, vec![1.0, 1.0], matrix.view(), rows, columns)?;
    /// assert_eq!(lp.activities(&[1.0, 1.0]), Some(vec![3.0]));
    /// # Ok::<(), lpbench_model::InvalidLp>(())
    /// ```
    pub fn from_sprs<I: SpIndex, P: SpIndex>(
        sense: Sense,
        constant: f64,
        cost: Vec<f64>,
        matrix: CsMatViewI<'_, f64, I, P>,
        row_bounds: Bounds,
        column_bounds: Bounds,
    ) -> Result<Self, InvalidLp> {
        // A matrix by row can claim any number of columns at no cost, so check before allocating.
        if cost.len() != matrix.cols() {
            let (expected, found) = (matrix.cols(), cost.len());
            return Err(InvalidLp::Length { what: "costs", expected, found });
        }
        let entry = |(&a, (i, j)): (&f64, (I, I))| (i.index() as u32, j.index() as u32, a);
        let entries: Vec<Entry> = matrix.iter().map(entry).collect();
        let matrix = assemble(matrix.rows(), matrix.cols(), &entries)?;
        Lp::new(sense, constant, cost, matrix, row_bounds, column_bounds)
    }
}

/// A matrix entry: row, column and value.
pub(crate) type Entry = (u32, u32, f64);

/// The matrix of `entries`, which must lie within the shape. Repeated entries add up.
pub(crate) fn assemble(
    rows: usize,
    columns: usize,
    entries: &[Entry],
) -> Result<Matrix, InvalidLp> {
    if rows.max(columns).max(entries.len()) >= u32::MAX as usize {
        return Err(InvalidLp::Structure("it is too large for 32-bit indices".to_owned()));
    }
    let mut next = vec![0; columns + 1];
    for &(_, j, _) in entries {
        next[j as usize + 1] += 1;
    }
    for j in 0..columns {
        next[j + 1] += next[j];
    }
    let mut by_column = vec![(0, 0.0); entries.len()];
    for &(i, j, value) in entries {
        by_column[next[j as usize]] = (i, value);
        next[j as usize] += 1;
    }

    let mut starts = vec![0];
    let mut indices = Vec::with_capacity(entries.len());
    let mut values = Vec::with_capacity(entries.len());
    let mut start = 0;
    for &end in &next[..columns] {
        let column = &mut by_column[start..end];
        column.sort_by_key(|&(i, _)| i);
        for repeats in column.chunk_by(|a, b| a.0 == b.0) {
            indices.push(repeats[0].0);
            values.push(repeats.iter().map(|&(_, value)| value).sum());
        }
        starts.push(indices.len() as u32);
        start = end;
    }
    Ok(Matrix::new_csc((rows, columns), starts, indices, values))
}
