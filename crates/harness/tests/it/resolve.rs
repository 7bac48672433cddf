//! The preset `resolve`.

use lpbench_testkit::needs;
use serde_json::{Value, json};

use crate::models::{INFEASIBLE, MAXIMUM};
use crate::sandbox::{Sandbox, list};

const PRESET: &str = "run --preset resolve --repeats 1";
const OURS: &str = "--solvers simplex:start=warm,simplex,ipm";
const GENERATED: &str = "--suite generated --instances transport-10,staircase-10";

fn names(results: &Value) -> Vec<&str> {
    list(&results["instances"]).iter().map(|lp| lp["name"].as_str().unwrap()).collect()
}

fn total_pivots(results: &Value, solver: &str) -> u64 {
    let runs = list(&results["runs"]).iter().filter(|run| run["solver"] == solver);
    runs.map(|run| run["iterations"].as_u64().unwrap()).sum()
}

#[test]
fn changed_lps_are_judged_by_their_own_outcomes() {
    let sandbox = Sandbox::new();
    // This leaves the originals' exact outcomes in the cache.
    sandbox.lpbench(&format!("run {GENERATED} --repeats 1 --solvers simplex")).exits(0);
    sandbox.lpbench(&format!("{PRESET} {OURS} {GENERATED}")).exits(0).prints("cold start's pivots");
    let results = sandbox.results();
    assert_eq!(
        names(&results)[..3],
        ["transport-10+costs", "transport-10+bounds", "transport-10+cut"]
    );
    let cut = &results["instances"][2];
    assert_eq!(cut["changed"], json!({"original": "transport-10", "kind": "cut"}));
    assert!(cut["optimum"].is_null() && cut["rows"] != results["instances"][0]["rows"], "{cut}");

    assert_eq!(list(&results["runs"]).len(), 2 * 3 * 3);
    for run in list(&results["runs"]) {
        assert!(run["verified"] == true && run["evidence"] == "exact", "{run}");
    }
    let warm = total_pivots(&results, "simplex:start=warm");
    assert!(warm > 0 && 4 * warm < total_pivots(&results, "simplex"), "{warm}");
}

#[test]
fn an_lp_without_an_optimum_is_listed_with_the_reason() {
    let sandbox = Sandbox::new();
    sandbox.write("good.mps", MAXIMUM);
    sandbox.write("hopeless.mps", INFEASIBLE);
    let output = sandbox.lpbench(&format!("{PRESET} {OURS} good.mps hopeless.mps")).exits(0);
    output.prints("hopeless: there is no optimal basis to start from: the LP is infeasible");
    assert_eq!(names(&sandbox.results()), ["good+costs", "good+bounds", "good+cut", "hopeless"]);
    let report = sandbox.read("reports/latest/report.md");
    assert!(report.contains("| Left out |") && !report.contains("be read"), "{report}");
    sandbox.lpbench(&format!("{PRESET} {OURS} hopeless.mps")).exits(0).prints("No solve was run");
}

#[test]
fn the_seed_alone_decides_the_changes_so_a_run_resumes_and_splits() {
    let sandbox = Sandbox::new();
    let run = |more: &str| {
        let solvers = "--solvers simplex:start=warm --proof-budget 0";
        sandbox.lpbench(&format!("{PRESET} {solvers} {GENERATED} {more}"))
    };
    run("--out whole").exits(0);
    run("--out whole --resume").exits(0).says("6 of 6 solves are in the journal");
    run("--shard 1/2 --out one").exits(0);
    run("--shard 2/2 --out two").exits(0);
    sandbox.lpbench("report whole one two --out merged").exits(0);
    assert_eq!(names(&sandbox.json("merged/results.json")).len(), 6);
    run("--seed 1 --out other").exits(0);
    sandbox.lpbench("report whole other --out merged").exits(2).says("not the same");
}

#[needs("highspy")]
#[test]
fn highs_starts_from_the_same_basis() {
    let sandbox = Sandbox::new();
    sandbox.lpbench(&format!("{PRESET} --suite generated --instances transport-10")).exits(0);
    let results = sandbox.results();
    assert!(list(&results["runs"]).iter().all(|run| run["verified"] == true));
    let warm = total_pivots(&results, "highs-simplex:start=warm");
    assert!(warm > 0 && 4 * warm < total_pivots(&results, "simplex"), "{warm}");
    assert!(
        sandbox.read("reports/latest/warm-times.csv").contains("highs-simplex:start=warm,all,3")
    );
}
