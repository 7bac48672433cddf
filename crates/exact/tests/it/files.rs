//! Files whose outcomes are known.

use std::path::Path;

use lpbench_exact::model::{Status, Truth};
use lpbench_exact::{ExactLp, Proof};
use lpbench_testkit::{cases, needs, numerics, suite};

use crate::{keeping_decimals, prove};

/// The LPs of NETLIB that are larger than this take a second or so each.
const MOST_NONZEROS: usize = 15_000;

fn prove_file(path: &Path) -> Proof {
    prove(&ExactLp::as_written(&keeping_decimals().read_path(path).unwrap()))
}

#[track_caller]
fn assert_outcome(name: &str, proof: &Proof, status: Status, optimum: Option<f64>, tolerance: f64) {
    assert_eq!(proof.solution().status, status, "{name}");
    if let (Truth::Optimal(found), Some(optimum)) = (proof.truth(), optimum) {
        assert!((found - optimum).abs() <= tolerance * optimum.abs().max(1.0), "{name}: {found}");
    }
}

#[test]
fn the_awkward_models_have_their_outcomes_as_decimals_and_as_doubles() {
    let cases = numerics();
    assert_eq!(cases.len(), 90);
    for case in cases {
        let (status, optimum) = case.outcome().unwrap();
        let (written, doubles) =
            (prove_file(&case.path), prove(&ExactLp::from_doubles(&case.lp())));
        assert_outcome(&case.name, &written, status, optimum, 1e-13);
        assert_outcome(&case.name, &doubles, status, optimum, 1e-6);
        assert_ne!(written.truth(), Truth::BarelyInfeasible, "{}", case.name);
    }
}

#[test]
fn the_cases_have_their_outcomes() {
    for case in cases() {
        if let Some((status, optimum)) = case.outcome() {
            assert_outcome(&case.name, &prove_file(&case.path), status, optimum, 1e-9);
        }
    }
}

#[test]
fn the_lps_of_the_claims_have_their_outcomes() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../model/tests/claims");
    for (name, truth) in [
        ("inflated_duals", Truth::Optimal(-100.0)),
        ("inflated_infeasible", Truth::Infeasible),
        ("inflated_point_of_a_ray", Truth::Infeasible),
        ("inflated_unbounded", Truth::Unbounded),
        ("inflated_values", Truth::Optimal(1.0)),
        ("small_cost_long_way", Truth::Optimal(-100.0)),
        ("small_cost_unbounded", Truth::Unbounded),
        ("small_row_large_effect", Truth::Optimal(5.0)),
        ("true_with_far_bounds", Truth::Optimal(0.3)),
        ("true_with_timestamps", Truth::Optimal(90.3)),
    ] {
        assert_eq!(prove_file(&folder.join(name).with_extension("lp")).truth(), truth, "{name}");
    }
}

#[needs("netlib")]
#[test]
fn netlib_has_its_published_optima() {
    for lp in suite("netlib").iter().filter(|lp| lp.lp().nonzeros() <= MOST_NONZEROS) {
        assert_outcome(&lp.name, &prove_file(&lp.path), Status::Optimal, lp.optimum, 1e-12);
    }
}

#[needs("netlib-infeasible")]
#[test]
fn the_infeasible_set_is_infeasible() {
    for lp in suite("netlib-infeasible") {
        assert_outcome(&lp.name, &prove_file(&lp.path), Status::Infeasible, None, 0.0);
    }
}
