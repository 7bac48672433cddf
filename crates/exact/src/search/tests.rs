//! The search must succeed whatever the floating-point method tells it.

use lpbench_model::{Bounds, Lp, Matrix, Sense};
use lpbench_testkit::random_lp;

use super::Search;
use crate::budget::Meter;
use crate::check::Check;
use crate::{Budget, ExactLp};

/// Searches with a floating-point method that sees `doubles` in place of `lp`.
fn is_proved(lp: &Lp, doubles: &Lp) -> bool {
    let meter = Meter::start(&Budget::UNLIMITED);
    let rationals = ExactLp::from_doubles(lp).to_rationals(&meter).unwrap();
    let check = Check::new(&rationals, &meter).unwrap();
    let certificate = Search::new(&rationals, doubles, &check, &meter).unwrap().certificate();
    check.proves(&certificate.unwrap()).unwrap()
}

fn with_matrix(lp: &Lp, matrix: Matrix) -> Lp {
    let (rows, columns): (Bounds, Bounds) = (lp.row_bounds().clone(), lp.column_bounds().clone());
    Lp::new(Sense::Minimize, 0.0, lp.cost().to_vec(), matrix, rows, columns).unwrap()
}

#[test]
fn exact_pivots_do_all_the_work_when_the_matrix_is_hidden() {
    for seed in 0..400 {
        let lp = random_lp(seed);
        assert!(is_proved(&lp, &with_matrix(&lp, lp.matrix().map(|_| 0.0))), "seed {seed}");
    }
}

#[test]
fn wrong_and_singular_bases_are_put_right() {
    for seed in 400..800 {
        let (lp, mut random) = (random_lp(seed), fastrand::Rng::with_seed(seed));
        let mut matrix = lp.matrix().clone();
        matrix.data_mut().iter_mut().for_each(|entry| *entry *= 2.0 * random.f64() - 0.5);
        assert!(is_proved(&lp, &with_matrix(&lp, matrix)), "seed {seed}");
    }
}
