//! An irreducible infeasible subsystem: rows and bounds that cannot all hold, though any fewer can.

use lpbench_model::{Bounds, Lp, Place, Sense, Status, accurate_dot};

use super::irreducible::{self, Certificate};

const FREE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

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
    fn support(lp: &Lp, y: &[f64], noise: f64) -> Vec<Place> {
        let weighs = |multiplier: f64, bounds: &Bounds, k: usize| {
            multiplier > 0.0 && bounds.lower[k].is_finite()
                || multiplier < 0.0 && bounds.upper[k].is_finite()
        };
        let rows = (0..lp.rows()).filter(|&i| weighs(y[i], lp.row_bounds(), i));
        let columns = (0..lp.columns()).filter(|&j| {
            let (rows, values) = lp.column(j);
            let terms = rows.iter().zip(values).map(|(&i, &a)| (-a, y[i as usize]));
            let size: f64 = terms.clone().map(|(a, y)| (a * y).abs()).sum();
            let d = accurate_dot(0.0, terms);
            d.abs() > noise * size && weighs(d, lp.column_bounds(), j)
        });
        rows.map(Place::Row).chain(columns.map(Place::Column)).collect()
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
