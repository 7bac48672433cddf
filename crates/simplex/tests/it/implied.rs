//! LPs whose rows imply the bounds that their columns lack.

use lpbench_simplex::{BasisStatus, Lp, LpBuilder, Sense, Status};

use crate::{assert_verified, solve};

const GOODS: usize = 50;

/// Each good has its own capacity, and together they must meet the `demand`. With a `sign` of -1,
/// the amounts are negative and have only an upper bound.
fn production(sign: f64, demand: f64) -> Lp {
    let mut builder = LpBuilder::new(Sense::Maximize);
    let mut goods = Vec::new();
    for k in 0..GOODS {
        let good = match sign > 0.0 {
            true => builder.column(1.0 + k as f64, 0.0..),
            false => builder.column(-1.0 - k as f64, ..=0.0),
        };
        builder.row([(good, sign)], ..=2.0);
        goods.push((good, sign));
    }
    builder.row(goods, demand..);
    builder.build().unwrap()
}

#[test]
fn no_optimum_rests_on_an_implied_bound() {
    for sign in [1.0, -1.0] {
        let lp = production(sign, 1.0);
        let solution = solve(&lp, 0, false);
        assert_verified("production", &lp, &solution, Some((GOODS * (GOODS + 1)) as f64));
        assert_eq!(solution.basis.unwrap().columns, [BasisStatus::Basic; GOODS]);
    }
}

#[test]
fn a_farkas_ray_uses_only_the_bounds_that_the_lp_has() {
    for sign in [1.0, -1.0] {
        let lp = production(sign, 1e3);
        let solution = solve(&lp, 0, false);
        assert_eq!(solution.status, Status::Infeasible);
        assert_verified("production", &lp, &solution, None);
    }
}
