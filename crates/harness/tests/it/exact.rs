//! `lpbench solve --exact`.

use serde_json::json;

use crate::models::{BARELY_INFEASIBLE, INFEASIBLE, MAXIMUM, UNBOUNDED, slow_to_prove};
use crate::sandbox::with_model;

#[test]
fn the_optimum_is_a_fraction_of_the_decimals_as_written() {
    let sandbox = with_model("Maximize\n 0.1 x\nSubject To\n a: 3 x <= 1\nEnd\n");
    let answer = sandbox.lpbench("solve model --exact --json --solution answer").exits(0).json();
    assert!(answer["exact_objective"] == "1/30" && answer["evidence"] == "exact", "{answer}");
    assert!(answer["verified"] == true && answer["objective"] == 1.0 / 30.0, "{answer}");
    assert_eq!((&answer["x"], &answer["y"]), (&json!([1.0 / 3.0]), &json!([1.0 / 30.0])));
    sandbox.lpbench("check model answer").exits(0);
    with_model(MAXIMUM).lpbench_from("model", "solve - --exact").prints("exact_objective 21\n");
}

#[test]
fn an_lp_without_an_optimum_is_explained() {
    for (model, status, field, columns) in [
        (INFEASIBLE, "infeasible", "conflict", json!([])),
        (BARELY_INFEASIBLE, "infeasible", "conflict", json!([])),
        (UNBOUNDED, "unbounded", "runaway", json!(["x", "y"])),
    ] {
        let answer = with_model(model).lpbench("solve model --exact --json").exits(0).json();
        assert!(answer["status"] == status && answer["evidence"] == "exact", "{answer}");
        assert!(answer["objective"].is_null() && answer["exact_objective"].is_null());
        assert_eq!(answer[field]["columns"], columns);
    }
}

#[test]
fn a_proof_stands_even_if_doubles_cannot_show_it() {
    let rows = "a: x >= 1.00000000000000000001\n b: x <= 1";
    let sandbox = with_model(&format!("Minimize\n x\nSubject To\n {rows}\nEnd\n"));
    let answer = sandbox.lpbench("solve model --exact --json --solution answer").exits(0).json();
    assert_eq!(answer["conflict"], json!({"rows": ["a", "b"], "columns": []}));
    sandbox.lpbench("check model answer").exits(1);
}

#[test]
fn the_limits_hold() {
    let sandbox = with_model(&slow_to_prove());
    for (limit, status) in
        [("--time-limit 1ms", "time_limit"), ("--memory-limit 1M", "memory_limit")]
    {
        let answer =
            sandbox.lpbench(&format!("solve model --exact --json {limit}")).exits(1).json();
        assert!(answer["status"] == status && answer["verified"] == false, "{}", answer["reason"]);
    }
}

#[test]
fn flags_of_the_other_solvers_are_refused() {
    let sandbox = with_model(MAXIMUM);
    for flag in ["--solver ipm", "--trace", "--proof-budget 0", "--seed 1", "--threads 2"] {
        sandbox
            .lpbench(&format!("solve model --exact {flag}"))
            .exits(2)
            .says("cannot be used with");
    }
}
