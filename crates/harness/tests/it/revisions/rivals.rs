//! `compare --base --head`, and the folders that `compare` reads and writes.

use super::scratch::Scratch;
use super::{assert_prints, script};
use crate::sandbox::{Output, Sandbox, assert_near, list};

/// Each solver is a definition's path without `.toml`, its seconds and its work.
fn with_solvers(solvers: &[(&str, &str, &str)]) -> Sandbox {
    let Scratch(sandbox) = Scratch::empty();
    for (path, seconds, work) in solvers {
        sandbox.write(&format!("{path}.sh"), script::solver(1, seconds, work));
        let command = format!("command = ['sh', {:?}]", sandbox.path(&format!("{path}.sh")));
        sandbox.write(&format!("{path}.toml"), format!("{command}\n{}", script::OPTIONS));
    }
    sandbox
}

/// Also checks that the saved samples give the same verdict.
fn compare(sandbox: &Sandbox, base: &str, head: &str) -> Output {
    let fixed = "one.lp --budget 1h --out out";
    let output = sandbox.lpbench(&format!("compare --base {base} --head {head} {fixed}"));
    sandbox.lpbench("compare out/base.json out/head.json --out again").exits(output.code);
    assert_eq!(sandbox.json("again/comparison.json"), sandbox.json("out/comparison.json"));
    output
}

#[test]
fn two_definitions_may_share_a_file_name() {
    let sandbox = with_solvers(&[("a/mine", "0.1", "100"), ("b/mine", "0.15", "100")]);
    let output = compare(&sandbox, "a/mine.toml", "b/mine.toml").exits(1);
    assert_prints(&output, "b/mine.toml against a/mine.toml");
    assert_prints(&output, "b/mine.toml is slower: time +50.0%, work +0.0%");
    sandbox.lpbench("compare out --threshold 60%").exits(0);

    let same = compare(&sandbox, "a/mine.toml", "a/mine.toml").exits(0);
    assert_prints(&same, "a/mine.toml (head) against a/mine.toml (base)");
    let wrong = compare(&sandbox, "a/mine.toml", "a/mine.toml:wrong=on").exits(1);
    assert_prints(&wrong, "a/mine.toml:wrong=on lost its verified answer on one");
}

#[test]
fn the_counts_of_unlike_solvers_decide_and_explain_nothing() {
    let sandbox =
        with_solvers(&[("few", "0.1", "10"), ("many", "0.09", "900"), ("slow", "0.2", "900")]);
    compare(&sandbox, "few.toml", "many.toml").exits(0);
    let run = &sandbox.json("out/base.json")["runs"][0];
    assert_eq!((run["solver"].as_str(), run["work"].as_u64()), (Some("few"), Some(10)));

    let output = compare(&sandbox, "few.toml", "slow.toml").exits(1);
    assert_prints(&output, "slow.toml is slower: time +100.0%. Regression");
    let solver = &sandbox.json("out/comparison.json")["solvers"][0];
    assert!(solver["work"].is_null() && solver["cause"].is_null());
}

#[test]
fn a_solver_that_counts_nothing_is_given_no_cause() {
    let sandbox = with_solvers(&[("a/mine", "0.1", "0"), ("b/mine", "0.2", "0")]);
    let output = compare(&sandbox, "a/mine.toml", "b/mine.toml").exits(1);
    assert_prints(&output, "b/mine.toml is slower: time +100.0%. Regression");
}

#[test]
fn each_side_has_its_own_seeds_and_meets_the_other_in_the_same_round() {
    // Seeds 1, 2, 3 against 2, 3, 4 would tie if equal seeds were paired.
    let sandbox = with_solvers(&[("mine", "$((1 << seed))", "$seed")]);
    compare(&sandbox, "mine.toml:seed=1", "mine.toml:seed=2").exits(1);
    assert_near(&sandbox.json("out/comparison.json")["solvers"][0]["time"]["ratio"], 2.0);
    for (file, first) in [("out/base.json", 1), ("out/head.json", 2)] {
        for run in list(&sandbox.json(file)["runs"]) {
            assert_eq!(run["work"], first + run["repeat"].as_u64().unwrap());
            assert_eq!(run["seed"], run["work"]);
        }
    }
}

#[test]
fn the_folders_of_two_runs_stand_for_their_results() {
    let sandbox = with_solvers(&[("a/mine", "0.1", "100"), ("b/mine", "0.1", "300")]);
    for side in ["a", "b"] {
        sandbox
            .lpbench(&format!("run one.lp --solvers {side}/mine.toml --out {side}/run"))
            .exits(0);
    }
    assert_prints(&sandbox.lpbench("compare a/run b/run/results.json").exits(1), "work +200.0%");
    sandbox.lpbench("compare a/run b").exits(2).says("b/results.json");

    let _held = lpbench_runner::Lock::take(&sandbox.path("out")).unwrap();
    for sides in ["a/run b/run", "--base simplex --head ipm one.lp"] {
        sandbox.lpbench(&format!("compare {sides} --out out")).exits(2).says("another lpbench");
    }
}

#[test]
fn arguments_of_different_forms_do_not_mix() {
    let sandbox = Sandbox::new();
    for (arguments, words) in [
        ("--base ipm", "--head"),
        ("--head ipm", "--base"),
        ("--base ipm --head simplex --repo .", "cannot be used with"),
        ("--base ipm --head simplex --solvers ipm", "cannot be used with"),
        ("a.json b.json --budget 1s", "--repo"),
        ("a.json", "name two saved results"),
        ("--repo nowhere main", "cannot open the repository nowhere"),
    ] {
        sandbox.lpbench(&format!("compare {arguments}")).exits(2).says(words);
    }
}
