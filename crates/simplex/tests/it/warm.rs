//! Solves from a given basis.

use fastrand::Rng;
use lpbench_simplex::BasisStatus::{Basic, Lower, Upper, Zero};
use lpbench_simplex::{
    Basis, Lp, LpBuilder, Options, Sense, Solution, Status, Unmonitored, repair_basis,
};
use lpbench_testkit::{needs, random_lp, suite};

use crate::{assert_verified, solve};

fn solve_from(lp: &Lp, basis: &Basis) -> Solution {
    lpbench_simplex::solve_from(lp, basis, &Options::default(), &mut Unmonitored)
}

/// Each random LP that has an optimum, with its basis.
fn solved_lps(seeds: u64) -> impl Iterator<Item = (u64, Lp, Basis)> {
    (0..seeds).filter_map(|seed| {
        let lp = random_lp(seed);
        solve(&lp, seed, true).basis.map(|basis| (seed, lp, basis))
    })
}

#[test]
fn an_optimal_basis_needs_no_pivot_and_no_repair() {
    for (seed, lp, basis) in solved_lps(3000) {
        let again = solve_from(&lp, &basis);
        assert_eq!((again.status, again.iterations), (Status::Optimal, 0), "seed {seed}");
        assert_eq!(repair_basis(&lp, &basis), None, "seed {seed}");
    }
}

#[test]
fn every_kind_of_change_is_solved_again() {
    for (seed, mut lp, mut basis) in solved_lps(1000).filter(|(_, lp, _)| lp.nonzeros() > 0) {
        let random = &mut Rng::with_seed(seed);
        for _ in 0..5 {
            let (i, j) = (random.usize(..lp.rows()), random.usize(..lp.columns()));
            let [a, b] = [(); 2].map(|()| f64::from(random.i8(-4..=4)));
            match random.u8(..5) {
                0 => lp.set_cost(j, a),
                1 => lp.set_column_bounds(j, ..=a),
                2 => lp.set_row_bounds(i, a..=a + b.abs()),
                3 => lp.add_row([(j, a), (0, 1.0)], b..).map(drop),
                _ => lp.add_column(a, [(i, b)], 0.0..).map(drop),
            }
            .unwrap();
            let warm = solve_from(&lp, &basis);
            assert_verified(&format!("seed {seed}"), &lp, &warm, None);
            basis = warm.basis.unwrap_or(basis);
        }
    }
}

#[test]
fn any_statuses_will_do_and_are_repaired_into_a_basis() {
    for seed in 0..2000 {
        let (lp, random) = (random_lp(seed), &mut Rng::with_seed(seed));
        let mut draw = |count| {
            (0..count).map(|_| [Basic, Basic, Lower, Upper, Zero][random.usize(..5)]).collect()
        };
        let basis = Basis { columns: draw(lp.columns()), rows: draw(lp.rows()) };
        assert_verified(&format!("seed {seed}"), &lp, &solve_from(&lp, &basis), None);
        let repaired = repair_basis(&lp, &basis).map_or(basis, |repair| repair.basis);
        assert_eq!(repaired.basic_count(), lp.rows(), "seed {seed}");
        assert_eq!(repair_basis(&lp, &repaired), None, "seed {seed}");
    }
}

#[test]
fn a_repair_says_what_was_wrong() {
    let mut builder = LpBuilder::new(Sense::Minimize);
    let (x, y) = (builder.column(1.0, 0.0..), builder.column(1.0, 0.0..));
    builder.row([(x, 1.0), (y, 2.0)], 1.0..);
    builder.row([(x, 2.0), (y, 4.0)], ..=9.0);
    let lp = builder.build().unwrap();
    let reason = |rows: [_; 2]| {
        repair_basis(&lp, &Basis { columns: vec![Basic; 2], rows: rows.into() }).unwrap().reason
    };
    assert_eq!(reason([Lower, Upper]), "it is singular, with rank 1 for 2 rows");
    assert_eq!(reason([Lower, Basic]), "it has 3 basic variables for 2 rows");
}

#[needs("netlib")]
#[test]
fn small_changes_of_cost_take_under_a_tenth_of_the_pivots_on_netlib() {
    let (mut random, mut warm_pivots, mut cold_pivots) = (Rng::with_seed(1), 0, 0);
    for mut lp in
        suite("netlib").iter().map(|instance| instance.lp()).filter(|lp| lp.nonzeros() < 30_000)
    {
        let basis = solve(&lp, 0, true).basis.unwrap();
        for j in 0..lp.columns() {
            let factor = if random.u8(..10) == 0 { 0.96 + 0.08 * random.f64() } else { 1.0 };
            lp.set_cost(j, factor * lp.cost()[j]).unwrap();
        }
        let warm = solve_from(&lp, &basis);
        assert_verified("a changed LP", &lp, &warm, None);
        warm_pivots += warm.iterations;
        cold_pivots += solve(&lp, 0, true).iterations;
    }
    assert!(warm_pivots > 0 && 10 * warm_pivots < cold_pivots, "{warm_pivots} of {cold_pivots}");
}
