use lpbench_exact::ExactLp;
use lpbench_exact::model::{Bounds, Lp, Status, Truth, Unmonitored, verify};
use lpbench_testkit::{disguise, random_lp};

use crate::prove;

#[test]
fn proofs_agree_with_the_simplex_method_and_pass_the_verifier() {
    for seed in 0..1500 {
        let lp = random_lp(seed);
        let exact = prove(&ExactLp::from_doubles(&lp)).solution();
        let float = lpbench_simplex::solve(&lp, &Default::default(), &mut Unmonitored);
        assert_eq!(exact.status, float.status, "seed {seed}");
        let optimum = float.objective.filter(|_| float.status == Status::Optimal);
        assert!(verify(&lp, &exact, optimum).verified, "seed {seed}");
    }
}

/// A disguise rounds the data, which breaks every tie by about 10⁻¹⁶.
#[test]
fn rounding_makes_a_feasible_lp_barely_infeasible_at_worst() {
    let mut barely_infeasible = 0;
    for seed in 0..1500 {
        let truth = |lp: &Lp| prove(&ExactLp::from_doubles(lp)).truth();
        let lp = random_lp(seed);
        let (before, after) = (truth(&lp), truth(&disguise(&lp, seed)));
        assert!(after != Truth::Infeasible || before == Truth::Infeasible, "seed {seed}");
        barely_infeasible += usize::from(after == Truth::BarelyInfeasible);
    }
    assert!(barely_infeasible > 0);
}

#[test]
fn data_over_the_whole_range_of_doubles_is_proved() {
    for seed in 0..400 {
        let (lp, mut random) = (random_lp(seed), fastrand::Rng::with_seed(seed));
        let mut stray = |&value: &f64| match random.u8(..10) {
            0 => value * 10_f64.powi(random.i32(-300..300)),
            _ => value,
        };
        let cost = lp.cost().iter().map(&mut stray).collect();
        let matrix = lp.matrix().map(&mut stray);
        let mut stretch = |bounds: &Bounds| -> Bounds {
            let factors = std::iter::repeat_with(|| stray(&1.0));
            bounds
                .iter()
                .zip(factors)
                .map(|((lower, upper), by)| (lower * by, upper * by))
                .collect()
        };
        let (rows, columns) = (stretch(lp.row_bounds()), stretch(lp.column_bounds()));
        prove(&ExactLp::from_doubles(
            &Lp::new(lp.sense(), 0.0, cost, matrix, rows, columns).unwrap(),
        ));
    }
}
