//! Files whose outcomes are known.

use std::path::Path;

use lpbench_exact::model::{Status, Truth};
use lpbench_exact::{ExactLp, Proof};
use lpbench_testkit::{cases, suite};

use crate::{keeping_decimals, prove};

/// The LPs of NETLIB that are larger than this take a second or so each.
const MOST_NONZEROS: usize = 15_000;

fn prove_file(path: &Path) -> Proof {
    prove(&ExactLp::as_written(&keeping_decimals().read_path(path).unwrap()))
}

#[track_caller]
fn assert_outcome(name: &str, proof: &Proof, status: &str, optimum: Option<f64>, tolerance: f64) {
    assert_eq!(proof.solution().status.name(), status, "{name}");
    if let (Truth::Optimal(found), Some(optimum)) = (proof.truth(), optimum) {
        assert!((found - optimum).abs() <= tolerance * optimum.abs().max(1.0), "{name}: {found}");
    }
}

#[test]
fn the_awkward_models_have_their_outcomes_as_decimals_and_as_doubles() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../benchdata/numerics");
    let table = csv::Reader::from_path(folder.join("expected.csv")).unwrap();
    let rows: Vec<(String, String, Option<f64>, String)> =
        table.into_deserialize().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 90);
    for (file, status, optimum, _) in rows {
        let model = keeping_decimals().read_path(folder.join(&file)).unwrap();
        let (written, doubles) = (ExactLp::as_written(&model), ExactLp::from_doubles(&model.lp));
        assert_outcome(&file, &prove(&written), &status, optimum, 1e-13);
        assert_outcome(&file, &prove(&doubles), &status, optimum, 1e-6);
        assert_ne!(prove(&written).truth(), Truth::BarelyInfeasible, "{file}");
    }
}

#[test]
fn the_cases_have_their_outcomes() {
    for case in cases() {
        if let Some((status, optimum)) = case.outcome() {
            assert_outcome(&case.name, &prove_file(&case.path), status.name(), optimum, 1e-9);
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

#[test]
fn netlib_has_its_published_optima() {
    for lp in suite("netlib").iter().filter(|lp| lp.lp().nonzeros() <= MOST_NONZEROS) {
        assert_outcome(&lp.name, &prove_file(&lp.path), Status::Optimal.name(), lp.optimum, 1e-12);
    }
}

#[test]
fn the_infeasible_set_is_infeasible() {
    for lp in suite("netlib-infeasible") {
        assert_outcome(&lp.name, &prove_file(&lp.path), Status::Infeasible.name(), None, 0.0);
    }
}
