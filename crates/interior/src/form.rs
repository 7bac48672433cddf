//! The equality form on which the methods work, and the way back to the LP's own terms.

use lpbench_model::Lp;
use lpbench_numerics::sparse::{Compressed, Entry, Matrix};
use lpbench_numerics::{Scaling, entries};

use crate::team::Team;
use crate::tolerances::{FAR_BOUND, LONGEST_SORTED};

/// `min cᵀx` subject to `Ax = b`, the caps, and `xⱼ ≥ 0` for all but the first `free` columns.
///
/// An inequality row has a slack column. A variable is shifted to its bound nearer zero, and
/// negated if that is its upper one; its other bound becomes a cap. Fixed variables are gone.
/// The rows are the LP's, in order, but one without bounds is left empty.
pub struct Form {
    pub a: Matrix,
    pub b: Vec<f64>,
    pub c: Vec<f64>,
    pub free: usize,
    pub caps: Vec<Cap>,
    /// For each column, its variable (slacks come after the LP's columns) and that variable's
    /// change for a unit of the column.
    origins: Vec<(u32, f64)>,
    /// The LP's columns where `x = 0`.
    anchors: Vec<f64>,
    /// The multiplier of each row of the minimised LP for a unit of `y`.
    dual_units: Vec<f64>,
    /// The LP's objective is `objective_at_anchors + objective_unit · cᵀx`.
    objective_unit: f64,
    objective_at_anchors: f64,
    /// The operations that it took to build.
    pub work: u64,
}

/// The bound `sign · x[column] ≤ bound`. The sign is 1 unless the column is free.
#[derive(Clone, Copy, Debug)]
pub struct Cap {
    pub column: usize,
    pub sign: f64,
    pub bound: f64,
}

/// A column or a row's activity, with its bounds in the LP's units.
#[derive(Clone, Copy)]
struct Variable {
    lower: f64,
    upper: f64,
    /// The variable's change for a unit of its scaled self.
    unit: f64,
}

impl Variable {
    fn is_free(self) -> bool {
        self.lower.is_infinite() && self.upper.is_infinite()
    }

    /// The bound to measure from, and the direction into the interval. There is none if both are
    /// far away on either side of zero, as a shift by one would cancel the digits of the value.
    fn anchor(self) -> Option<(f64, f64)> {
        if self.lower <= -FAR_BOUND * self.unit && self.upper >= FAR_BOUND * self.unit {
            None
        } else if self.lower.abs() <= self.upper.abs() {
            Some((self.lower, 1.0))
        } else {
            Some((self.upper, -1.0))
        }
    }
}

impl Form {
    /// The form of the tuned method: typical entries of `b` and `c` are near 1, and a variable
    /// whose bounds are all huge is a free column with caps.
    pub fn normalised(lp: &Lp, scaling: &Scaling) -> Self {
        let mut form = Form::scaled(lp, scaling);
        let near_caps = form.caps.iter().map(|cap| cap.bound).filter(|&bound| bound < FAR_BOUND);
        let primal = typical(form.b.iter().copied().chain(near_caps));
        let dual = typical(form.c.iter().copied());
        form.b.iter_mut().for_each(|b| *b /= primal);
        form.caps.iter_mut().for_each(|cap| cap.bound /= primal);
        form.origins.iter_mut().for_each(|(_, unit)| *unit *= primal);
        form.c.iter_mut().for_each(|c| *c /= dual);
        form.dual_units.iter_mut().for_each(|unit| *unit *= dual);
        form.objective_unit *= primal * dual;
        form
    }

