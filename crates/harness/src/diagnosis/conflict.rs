//! An irreducible infeasible subsystem: rows and bounds that cannot all hold, though any fewer can.

use lpbench_model::{Bounds, Lp, Place, Sense, Status, accurate_dot};

use super::irreducible::{self, Certificate};

const FREE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);
/// A sum below this share of its terms is rounding. The verifier forgives more, but a column whose
/// bound is dropped can go as far as it likes, and so make use of the least true multiplier.
const ROUNDING: f64 = 1e-12;

pub fn find(lp: &Lp, ray: &[f64]) -> Vec<Place> {
    match contradictory_bounds(lp) {
        Some(place) => vec![place],
        None => irreducible::narrow::<FarkasRay>(lp, ray),
    }
}

fn contradictory_bounds(lp: &Lp) -> Option<Place> {
    let is_empty = |(lower, upper): (f64, f64)| lower > upper || lower == FREE.1 || upper == FREE.0;
    let row = lp.row_bounds().iter().position(is_empty).map(Place::Row);
    row.or_else(|| lp.column_bounds().iter().position(is_empty).map(Place::Column))
}

struct FarkasRay;

impl Certificate for FarkasRay {
    const STATUS: Status = Status::Infeasible;

    /// The rows and columns whose finite bounds are weighed, by `y` and by `d = −Aᵀy`.
    fn support(lp: &Lp, y: &[f64]) -> Vec<Place> {
        let rows = (0..lp.rows()).filter(|&i| weighs(y[i], lp.row_bounds(), i));
        let columns = column_multipliers(lp, y).filter(|&(j, d)| weighs(d, lp.column_bounds(), j));
        rows.map(Place::Row).chain(columns.map(|(j, _)| Place::Column(j))).collect()
    }

    fn is_accurate(lp: &Lp, y: &[f64]) -> bool {
        column_multipliers(lp, y).all(|(j, d)| weighs(d, lp.column_bounds(), j))
    }

    /// Every other row and column is free, and there is no objective.
    fn restrict(lp: &Lp, members: &[Place]) -> Lp {
        let (mut rows, mut columns) = (vec![FREE; lp.rows()], vec![FREE; lp.columns()]);
        let of = |bounds: &Bounds, k: usize| (bounds.lower[k], bounds.upper[k]);
        for &member in members {
            match member {
                Place::Row(i) => rows[i] = of(lp.row_bounds(), i),
                Place::Column(j) => columns[j] = of(lp.column_bounds(), j),
            }
        }
        let [rows, columns] = [rows, columns].map(Bounds::from_iter);
        Lp::new(Sense::Minimize, 0.0, vec![0.0; lp.columns()], lp.matrix().clone(), rows, columns)
            .expect("the numbers are those of an LP")
    }
}

/// The entries of `d = −Aᵀy` that are more than rounding, with their columns.
fn column_multipliers(lp: &Lp, y: &[f64]) -> impl Iterator<Item = (usize, f64)> {
    (0..lp.columns()).filter_map(|j| {
        let (rows, values) = lp.column(j);
        let terms = rows.iter().zip(values).map(|(&i, &a)| (-a, y[i as usize]));
        let size: f64 = terms.clone().map(|(a, y)| (a * y).abs()).sum();
        let d = accurate_dot(0.0, terms);
        (d.abs() > ROUNDING * size).then_some((j, d))
    })
}

/// Whether a multiplier belongs to a finite bound.
fn weighs(multiplier: f64, bounds: &Bounds, k: usize) -> bool {
    multiplier > 0.0 && bounds.lower[k].is_finite()
        || multiplier < 0.0 && bounds.upper[k].is_finite()
}
