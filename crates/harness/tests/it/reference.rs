//! The exact reference, its budget and its cache, and the evidence that answers carry.

use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use lpbench_testkit::{claims, numerics};
use serde_json::json;

use crate::models::{BARELY_INFEASIBLE, MAXIMUM, slow_to_prove};
use crate::sandbox::{Output, Sandbox, assert_near, eventually, list, with_model};

const CACHE: &str = "cache/lpbench/exact";

fn evidence(sandbox: &Sandbox, more: &str) -> String {
    let answer = sandbox.lpbench(&format!("solve model --json {more}")).exits(0).json();
    answer["evidence"].as_str().unwrap().to_owned()
}

fn only_entry(sandbox: &Sandbox) -> String {
    let [name] = &sandbox.names_in(CACHE)[..] else { panic!("the cache has no single entry") };
    format!("{CACHE}/{name}")
}

#[test]
fn every_claim_gets_its_exit_code() {
    let sandbox = Sandbox::new();
    assert_eq!(claims().len(), 10);
    for claim in claims() {
        let mut check = sandbox.command("check --json");
        let finding = Output::of(check.args([claim.model, claim.solution])).exits(claim.exit_code);
        assert_eq!(finding.json()["evidence"], "exact", "{}", claim.name);
    }
}

#[test]
fn the_tolerance_test_alone_tells_inflated_claims_from_true_ones() {
    let sandbox = Sandbox::new();
    for claim in claims().into_iter().filter(|claim| !claim.name.starts_with("small_")) {
        let mut check = sandbox.command("check --proof-budget 0");
        let output = Output::of(check.args([claim.model, claim.solution])).exits(claim.exit_code);
        let text = output.prints("evidence    tolerance").stdout;
        assert!(!text.contains("prove") && !text.contains("proof"), "{text}");
    }
}

#[test]
fn the_built_in_suite_has_every_outcome_proved() {
    let sandbox = Sandbox::new();
    sandbox.lpbench("fetch numerics --offline").exits(0).prints("built into lpbench");
    sandbox.write("mute.toml", "command = ['true']");
    sandbox.lpbench("run --suite numerics --offline --solvers mute.toml --repeats 1").exits(0);
    let results = sandbox.results();
    assert_eq!(list(&results["instances"]).len(), 90);
    for (instance, case) in list(&results["instances"]).iter().zip(numerics()) {
        let (status, optimum) = case.outcome().unwrap();
        assert!(instance["status"] == status.name() && instance["optimum"] == json!(optimum));
        match optimum {
            Some(optimum) => assert_near(&instance["exact"]["optimal"], optimum),
            None => assert_eq!(instance["exact"], status.name(), "{}", case.name),
        }
    }
}

