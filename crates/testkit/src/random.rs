//! Seeded random LPs, and seeded disguises of any LP.

use fastrand::Rng;
use lpbench_model::{Bounds, Lp, Matrix, Sense};

const INFINITY: f64 = f64::INFINITY;

/// An LP of up to 12 rows and columns (one in ten: up to 40), with every kind of bound and row.
///
/// Its data are small multiples of ½, so ties and degeneracy are common and no outcome hangs on
/// rounding. Some rows and columns are empty or parallel. About three in five have an optimum;
/// the others are infeasible or unbounded.
pub fn random_lp(seed: u64) -> Lp {
    let rng = &mut Rng::with_seed(seed);
    let most = if rng.u8(..10) == 0 { 40 } else { 12 };
    let (rows, columns) = (rng.usize(..=most), rng.usize(..=most));
    let dense = random_matrix(rng, rows, columns);

    // Bounds around a point make the LP feasible, and costs made from multipliers keep it bounded.
    let (is_feasible, is_bounded) = (rng.u8(..10) < 7, rng.u8(..10) < 5);
    let x: Vec<f64> = (0..columns).map(|_| f64::from(rng.i8(-3..=5) * rng.i8(0..=1))).collect();
    let column_bounds: Bounds = x.iter().map(|&x| bounds_around(rng, x)).collect();
    let mut row_bounds = Vec::new();
    for i in 0..rows {
        let activity: f64 = dense.iter().zip(&x).map(|(column, x)| column[i] * x).sum();
        let shift = if is_feasible { 0.0 } else { f64::from(rng.i8(-12..=12)) };
        row_bounds.push(bounds_around(rng, activity + shift));
    }
    let y: Vec<f64> = row_bounds.iter().map(|&bounds| multiplier(rng, bounds)).collect();

    let sense = if rng.bool() { Sense::Minimize } else { Sense::Maximize };
    let mut cost = Vec::new();
    for (column, bounds) in dense.iter().zip(column_bounds.iter()) {
        let priced: f64 = column.iter().zip(&y).map(|(a, y)| a * y).sum();
        let bounded = sense.sign() * (priced + multiplier(rng, bounds));
        cost.push(if is_bounded { bounded } else { f64::from(rng.i8(-5..=5)) });
    }
    let constant = f64::from(rng.i8(-9..=9) * rng.i8(0..=1));
    let matrix = matrix(rows, dense.iter().map(|column| (0..).zip(column.clone()).collect()));
    Lp::new(sense, constant, cost, matrix, row_bounds.into_iter().collect(), column_bounds)
        .expect("the data is valid")
}

/// Dense columns.
fn random_matrix(rng: &mut Rng, rows: usize, columns: usize) -> Vec<Vec<f64>> {
    let density = 0.15 + 0.6 * rng.f64();
    let mut entry = || if rng.f64() < density { f64::from(rng.i8(-8..=8)) / 2.0 } else { 0.0 };
    let mut dense: Vec<Vec<f64>> =
        (0..columns).map(|_| (0..rows).map(|_| entry()).collect()).collect();
    let factor = |rng: &mut Rng| (rng.u8(..12) == 0).then(|| f64::from(rng.i8(-2..=2)));
    for j in 1..columns {
        if let Some(factor) = factor(rng) {
            dense[j] = dense[rng.usize(..j)].iter().map(|a| factor * a).collect();
        }
    }
    for i in 1..rows {
        if let Some(factor) = factor(rng) {
            let source = rng.usize(..i);
            dense.iter_mut().for_each(|column| column[i] = factor * column[source]);
        }
    }
    dense
}

/// Bounds that admit `value`, and often touch it.
fn bounds_around(rng: &mut Rng, value: f64) -> (f64, f64) {
    let mut slack = || f64::from(rng.i8(-2..=4).max(0));
    let (lower, upper) = (value - slack(), value + slack());
    match rng.u8(..12) {
        0 => (-INFINITY, INFINITY),
        1..=2 => (value, value),
        3..=4 => (lower, upper),
        5..=7 => (-INFINITY, upper),
        8..=9 if value >= 0.0 => (0.0, INFINITY),
        _ => (lower, INFINITY),
    }
}