    fn scaled(lp: &Lp, scaling: &Scaling) -> Self {
        let (m, n) = (lp.rows(), lp.columns());
        let units = scaling.columns.iter().copied().chain(scaling.rows.iter().map(|r| 1.0 / r));
        let variables: Vec<Variable> = (lp.column_bounds().iter().chain(lp.row_bounds().iter()))
            .zip(units)
            .map(|((lower, upper), unit)| Variable { lower, upper, unit })
            .collect();
        let is_binding = |i: usize| !variables[n + i].is_free();

        let mut anchors: Vec<f64> =
            variables.iter().map(|v| v.anchor().map_or(0.0, |(bound, _)| bound)).collect();
        let mut b = anchors.split_off(n);
        for (j, &anchor) in anchors.iter().enumerate().filter(|&(_, &anchor)| anchor != 0.0) {
            entries(lp, j).for_each(|(i, a)| b[i] -= a * anchor);
        }
        for (i, b) in b.iter_mut().enumerate() {
            *b = if is_binding(i) { *b * scaling.rows[i] } else { 0.0 };
        }

        let groups = variables.iter().enumerate().filter_map(|(k, variable)| {
            let is_needed = variable.lower < variable.upper && (k < n || is_binding(k - n));
            let length = if k < n { lp.column(k).0.len().min(LONGEST_SORTED) } else { 1 };
            let first_group = if variable.anchor().is_none() { 0 } else { LONGEST_SORTED + 1 };
            is_needed.then_some((first_group + length, k as u32))
        });
        let order = Compressed::group(2 * (LONGEST_SORTED + 1), groups);

        let count = order.items.len();
        let mut columns = Compressed::with_capacity(count, lp.nonzeros() + m);
        let (mut c, mut origins) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let mut caps = Vec::new();
        for (column, k) in order.items.iter().map(|&k| k as usize).enumerate() {
            let variable @ Variable { lower, upper, unit } = variables[k];
            let mut cap = |sign, bound: f64| {
                if (bound / unit).is_finite() {
                    caps.push(Cap { column, sign, bound: bound / unit });
                }
            };
            let unit = if let Some((_, direction)) = variable.anchor() {
                cap(1.0, upper - lower);
                direction * unit
            } else {
                cap(1.0, upper);
                cap(-1.0, -lower);
                unit
            };
            if k < n {
                let kept = entries(lp, k).filter(|&(i, _)| is_binding(i));
                columns.items.extend(kept.map(|(i, a)| Entry::new(i, scaling.rows[i] * a * unit)));
            } else {
                columns.items.push(Entry::new(k - n, -unit.signum()));
            }
            columns.close();
            c.push(lp.cost().get(k).map_or(0.0, |cost| lp.sense().sign() * cost * unit));
            origins.push((k as u32, unit));
        }

        Form {
            a: Matrix { rows: m, columns },
            b,
            c,
            free: order.starts[LONGEST_SORTED + 1] as usize,
            caps,
            origins,
            dual_units: scaling.rows.clone(),
            objective_unit: lp.sense().sign(),
            objective_at_anchors: lp.objective(&anchors),
            anchors,
            work: scaling.work + (2 * lp.nonzeros() + 4 * (m + n)) as u64,
        }
    }

    pub fn rows(&self) -> usize {
        self.b.len()
    }

    pub fn columns(&self) -> usize {
        self.c.len()
    }

    /// Adds each cap's `term` to its column's entry of `values`.
    #[inline(always)]
    pub fn add_for_caps(
        &self,
        team: &Team,
        values: &mut [f64],
        term: impl Fn(usize, &Cap) -> f64 + Sync,
    ) {
        team.update_at(
            values,
            &self.caps,
            |cap| cap.column,
            |k, cap, value| *value += term(k, cap),
        );
    }

    /// The LP's objective, in its own sense and with its constant, where `cᵀx` is `value`.
    pub fn lp_objective(&self, value: f64) -> f64 {
        self.objective_at_anchors + self.objective_unit * value
    }

    /// Writes the LP's column values at the point `x / tau`.
    pub fn lp_values(&self, x: &[f64], tau: f64, values: &mut Vec<f64>) {
        values.clone_from(&self.anchors);
        self.add_lp_direction(x, 1.0 / tau, values);
    }

    /// Writes the change of the LP's columns along the direction `x`.
    pub fn lp_direction(&self, x: &[f64], direction: &mut Vec<f64>) {
        direction.clear();
        direction.resize(self.anchors.len(), 0.0);
        self.add_lp_direction(x, 1.0, direction);
    }

    fn add_lp_direction(&self, x: &[f64], multiple: f64, values: &mut [f64]) {
        for (&(variable, unit), x) in self.origins.iter().zip(x) {
            if let Some(value) = values.get_mut(variable as usize) {
                *value += multiple * unit * x;
            }
        }
    }

    /// Writes the multipliers `y / tau` in the LP's units. They suit a Farkas ray as they are;
    /// as the duals of a maximised LP they must be negated.
    pub fn lp_multipliers(&self, y: &[f64], tau: f64, multipliers: &mut Vec<f64>) {
        multipliers.clear();
        multipliers.extend(y.iter().zip(&self.dual_units).map(|(y, unit)| y * unit / tau));
    }
}

/// A power of two near the geometric mean of the nonzero magnitudes; 1 if there are none.
fn typical(values: impl Iterator<Item = f64>) -> f64 {
    let exponents =
        values.filter(|value| value.is_normal()).map(|value| value.abs().to_bits() >> 52);
    let (count, sum) = exponents.fold((0, 0), |(count, sum), exponent| (count + 1, sum + exponent));
    sum.checked_div(count).map_or(1.0, |mean| f64::from_bits(mean << 52))
}
