//! The files in `release-bc3e9f8` were written or accepted by that release. Never edit them.

use serde_json::Value;

use crate::sandbox::{Output, Sandbox, assert_near, list};

fn with_files() -> Sandbox {
    let sandbox = Sandbox::new();
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/it/release-bc3e9f8");
    for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        sandbox.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    sandbox
}

/// Asserts that `now` has all that `then` had. It may have further fields.
#[track_caller]
fn assert_keeps(then: &Value, now: &Value) {
    match then {
        Value::Object(fields) => fields.iter().for_each(|(key, old)| assert_keeps(old, &now[key])),
        Value::Array(items) => {
            assert_eq!(items.len(), list(now).len(), "{then} became {now}");
            items.iter().zip(list(now)).for_each(|(old, new)| assert_keeps(old, new));
        }
        Value::Number(number) if number.is_f64() => assert_near(now, number.as_f64().unwrap()),
        _ => assert_eq!(then, now),
    }
}

#[test]
fn its_results_are_drawn_and_saved_whole() {
    let sandbox = with_files();
    sandbox.lpbench("report results.json --out again").exits(0);
    assert_keeps(&sandbox.json("results.json"), &sandbox.json("again/results.json"));
}

#[test]
fn its_journal_is_resumed_with_its_manifest_and_its_peer() {
    let sandbox = with_files();
    sandbox.write("study/journal.jsonl", sandbox.read("journal.jsonl"));
    let solvers = "simplex,./peer.toml:presolve=off";
    let run = format!("run suite.toml --solvers {solvers} --repeats 2 --out study --resume");
    let output = Output::of(sandbox.command(&run).env_remove("LPBENCH_SOURCES"));
    output.exits(0).says("3 of 8 solves are in the journal");

    let (then, now) = (sandbox.json("results.json"), sandbox.json("study/results.json"));
    assert_keeps(&then["instances"], &now["instances"]);
    for index in 0..3 {
        assert_eq!(then["runs"][index]["seconds"], now["runs"][index]["seconds"]);
    }
    assert_eq!(list(&now["runs"]).iter().filter(|run| run["verified"] == true).count(), 8);
}

#[test]
fn its_journal_is_drawn_without_its_models() {
    let sandbox = with_files();
    sandbox.write("study/journal.jsonl", sandbox.read("journal.jsonl"));
    sandbox.lpbench("report study --out again").exits(0).prints("3 of 8 solves");
    let (then, now) = (sandbox.json("results.json"), sandbox.json("again/results.json"));
    assert_keeps(&list(&then["runs"])[..3].into(), &now["runs"]);
}

#[test]
fn its_samples_give_the_same_comparison() {
    let sandbox = with_files();
    sandbox.lpbench("compare base.json head.json --out again").exits(0);
    assert_keeps(&sandbox.json("comparison.json"), &sandbox.json("again/comparison.json"));
}

#[test]
fn its_solution_files_are_verified() {
    let sandbox = with_files();
    for file in ["pottery.txt", "pottery.csv", "pottery.json"] {
        sandbox.lpbench(&format!("check pottery.lp {file}")).exits(0).prints("optimal (verified)");
    }
    sandbox.lpbench("check clash.lp clash.txt").exits(0).prints("infeasible (verified)");
}

#[test]
fn an_answer_in_json_has_every_field_that_it_had() {
    let sandbox = with_files();
    let (then, now) =
        (sandbox.json("pottery.json"), sandbox.lpbench("solve pottery.lp --json").json());
    // These two are absent where the machine does not tell them.
    let is_owed = |key: &&String| !["queued_seconds", "instructions"].contains(&key.as_str());
    for key in then.as_object().unwrap().keys().filter(is_owed) {
        assert!(now.get(key).is_some(), "{key} is gone");
    }
    for key in ["status", "verified", "objective", "x", "y", "column_names", "row_names"] {
        assert_keeps(&then[key], &now[key]);
    }
}
