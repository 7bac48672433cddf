//! The papers' equality form, to which a method may add artificial rows and columns.

use lpbench_model::Lp;
use lpbench_numerics::sparse::{self, Compressed, Entry, Matrix};
use lpbench_numerics::{Scaling, entries};

/// `min cᵀx` subject to `Ax = b`, `x ≥ 0` and the caps, scaled so that typical data are near 1.
///
/// Unlike the tuned method's form it has no free columns, which the papers do not treat, and it
/// keeps the LP's order: first the columns, a free one as two, and then the rows' slacks.
#[derive(Clone)]
pub struct Problem {
    pub a: Matrix,
    pub b: Vec<f64>,
    pub c: Vec<f64>,
    /// The upper bounds `x[column] ≤ bound`.
    pub caps: Vec<(usize, f64)>,
    /// The size in the LP's objective of a unit of `cᵀx`, and so of a product `xⱼsⱼ`.
    pub objective_unit: f64,
    /// The operations that it took to build.
    pub work: u64,
    /// For each column that is not artificial, its variable (the LP's columns, and then its rows'
    /// activities) and that variable's change for a unit of the column.
    origins: Vec<(usize, f64)>,
    /// The variables where `x = 0`.
    anchors: Vec<f64>,
    /// The multiplier of each row of the minimised LP for a unit of `y`.
    dual_units: Vec<f64>,
}

impl Problem {
    /// Converts an LP without contradictory bounds, unless its data overflow.
    pub fn new(lp: &Lp) -> Option<Self> {
        let (scaling, m, n) = (Scaling::new(lp), lp.rows(), lp.columns());
        let mut columns = Compressed::with_capacity(n + m, lp.nonzeros() + m);
        let (mut b, mut c, mut caps) = (vec![0.0; m], Vec::new(), Vec::new());
        let (mut origins, mut anchors, mut column) = (Vec::new(), Vec::new(), Vec::new());

        // Row i reads aᵢᵀx − rᵢ = 0, so its activity rᵢ is a variable like any other.
        let bounds = lp.column_bounds().iter().chain(lp.row_bounds().iter());
        for (k, (lower, upper)) in bounds.enumerate() {
            column.clear();
            let (scale, cost) = if k < n {
                column.extend(entries(lp, k));
                (scaling.columns[k], lp.sense().sign() * lp.cost()[k])
            } else {
                column.push((k - n, -1.0));
                (1.0 / scaling.rows[k - n], 0.0)
            };
            column.iter_mut().for_each(|(i, value)| *value *= scaling.rows[*i]);
            let (anchor, signs) = anchor(lower, upper);
            column.iter().for_each(|&(i, value)| b[i] -= value * anchor);
            anchors.push(anchor);
            for unit in signs.iter().map(|sign| sign * scale) {
                let width = (upper - lower) / scale;
                caps.extend(width.is_finite().then_some((c.len(), width)));
                let scaled = column.iter().map(|&(row, value)| Entry::new(row, value * unit));
                columns.items.extend(scaled);
                columns.close();
                c.push(cost * unit);
                origins.push((k, unit));
            }
        }

        let primal = typical(b.iter().chain(caps.iter().map(|(_, bound)| bound)));
        let dual = typical(c.iter());
        let is_finite = b.iter().chain(&c).all(|value| value.is_finite());
        is_finite.then(|| Problem {
            a: Matrix { rows: m, columns },
            b: b.iter().map(|b| b / primal).collect(),
            c: c.iter().map(|c| c / dual).collect(),
            caps: caps.iter().map(|&(column, bound)| (column, bound / primal)).collect(),
            objective_unit: primal * dual,
            work: scaling.work + (2 * lp.nonzeros() + 4 * (m + n)) as u64,
            origins: origins.iter().map(|&(variable, unit)| (variable, unit * primal)).collect(),
            anchors,
            dual_units: scaling.rows.iter().map(|scale| scale * dual).collect(),
        })
    }

    pub fn rows(&self) -> usize {
        self.b.len()
    }

    pub fn columns(&self) -> usize {
        self.c.len()
    }

    /// Writes `b − Ax`.
    pub fn primal_residual(&self, x: &[f64], residual: &mut Vec<f64>) {
        residual.clone_from(&self.b);
        self.a
            .columns
            .iter()
            .zip(x)
            .for_each(|(column, x)| sparse::add_multiple(residual, -x, column));
    }

    /// The entries of `Aᵀy`.
    pub fn prices(&self, y: &[f64]) -> impl Iterator<Item = f64> {
        self.a.columns.iter().map(|column| sparse::dot(column, y))
    }

