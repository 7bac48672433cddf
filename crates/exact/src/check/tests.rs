//! True certificates pass, and each way of spoiling one fails.

use dashu_int::{IBig, UBig};
use lpbench_model::ReadOptions;

use super::Check;
use crate::budget::Meter;
use crate::{Budget, Certificate, ExactLp, Fractions};

fn over(denominator: u128, numerators: &[i128]) -> Fractions {
    let numerators = numerators.iter().map(|&numerator| IBig::from(numerator)).collect();
    Fractions { numerators, denominator: UBig::from(denominator) }
}

fn proves(text: &str, certificate: Certificate) -> bool {
    let model = ReadOptions::default().read(text.replace('|', "\n").as_bytes(), "test").unwrap();
    let meter = Meter::start(&Budget::UNLIMITED);
    let lp = ExactLp::from_doubles(&model.lp).to_rationals(&meter).unwrap();
    Check::new(&lp, &meter).unwrap().proves(&certificate).unwrap()
}

#[test]
fn an_optimum_must_be_feasible_and_complementary() {
    const LP: &str = "min| x + y|st| 2 x + y >= 1| 0.5 x + y >= 0.5| x + y <= 9|end";
    let optimal = |x, y| Certificate::Optimal { x, y };
    let (x, y) = (|| over(3, &[1, 1]), || over(3, &[1, 2, 0]));
    assert!(proves(LP, optimal(x(), y())));

    const BIG: i128 = 10_i128.pow(30);
    assert!(!proves(LP, optimal(over(3 * BIG as u128, &[BIG - 1, BIG]), y())), "infeasible");
    assert!(!proves(LP, optimal(over(3 * BIG as u128, &[BIG + 1, BIG]), y())), "slack");
    assert!(
        !proves(LP, optimal(x(), over(3 * BIG as u128, &[BIG - 1, 2 * BIG, 0]))),
        "reduced cost"
    );
    assert!(!proves(LP, optimal(x(), over(1, &[0, 0, 1]))), "no bound for the dual");
    assert!(!proves(LP, optimal(over(1, &[1, 0]), over(1, &[0, 2, 0]))), "another vertex");
    assert!(!proves(LP, optimal(over(3, &[1]), y())), "too short");
    assert!(!proves(LP, optimal(x(), over(3, &[1, 2]))), "too short");
    assert!(!proves(LP, optimal(over(0, &[0, 0]), y())), "no denominator");
    assert!(!proves(&LP.replace("min", "max"), optimal(x(), y())), "the other sense");
    assert!(!proves(&LP.replace("<= 9", "<= 0.5"), optimal(x(), y())), "a row without a dual");
}

#[test]
fn a_farkas_ray_must_have_a_margin_and_bounds_to_rest_on() {
    const LP: &str = "min| x|st| x + y >= 3| x <= 1|bounds| y <= 1|end";
    let ray = |y: &[i128]| Certificate::Infeasible { ray: over(1, y) };
    assert!(proves(LP, ray(&[1, -1])));
    assert!(!proves(LP, ray(&[0, 0])));
    assert!(!proves(LP, ray(&[-1, 1])));
    assert!(!proves(LP, ray(&[1_000_001, -1_000_000])), "x has no upper bound");
    assert!(!proves(&LP.replace("y <= 1", "y <= 2"), ray(&[1, -1])), "no margin");
    assert!(proves(&LP.replace("y <= 1", "2 <= y <= 1"), ray(&[0, 0])));
}

#[test]
fn an_improving_ray_must_improve_meet_no_bound_and_start_somewhere() {
    const LP: &str = "max| x - 0.5 y|st| x - y <= 1| x + y >= 1|end";
    let ray =
        |x: &[i128], ray: &[i128]| Certificate::Unbounded { x: over(1, x), ray: over(1, ray) };
    assert!(proves(LP, ray(&[1, 0], &[1, 1])));
    assert!(!proves(LP, ray(&[0, 0], &[1, 1])), "an infeasible point");
    assert!(!proves(LP, ray(&[1, 0], &[1, 2])), "no improvement");
    assert!(!proves(LP, ray(&[1, 0], &[1_000_001, 1_000_000])), "a row in the way");
    assert!(!proves(&LP.replace("end", "bounds| y <= 1e19|end"), ray(&[1, 0], &[1, 1])));
}
