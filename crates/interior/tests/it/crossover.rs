//! The interior-point method with the simplex crate's crossover.

use std::ops::ControlFlow::Continue;

use lpbench_interior::model::verify_basis;
use lpbench_interior::{
    Lp, LpBuilder, Options, Progress, Sense, Status, Unmonitored, solve_to_basis, verify,
};
use lpbench_testkit::{disguise, needs, numerics, random_lp, suite};

/// Checks the answer and its basis, and returns the simplex pivots that followed the pushes.
#[track_caller]
fn check(name: &str, lp: &Lp, presolve: bool, optimum: Option<f64>) -> usize {
    let (mut options, mut pivots) = (Options::default(), 0);
    options.presolve = presolve;
    let mut monitor = |progress: &Progress<'_>| {
        pivots += usize::from(progress.pivot.is_some() && progress.mu > 0.0);
        Continue(())
    };
    let solution = solve_to_basis(lp, &options, &mut monitor, |lp, optimum, monitor| {
        lpbench_simplex::crossover(lp, optimum, &Default::default(), monitor)
    });
    assert_eq!(verify(lp, &solution, optimum).reason, None, "{name}");
    if solution.status == Status::Optimal {
        let basis = solution.basis.as_ref().unwrap_or_else(|| panic!("{name} has no basis"));
        assert_eq!(verify_basis(lp, &solution, basis).reason, None, "{name}");
    }
    pivots
}

#[test]
fn random_lps_end_at_a_basis_or_a_ray() {
    for seed in 0..2000 {
        let lp = if seed % 3 == 0 { disguise(&random_lp(seed), seed) } else { random_lp(seed) };
        check(&format!("seed {seed}"), &lp, seed % 2 == 0, None);
    }
}

#[test]
fn awkward_data_end_at_a_basis() {
    for case in numerics() {
        check(&case.name, &case.lp(), true, case.outcome().unwrap().1);
    }
}

#[test]
fn a_tall_lp_crosses_over_in_its_dual() {
    // At the optimum all columns are 1, and every row is tight.
    let (mut builder, mut random) = (LpBuilder::new(Sense::Maximize), fastrand::Rng::with_seed(1));
    let columns: Vec<_> = (0..30).map(|_| builder.column(1.0, -5.0..)).collect();
    for _ in 0..400 {
        builder.row([(); 3].map(|()| (columns[random.usize(..30)], 1.0)), ..=3.0);
    }
    let lp = builder.build().unwrap();
    assert_eq!(check("tall", &lp, false, Some(30.0)), 0);
    assert!(lpbench_interior::solve(&lp, &Options::default(), &mut Unmonitored).basis.is_none());
}

#[needs("netlib")]
#[test]
fn netlib_ends_at_a_basis_with_hardly_a_pivot_after_the_pushes() {
    let instances = suite("netlib");
    let pivots: usize =
        instances.iter().map(|lp| check(&lp.name, &lp.lp(), true, lp.optimum)).sum();
    assert!(pivots < 3 * instances.len(), "{pivots}");
}