#[test]
fn any_input_has_its_reference_and_every_form_its_evidence() {
    let sandbox = with_model(MAXIMUM);
    sandbox.lpbench("convert model model.lp.gz").exits(0);
    for input in ["model.lp.gz", "-", "/dev/stdin"] {
        let _absent = std::fs::remove_dir_all(sandbox.path(CACHE));
        let output = sandbox.lpbench_from("model.lp.gz", &format!("solve {input}"));
        output.exits(0).prints("evidence    exact");
    }
    for (file, words) in [
        ("answer.txt", "# evidence exact"),
        ("answer.csv", "evidence,exact"),
        ("answer.json", r#""evidence":"exact""#),
    ] {
        sandbox.lpbench(&format!("solve model --solution {file}")).exits(0);
        assert!(sandbox.read(file).contains(words), "{file}");
        let check = sandbox.lpbench(&format!("check model {file} --proof-budget 0"));
        check.exits(0).prints("evidence    tolerance");
    }
}

#[test]
fn a_run_counts_the_lps_on_each_kind_of_evidence() {
    let sandbox = with_model(MAXIMUM);
    let run = "run model --suite generated --instances model,dense-20,dense-100 --repeats 1";
    for (budget, exact, known, tolerance) in
        [("", 2, 1, 0), ("--proof-budget 0", 0, 2, 1), ("--proof-budget 5m", 3, 0, 0)]
    {
        sandbox.lpbench(&format!("{run} {budget}")).exits(0);
        let counts = format!(
            "an exact outcome for {exact}, a known outcome for {known} and the test by tolerance \
             alone for {tolerance}."
        );
        assert!(sandbox.read("reports/latest/index.html").contains(&counts), "{budget}");
        for file in ["results.json", "journal.jsonl"] {
            let text = sandbox.read(&format!("reports/latest/{file}"));
            let runs = |kind: &str| text.matches(&format!(r#""evidence":"{kind}""#)).count();
            assert_eq!(
                ["exact", "known", "tolerance"].map(runs),
                [exact, known, tolerance].map(|n| 2 * n)
            );
        }
    }
}

#[test]
fn a_budget_that_was_too_small_is_not_spent_again() {
    let sandbox = with_model(MAXIMUM);
    assert_eq!(evidence(&sandbox, "--proof-budget 2e-9"), "tolerance");
    let entry = only_entry(&sandbox);
    let spent = sandbox.read(&entry);
    assert_eq!(evidence(&sandbox, "--proof-budget 1e-9"), "tolerance");
    assert_eq!(sandbox.read(&entry), spent);

    assert_eq!(evidence(&sandbox, ""), "exact");
    assert_eq!(evidence(&sandbox, "--proof-budget 1e-9"), "exact", "it is in the cache");
    assert_eq!(evidence(&sandbox, "--proof-budget 0"), "tolerance");
    sandbox.lpbench("solve model --proof-budget soon").exits(2).says("or 0");
}

#[test]
fn a_damaged_or_unwritable_cache_changes_no_verdict() {
    let sandbox = with_model(MAXIMUM);
    assert_eq!(evidence(&sandbox, ""), "exact");
    let entry = only_entry(&sandbox);
    let whole = sandbox.read(&entry);
    for damaged in [whole.replace("21.0", "22.0"), whole[..20].to_owned(), String::new()] {
        assert_ne!(damaged, whole);
        sandbox.write(&entry, damaged);
        assert_eq!(evidence(&sandbox, ""), "exact");
        assert_eq!(sandbox.read(&entry), whole);
    }
    let mut solve = sandbox.command("solve model");
    Output::of(solve.env("LPBENCH_CACHE", "model/cache")).exits(0).prints("evidence    exact");
}

#[test]
fn the_exact_outcome_overrules_a_manifest() {
    let sandbox = with_model(MAXIMUM);
    for known in ["optimum = 22", "status = 'infeasible'"] {
        sandbox.write("mine.toml", format!("instances = [{{ file = 'model', {known} }}]"));
        sandbox.lpbench("run mine.toml --repeats 1").exits(0).prints("The manifest says");
        sandbox.lpbench("run mine.toml --repeats 1 --proof-budget 0").exits(1).says("known");
    }
}

#[test]
fn on_a_barely_infeasible_lp_either_claim_stands_with_a_note() {
    let sandbox = with_model(BARELY_INFEASIBLE);
    for (claim, evidence) in [
        (r#"{"status": "optimal", "x": [1], "y": [0, 0]}"#, "tolerance"),
        (r#"{"status": "infeasible", "ray": [1, -1]}"#, "exact"),
    ] {
        sandbox.write("answer", claim);
        let finding = sandbox.lpbench("check model answer --json").exits(0).json();
        assert_eq!(finding["evidence"], evidence);
        assert!(finding["notes"][0].as_str().unwrap().contains("either claim stands"));
    }
    sandbox.lpbench("solve model").exits(0).prints("either claim stands");
}

/// The process of the proof that `harness` has under way.
#[cfg(target_os = "linux")]
fn prover_of(harness: u32) -> Option<i32> {
    let tasks = std::fs::read_dir(format!("/proc/{harness}/task")).ok()?.flatten();
    let lists = tasks.filter_map(|task| std::fs::read_to_string(task.path().join("children")).ok());
    let is_prover = |child: &&str| {
        std::fs::read_to_string(format!("/proc/{child}/cmdline"))
            .is_ok_and(|words| words.contains("\0prove\0"))
    };
    lists.collect::<String>().split_whitespace().find(is_prover)?.parse().ok()
}

#[cfg(target_os = "linux")]
#[test]
fn a_crash_or_a_hang_costs_only_the_proof_and_ctrl_c_ends_it() {
    // SAFETY: kill touches no memory.
    let send = |process, signal| assert_eq!(unsafe { libc::kill(process, signal) }, 0);
    for (signal, is_for_harness) in
        [(libc::SIGKILL, false), (libc::SIGSTOP, false), (libc::SIGINT, true)]
    {
        let sandbox = with_model(&slow_to_prove());
        let mut command = sandbox.command("solve model --solver ipm --proof-budget 3");
        let harness = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        eventually("the proof starts", || prover_of(harness.id()).is_some());
        let prover = prover_of(harness.id()).unwrap();
        send(if is_for_harness { harness.id() as i32 } else { prover }, signal);

        let output = harness.wait_with_output().unwrap();
        if is_for_harness {
            assert_eq!(output.status.signal(), Some(signal));
        } else {
            let text = String::from_utf8(output.stdout).unwrap();
            assert!(text.contains("(verified)\nevidence    tolerance"), "{text}");
        }
        eventually("the scratch folder goes", || sandbox.names_in("tmp").is_empty());
        assert_eq!(sandbox.names_in(CACHE).len(), usize::from(signal == libc::SIGSTOP));
    }
}
