//! The solvers without their own presolve, and LPs that give presolve much to do.

use fastrand::Rng;
use lpbench_model::{Bounds, Lp, Matrix, Monitor, Sense, Solution, Unmonitored};
use lpbench_presolve::Rules;

pub const INFINITY: f64 = f64::INFINITY;

pub type Method = fn(&Lp, &mut dyn Monitor) -> Solution;

pub fn simplex(lp: &Lp, monitor: &mut dyn Monitor) -> Solution {
    let mut options = lpbench_simplex::Options::default();
    options.presolve = false;
    lpbench_simplex::solve(lp, &options, monitor)
}

pub fn interior(lp: &Lp, monitor: &mut dyn Monitor) -> Solution {
    let mut options = lpbench_interior::Options::default();
    options.presolve = false;
    lpbench_interior::solve(lp, &options, monitor)
}

/// The answer as postsolve restored it, and whether it was found wanting. There is no second solve
/// to hide a fault.
pub fn restored(lp: &Lp, rules: Rules, method: Method) -> (Solution, bool) {
    let mut fell_short = false;
    let answer = lpbench_presolve::solve(lp, rules, &mut Unmonitored, |lp, start, monitor| {
        fell_short = start.is_some();
        start.cloned().unwrap_or_else(|| method(lp, monitor))
    });
    (answer, fell_short)
}

/// A minimisation, from dense rows with their bounds.
pub fn dense_lp(cost: &[f64], rows: &[(f64, &[f64], f64)], columns: &[(f64, f64)]) -> Lp {
    let column = |j: usize| rows.iter().map(|row| row.1[j]).collect();
    let matrix = matrix(rows.len(), &(0..cost.len()).map(column).collect::<Vec<_>>());
    let row_bounds = rows.iter().map(|row| (row.0, row.2)).collect();
    let column_bounds = columns.iter().copied().collect();
    Lp::new(Sense::Minimize, 0.0, cost.to_vec(), matrix, row_bounds, column_bounds).unwrap()
}

fn matrix(rows: usize, columns: &[Vec<f64>]) -> Matrix {
    let starts = (0..=columns.len()).map(|j| (j * rows) as u32).collect();
    let indices = columns.iter().flat_map(|_| 0..rows as u32).collect();
    Matrix::new_csc((rows, columns.len()), starts, indices, columns.concat())
}

/// An LP with one to four entries in most columns, so that one reduction leads to another. Some
/// rows and columns are multiples of others, and some equations are sums of others.
pub fn sparse_lp(seed: u64) -> Lp {
    let rng = &mut Rng::with_seed(seed);
    let (m, n) = (rng.usize(3..20), rng.usize(3..30));
    let small = |rng: &mut Rng| [-2.0, -1.0, -1.0, -0.5, 0.5, 1.0, 1.0, 3.0][rng.usize(..8)];
    let mut columns = vec![vec![0.0; m]; n];
    for j in 0..n {
        if j > 0 && rng.u8(..8) == 0 {
            let factor = small(rng);
            columns[j] = columns[rng.usize(..j)].iter().map(|a| factor * a).collect();
        } else {
            (0..rng.usize(1..=4)).for_each(|_| columns[j][rng.usize(..m)] = small(rng));
        }
    }
    let mut is_equation: Vec<bool> = (0..m).map(|_| rng.u8(..3) == 0).collect();
    for i in 2..m {
        let (p, q, factor) = (rng.usize(..i), rng.usize(..i), small(rng));
        match rng.u8(..16) {
            0 => columns.iter_mut().for_each(|column| column[i] = factor * column[p]),
            1 => {
                columns.iter_mut().for_each(|column| column[i] = column[p] + factor * column[q]);
                [i, p, q].into_iter().for_each(|row| is_equation[row] = true);
            }
            _ => {}
        }
    }

    // A point within the bounds makes the LP feasible, and multipliers make it bounded. One of
    // them is often spoilt afterwards.
    let x: Vec<f64> = (0..n).map(|_| f64::from(rng.i8(-3..=4).max(0))).collect();
    let column_bounds: Bounds = x.iter().map(|&x| bounds_around(rng, x)).collect();
    let mut activities: Vec<f64> =
        (0..m).map(|i| columns.iter().zip(&x).map(|(column, x)| column[i] * x).sum()).collect();
    if rng.u8(..3) == 0 {
        (0..3).for_each(|_| activities[rng.usize(..m)] += 8.0 * small(rng));
    }
    let row_bounds: Bounds = (activities.iter().zip(is_equation))
        .map(
            |(&value, is_equation)| {
                if is_equation { (value, value) } else { bounds_around(rng, value) }
            },
        )
        .collect();
    let y: Vec<f64> = row_bounds.iter().map(|bounds| multiplier(rng, bounds)).collect();
    let price = |column: &[f64]| column.iter().zip(&y).map(|(a, y)| a * y).sum::<f64>();
    let mut cost: Vec<f64> = (columns.iter().zip(column_bounds.iter()))
        .map(|(column, bounds)| price(column) + multiplier(rng, bounds))
        .collect();
    if rng.u8(..3) == 0 {
        (0..4).for_each(|_| cost[rng.usize(..n)] += 8.0 * small(rng));
    }
    let sense = if rng.bool() { Sense::Minimize } else { Sense::Maximize };
    cost.iter_mut().for_each(|cost| *cost *= sense.sign());
    Lp::new(sense, 1.5, cost, matrix(m, &columns), row_bounds, column_bounds).unwrap()
}

fn bounds_around(rng: &mut Rng, value: f64) -> (f64, f64) {
    let (lower, upper) = (value - f64::from(rng.u8(..3)), value + f64::from(rng.u8(..3)));
    match rng.u8(..10) {
        0 => (-INFINITY, INFINITY),
        1..=2 => (lower, upper),
        3..=4 => (-INFINITY, upper),
        _ => (lower, INFINITY),
    }
}

fn multiplier(rng: &mut Rng, (lower, upper): (f64, f64)) -> f64 {
    let value = f64::from(rng.i8(-2..=2));
    if (if value > 0.0 { lower } else { upper }).is_finite() { value } else { 0.0 }
}