/// A multiplier whose sign the bounds allow in a minimisation.
fn multiplier(rng: &mut Rng, (lower, upper): (f64, f64)) -> f64 {
    let value = f64::from(rng.i8(-3..=3));
    if (if value > 0.0 { lower } else { upper }).is_finite() { value } else { 0.0 }
}

/// The same problem with its rows and columns shuffled, and each multiplied by a factor of either
/// sign and of a size between 0.1 and 10. The optimum stays the same, up to rounding.
pub fn disguise(lp: &Lp, seed: u64) -> Lp {
    let rng = &mut Rng::with_seed(seed);
    let (rows, columns) = (shuffled_factors(rng, lp.rows()), shuffled_factors(rng, lp.columns()));
    let mut new_rows = vec![(0, 0.0); lp.rows()];
    for (new, &(old, factor)) in rows.iter().enumerate() {
        new_rows[old] = (new as u32, factor);
    }
    let column = |&(j, factor): &(usize, f64)| {
        let (indices, values) = lp.column(j);
        let entries = indices.iter().map(|&i| new_rows[i as usize]).zip(values);
        entries.map(|((i, row_factor), a)| (i, row_factor * a * factor)).collect()
    };
    Lp::new(
        lp.sense(),
        lp.constant(),
        columns.iter().map(|&(j, factor)| lp.cost()[j] * factor).collect(),
        matrix(lp.rows(), columns.iter().map(column)),
        rows.iter().map(|&(i, factor)| scaled(lp.row_bounds(), i, factor)).collect(),
        columns.iter().map(|&(j, factor)| scaled(lp.column_bounds(), j, 1.0 / factor)).collect(),
    )
    .expect("the data is valid")
}

fn shuffled_factors(rng: &mut Rng, count: usize) -> Vec<(usize, f64)> {
    let mut factor = || {
        // Not `powf`, whose last bit depends on the platform.
        let size = 1.0 + 9.0 * rng.f64() * rng.f64();
        (if rng.bool() { size } else { 1.0 / size }) * (if rng.bool() { 1.0 } else { -1.0 })
    };
    let mut factors: Vec<_> = (0..count).map(|k| (k, factor())).collect();
    rng.shuffle(&mut factors);
    factors
}

fn scaled(bounds: &Bounds, k: usize, factor: f64) -> (f64, f64) {
    let (lower, upper) = (bounds.lower[k] * factor, bounds.upper[k] * factor);
    if factor > 0.0 { (lower, upper) } else { (upper, lower) }
}

fn matrix(rows: usize, columns: impl Iterator<Item = Vec<(u32, f64)>>) -> Matrix {
    let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
    for mut column in columns {
        column.sort_by_key(|&(i, _)| i);
        indices.extend(column.iter().map(|&(i, _)| i));
        values.extend(column.iter().map(|&(_, value)| value));
        starts.push(indices.len() as u32);
    }
    Matrix::new_csc((rows, starts.len() - 1), starts, indices, values)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each column's cost times its bounds, which no scaling of the column changes.
    fn objective_ranges(lp: &Lp) -> Vec<f64> {
        let ends = lp.cost().iter().zip(lp.column_bounds().iter());
        let ends = ends.flat_map(|(cost, (lower, upper))| [cost * lower, cost * upper]);
        let mut ends: Vec<f64> = ends.filter(|end| end.is_finite() && *end != 0.0).collect();
        ends.sort_by(f64::total_cmp);
        ends
    }

    #[test]
    fn a_disguise_is_seeded_and_keeps_what_scaling_keeps() {
        for seed in 0..200 {
            let (lp, disguised) = (random_lp(seed), disguise(&random_lp(seed), seed));
            assert_eq!(disguised, disguise(&lp, seed));
            assert_eq!(disguised.nonzeros(), lp.nonzeros());
            assert!(lp.nonzeros() == 0 || disguised.matrix() != lp.matrix());
            let (old, new) = (objective_ranges(&lp), objective_ranges(&disguised));
            assert_eq!(old.len(), new.len());
            assert!(old.iter().zip(new).all(|(old, new)| (new / old - 1.0).abs() < 1e-14));
        }
    }
}
