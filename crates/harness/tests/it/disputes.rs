//! Answers that each pass the test by tolerance, and contradict each other.

use serde_json::Value;

use crate::misbehaving::define;
use crate::models::BARELY_INFEASIBLE;
use crate::sandbox::{Sandbox, list, with_model};

/// The rows differ by 2⁻³⁰ z, so they force z = 0. But z = 1 breaks them by no more than that.
const NEARLY_PARALLEL: &str = "\
Minimize
 - z
Subject To
 a: x + z = 1
 b: x + 1.000000000931322574615478515625 z <= 1
Bounds
 z <= 1
";
const RUN: &str = "run model --repeats 2 --solvers peers/first.toml,peers/second.toml";

fn with_answers(model: &str, answers: [String; 2]) -> Sandbox {
    let sandbox = with_model(model);
    for (name, fields) in ["first", "second"].into_iter().zip(answers) {
        sandbox.write(name, format!(r#"{{"seconds": 0.01, {fields}}}"#));
        define(&sandbox, name, &format!(r#"cp {name} "$answer""#));
    }
    sandbox
}

/// `first` is right, and `second` is wrong. The `idle` columns only make the LP larger.
fn with_rival_optima(idle: usize) -> Sandbox {
    let bounds: String = (0..idle).map(|j| format!(" w{j} <= 1\n")).collect();
    let zeros = ",0".repeat(idle);
    let optimal = |x, y| format!(r#""status": "optimal", "x": [{x}{zeros}], "y": [{y}]"#);
    let answers = [optimal("0, 1", "1073741824, -1073741824"), optimal("1, 0", "0, 0")];
    with_answers(&format!("{NEARLY_PARALLEL}{bounds}End\n"), answers)
}

fn verified(results: &Value) -> Vec<bool> {
    list(&results["runs"]).iter().map(|run| run["verified"] == true).collect()
}

#[test]
fn without_an_exact_outcome_no_answer_counts() {
    let sandbox = with_rival_optima(0);
    sandbox.lpbench(&format!("{RUN} --proof-budget 0")).exits(0).prints("disputed LPs");
    let results = sandbox.results();
    assert_eq!(verified(&results), [false; 4]);
    assert!(list(&results["runs"]).iter().all(|run| run["disputed"] == true));
    let page = sandbox.read("reports/latest/index.html");
    assert!(page.contains("none of them counts: model.") && !page.contains("Rejected by"));

    sandbox.lpbench(&format!("{RUN} --resume")).exits(0).says("4 of 4 solves");
    assert_eq!(verified(&sandbox.results()), [true, false, true, false]);
}

#[test]
fn a_dispute_gets_the_proof_that_a_large_lp_would_not() {
    let sandbox = with_rival_optima(500_000);
    let output = sandbox.lpbench(&RUN.replace("--repeats 2", "--repeats 1"));
    output.exits(0).says("answers disagree on `model`").prints("proved to have the optimum");
    let results = sandbox.results();
    assert_eq!(verified(&results), [true, false]);
    assert_eq!(results["runs"][0]["evidence"], "exact");
}

#[test]
fn a_merge_finds_a_dispute_and_a_later_one_settles_it() {
    let sandbox = with_rival_optima(0);
    for (solver, budget) in [("peers/first.toml", 0), ("peers/second.toml", 0), ("ipm", 60)] {
        let out = solver.trim_start_matches("peers/");
        let options = format!("--repeats 1 --proof-budget {budget} --out {out}");
        sandbox.lpbench(&format!("run model --solvers {solver} {options}"));
    }
    assert_eq!(verified(&sandbox.json("second.toml/results.json")), [true]);
    sandbox.lpbench("report first.toml second.toml --out both").exits(0).prints("disputed LPs");
    assert_eq!(verified(&sandbox.json("both/results.json")), [false, false]);

    sandbox.lpbench("report both second.toml ipm --out all").exits(0).prints("count once");
    assert_eq!(verified(&sandbox.json("all/results.json"))[..2], [true, false]);
}

#[test]
fn a_barely_infeasible_lp_is_no_dispute() {
    let answers = [
        r#""status": "optimal", "x": [1], "y": [0, 0]"#,
        r#""status": "infeasible", "ray": [1, -1]"#,
    ];
    let sandbox = with_answers(BARELY_INFEASIBLE, answers.map(str::to_owned));
    sandbox.lpbench(RUN).exits(0).prints("either claim stands");
    assert_eq!(verified(&sandbox.results()), [true; 4]);
    sandbox.lpbench(&format!("{RUN} --proof-budget 0")).exits(0).prints("second says infeasible");
    assert_eq!(verified(&sandbox.results()), [false; 4]);

    let entry = "file = 'model', status = 'infeasible', barely_infeasible = true";
    sandbox.write("mine.toml", format!("instances = [{{ {entry} }}]"));
    sandbox.lpbench(&format!("{} --proof-budget 0", RUN.replace("model", "mine.toml"))).exits(0);
    assert_eq!(verified(&sandbox.results()), [true; 4]);
}

#[test]
fn the_answers_in_an_earlier_versions_journal_are_judged_again() {
    let sandbox = Sandbox::new();
    let case =
        lpbench_testkit::numerics().into_iter().find(|c| c.name == "schedule_timestamps_1.lp");
    sandbox.write("model.lp", std::fs::read(case.unwrap().path).unwrap());
    sandbox.write("reports/latest/journal.jsonl", include_str!("journal-without-evidence.jsonl"));
    let output = sandbox.lpbench("run model.lp --solvers ipm --repeats 2 --resume");
    output.exits(1).says("1 of 2 solves are in the journal").prints("An earlier version");
    let old = &sandbox.results()["runs"][0];
    assert!(old["verified"] == false && old["evidence"] == "exact", "{old}");
    assert_eq!(old["reason"], "the LP is proved to have the optimum 10");
}
