//! Columns that can improve the objective for ever while all others stand still.

use lpbench_model::{Bounds, Lp, Place, Status};

use super::irreducible::{self, Certificate};

pub fn find(lp: &Lp, ray: &[f64]) -> Vec<Place> {
    irreducible::narrow::<ImprovingRay>(lp, ray)
}

struct ImprovingRay;

impl Certificate for ImprovingRay {
    const STATUS: Status = Status::Unbounded;

    /// The columns that move towards an infinite bound.
    fn support(lp: &Lp, ray: &[f64]) -> Vec<Place> {
        let Bounds { lower, upper } = lp.column_bounds();
        let moves = |&j: &usize| {
            ray[j] > 0.0 && upper[j].is_infinite() || ray[j] < 0.0 && lower[j].is_infinite()
        };
        (0..lp.columns()).filter(moves).map(Place::Column).collect()
    }

    /// The recession cone, in which each finite bound is zero, with every other column fixed.
    fn restrict(lp: &Lp, members: &[Place]) -> Lp {
        let recede = |bound: f64| if bound.is_finite() { 0.0 } else { bound };
        let rows = lp.row_bounds().iter().map(|(lower, upper)| (recede(lower), recede(upper)));
        let Bounds { lower, upper } = lp.column_bounds();
        let mut columns = vec![(0.0, 0.0); lp.columns()];
        for &member in members {
            if let Place::Column(j) = member {
                columns[j] = (recede(lower[j]), recede(upper[j]));
            }
        }
        let (cost, matrix) = (lp.cost().to_vec(), lp.matrix().clone());
        Lp::new(lp.sense(), 0.0, cost, matrix, rows.collect(), Bounds::from_iter(columns))
            .expect("the numbers are those of an LP")
    }
}