    /// The entries of `c − Aᵀy`.
    pub fn reduced_costs(&self, y: &[f64]) -> impl Iterator<Item = f64> {
        self.c.iter().zip(self.prices(y)).map(|(c, price)| c - price)
    }

    /// Turns each cap into a row with a slack, for the methods that know only `x ≥ 0`.
    pub fn without_caps(mut self) -> Self {
        let (caps, first) = (std::mem::take(&mut self.caps), self.rows());
        let mut rows = vec![None; self.columns()];
        for (row, &(column, _)) in (first..).zip(&caps) {
            rows[column] = Some((row, 1.0));
        }
        self.add_rows(caps.iter().map(|&(_, bound)| bound), rows);
        (first..self.rows()).for_each(|row| self.add_column(0.0, [(row, 1.0)]));
        self
    }

    /// Adds the row `Σ valuesⱼ xⱼ = bound`.
    pub fn add_row(&mut self, values: &[f64], bound: f64) {
        let row = self.rows();
        self.add_rows([bound], values.iter().map(|&value| (value != 0.0).then_some((row, value))));
    }

    /// Adds rows that give each column at most one more entry.
    fn add_rows(
        &mut self,
        bounds: impl IntoIterator<Item = f64>,
        entries: impl IntoIterator<Item = Option<(usize, f64)>>,
    ) {
        let mut columns =
            Compressed::with_capacity(self.columns(), self.a.nonzeros() + self.columns());
        for (column, entry) in self.a.columns.iter().zip(entries) {
            columns.items.extend_from_slice(column);
            columns.items.extend(entry.map(|(row, value)| Entry::new(row, value)));
            columns.close();
        }
        self.b.extend(bounds);
        self.a = Matrix { rows: self.rows(), columns };
    }

    /// Adds a column, whose entries come in the order of their rows.
    pub fn add_column(&mut self, cost: f64, entries: impl IntoIterator<Item = (usize, f64)>) {
        let entries = entries.into_iter().filter(|&(_, value)| value != 0.0);
        self.a.columns.items.extend(entries.map(|(row, value)| Entry::new(row, value)));
        self.a.columns.close();
        self.c.push(cost);
    }

    /// Writes the LP's columns at `origin · anchors + multiple · x`: a point if `origin` is 1, and
    /// a direction if it is 0.
    pub fn lp_columns(&self, origin: f64, multiple: f64, x: &[f64], values: &mut Vec<f64>) {
        values.clear();
        let anchors = &self.anchors[..self.anchors.len() - self.dual_units.len()];
        values.extend(anchors.iter().map(|anchor| origin * anchor));
        for (&(variable, unit), x) in self.origins.iter().zip(x) {
            if let Some(value) = values.get_mut(variable) {
                *value += multiple * unit * x;
            }
        }
    }

    /// Writes `multiple · y` as multipliers of the minimised LP.
    pub fn lp_multipliers(&self, multiple: f64, y: &[f64], multipliers: &mut Vec<f64>) {
        multipliers.clear();
        multipliers.extend(y.iter().zip(&self.dual_units).map(|(y, unit)| multiple * unit * y));
    }

    /// The `x` and `y` that stand for the column values and row duals of `lp`.
    pub fn point(&self, lp: &Lp, values: &[f64], duals: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let mut variables = [values, &vec![0.0; lp.rows()]].concat();
        for (j, value) in values.iter().enumerate() {
            entries(lp, j).for_each(|(i, a)| variables[values.len() + i] += a * value);
        }
        let x = self.origins.iter().map(|&(k, unit)| (variables[k] - self.anchors[k]) / unit);
        let y = duals.iter().zip(&self.dual_units).map(|(y, unit)| lp.sense().sign() * y / unit);
        (x.collect(), y.collect())
    }
}

/// The value from which a variable is measured, and the directions in which it may move.
fn anchor(lower: f64, upper: f64) -> (f64, &'static [f64]) {
    if lower == upper {
        (lower, &[])
    } else if lower.is_infinite() && upper.is_infinite() {
        (0.0, &[1.0, -1.0])
    } else if lower.abs() <= upper.abs() {
        (lower, &[1.0])
    } else {
        (upper, &[-1.0])
    }
}

/// A power of two near the geometric mean of the nonzero magnitudes; 1 if there are none.
fn typical<'a>(values: impl Iterator<Item = &'a f64>) -> f64 {
    let logs: Vec<f64> = values.filter(|v| v.is_normal()).map(|v| v.abs().log2()).collect();
    (logs.iter().sum::<f64>() / logs.len().max(1) as f64).round().exp2()
}
