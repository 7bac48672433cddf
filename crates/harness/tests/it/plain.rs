//! Scripts as plain programs: what they are given, and what becomes of their answers.

use serde_json::Value;

use crate::misbehaving;
use crate::models::{INFEASIBLE, MAXIMUM, UNBOUNDED};
use crate::sandbox::{Output, Sandbox, assert_near, list, with_model};

/// The optimum of [`MAXIMUM`].
const RIGHT: &str = r#"printf 'x1 3\nx2 1\n' > "$2""#;

/// Defines `name.toml` as a shell script, in which `$1` is the model and `$2` the solution.
fn define(sandbox: &Sandbox, name: &str, script: &str, more_keys: &str) {
    sandbox.write(&format!("{name}.sh"), script);
    let command = format!("command = ['sh', '{{folder}}/{name}.sh', '{{model}}', '{{solution}}']");
    sandbox.write(&format!("{name}.toml"), format!("{command}\n{more_keys}"));
}

fn writing(text: &str) -> String {
    format!(r#"echo '{text}' > "$2""#)
}

fn solve(sandbox: &Sandbox, script: &str, arguments: &str) -> Value {
    define(sandbox, "mine", script, "");
    sandbox.lpbench(&format!("solve model --json --solver mine.toml {arguments}")).json()
}

#[test]
fn a_right_answer_counts_and_the_run_says_whose_proof_it_was() {
    let cases = [
        (MAXIMUM, r#"{"x": [3, 1], "y": [-1, 0, -1], "objective": -11}"#, false),
        (MAXIMUM, r#"{"x": [3, 1], "y": [5, 5, 5]}"#, true),
        (MAXIMUM, "[3, 1]", true),
        (INFEASIBLE, r#"{"status": "infeasible", "ray": [1, 1, -1]}"#, false),
        (INFEASIBLE, r#"{"status": "infeasible"}"#, true),
        (UNBOUNDED, r#"{"status": "unbounded"}"#, true),
        (UNBOUNDED, "status unbounded", true),
        (INFEASIBLE, "Infeasible", true),
    ];
    for (model, solution, is_ours) in cases {
        for budget in ["", "--proof-budget 0"] {
            let answer = solve(&with_model(model), &writing(solution), budget);
            assert_eq!(answer["verified"], true, "{answer}");
            assert_eq!(answer["proof"] == "lpbench", is_ours, "{answer}");
            assert_eq!(answer["conflict"].is_object(), model == INFEASIBLE, "{answer}");
            assert_eq!(answer["note"].is_string(), solution.contains("[5, 5, 5]"), "{answer}");
        }
    }
}

#[test]
fn a_wrong_answer_gets_no_proof() {
    let cases = [
        (MAXIMUM, "[2, 2]", "optimum 21"),
        (MAXIMUM, "[3, 0.9999]", "optimum 21"),
        (MAXIMUM, "[1, 4]", "primal error"),
        (MAXIMUM, r#"{"x": [3, 1], "objective": -12}"#, "the file says 22"),
        (MAXIMUM, r#"{"status": "optimal", "objective": -11}"#, "x has 0 entries"),
        (MAXIMUM, r#"{"status": "infeasible"}"#, "optimum 21"),
        (MAXIMUM, r#"{"status": "unbounded", "x": [3, 1]}"#, "optimum 21"),
        (INFEASIBLE, r#"{"status": "unbounded"}"#, "infeasible"),
        (UNBOUNDED, r#"{"status": "infeasible"}"#, "unbounded"),
        (UNBOUNDED, "[1, 1]", "unbounded"),
    ];
    for (model, solution, words) in cases {
        for budget in ["", "--proof-budget 0"] {
            let answer = solve(&with_model(model), &writing(solution), budget);
            assert!(answer["verified"] == false && answer["proof"].is_null(), "{answer}");
            assert!(answer["reason"].as_str().unwrap().contains(words), "{answer}");
        }
    }
}

#[test]
fn a_peer_gets_our_proof_only_if_it_sends_none() {
    let sandbox = with_model(MAXIMUM);
    for (fields, code) in [(r#""x": [3, 1]"#, 0), (r#""x": [3, 1], "y": [5, 5, 5]"#, 1)] {
        let script = misbehaving::answering(&format!(r#""seconds": 0.01, {fields}"#));
        misbehaving::define(&sandbox, "peer", &script);
        let answer =
            sandbox.lpbench("solve model --json --solver peers/peer.toml").exits(code).json();
        assert_eq!(answer["proof"] == "lpbench", code == 0, "{answer}");
        assert!(answer["whole_process"].is_null());
    }
}

#[test]
fn each_fault_costs_one_cell() {
    let solvers = [
        ("honest", format!("{RIGHT}; touch litter; rm \"$1\""), "optimal", ""),
        (
            "mute",
            "test -s \"$1\"".into(),
            "crashed",
            "none was written); the solver exited with code 0",
        ),
        ("babbler", writing("x1 many"), "crashed", "line 1"),
        ("quitter", format!("{RIGHT}; echo no licence; exit 3"), "crashed", "code 3: no licence"),
        ("crasher", format!("{RIGHT}; kill -KILL $$"), "crashed", "signal 9"),
        ("plumber", r#"mkfifo "$2""#.into(), "crashed", "none was written"),
        ("windbag", r#"head -c 20000000 /dev/zero > "$2""#.into(), "crashed", "bytes long"),
        ("sleeper", "sleep 60".into(), "time_limit", "was killed"),
        ("late", format!("sleep 2.1; {RIGHT}"), "time_limit", ""),
        ("modest", writing(r#"{"status": "Iteration limit"}"#), "iteration_limit", "status is"),
    ];
    let sandbox = Sandbox::new();
    sandbox.write("model.mps", MAXIMUM);
    solvers.iter().for_each(|(name, script, ..)| define(&sandbox, name, script, ""));
    let names = solvers.each_ref().map(|solver| format!("{}.toml", solver.0)).join(",");
    let arguments = format!("run model.mps --solvers {names} --repeats 1 --time-limit 2");
    sandbox.lpbench(&arguments).exits(0);

    let results = sandbox.results();
    assert_eq!(list(&results["runs"]).len(), solvers.len());
    for (run, (name, _, status, reason)) in list(&results["runs"]).iter().zip(solvers) {
        assert!(run["solver"] == name && run["status"] == status, "{run}");
        assert_eq!(run["verified"], name == "honest", "{run}");
        assert!(run["reason"].as_str().unwrap_or_default().contains(reason), "{run}");
    }
    assert!(!sandbox.path("litter").exists());
    let page = sandbox.read("reports/latest/index.html");
    assert!(page.contains("found off the clock, for the answers of honest on 1 LP"));
}

#[test]
fn the_program_gets_plain_arguments_and_no_names() {
    let sandbox = Sandbox::new();
    let odd = "a b'\"$(touch injected)";
    sandbox.write("secret.mps", MAXIMUM);
    let script = format!(
        r#"cd "$(dirname "$0")"; [ -e seen ] || {{ printf '%s\n' "$@"; cat "$1"; }} > seen; {RIGHT}"#
    );
    sandbox.write(&format!("{odd}/spy.sh"), script);
    let definition = "command = ['sh', '{folder}/spy.sh', '{model}', '{solution}', '{time_limit}', \
        '-t{threads}', '{seed}', '{k}', '--m={m}', '{n}']\n\
        options = [{ name = 'k' }, { name = 'm' }, { name = 'n', default = 'usual' }]";
    sandbox.write(&format!("{odd}/spy.toml"), definition);
    let mut command = sandbox.command("solve secret.mps --seed 4 --threads 2 --time-limit 1m");
    command.args(["--solver", &format!("{odd}/spy.toml:k=$(x) {{seed}}")]);
    Output::of(command.env("TMPDIR", sandbox.path(odd))).exits(0).prints("by lpbench");

    let seen = sandbox.read(&format!("{odd}/seen"));
    let lines: Vec<_> = seen.lines().collect();
    assert!(lines[0].contains(odd) && lines[0].ends_with("/model.mps"), "{seen}");
    assert_eq!(lines[2..7], ["60", "-t2", "4", "$(x) {seed}", "usual"]);
    assert!(["secret", "maximum", "profit"].iter().all(|name| !seen.contains(name)), "{seen}");
}

#[test]
fn a_time_is_the_whole_processs_unless_the_pattern_finds_one() {
    let sandbox = with_model(MAXIMUM);
    let pattern = r"time_pattern = '^took (\S+) s$'";
    let chatter = "yes chatter | head -n 5000";
    define(&sandbox, "told", &format!("echo took 0.25 s; {chatter}; {RIGHT}"), pattern);
    let answer = sandbox.lpbench("solve model --json --solver told.toml").exits(0).json();
    assert!(answer["seconds"] == 0.25 && answer["whole_process"].is_null(), "{answer}");

    define(&sandbox, "untold", &format!("sleep 0.05; echo took NaN s; {RIGHT}"), pattern);
    let answer = sandbox.lpbench("solve model --json --solver untold.toml").exits(0).json();
    assert!(answer["whole_process"] == true && answer["seconds"].as_f64() >= Some(0.05));
    assert!(answer["start_up_seconds"].as_f64() >= Some(0.05), "{answer}");
    let shown = sandbox.lpbench("solve model --solver untold.toml");
    shown.prints("(whole process; its start-up takes").prints("`time_pattern` found no seconds");
}

#[test]
fn shards_merge_and_a_changed_definition_is_not_resumed() {
    let sandbox = Sandbox::new();
    sandbox.write("lps/a.mps", MAXIMUM);
    sandbox.write("lps/b.mps", MAXIMUM);
    define(&sandbox, "mine", RIGHT, "");
    let run = "run lps --solvers mine.toml --repeats 2";
    sandbox.lpbench(&format!("{run} --shard 1/2 --out one")).exits(0);
    sandbox.lpbench(&format!("{run} --shard 2/2 --out two")).exits(0);
    sandbox.lpbench(&format!("{run} --shard 2/2 --out two --resume")).exits(0).says("0 solves");
    sandbox.lpbench("report one/results.json two/results.json --out both").exits(0);
    let results = sandbox.json("both/results.json");
    assert_eq!(list(&results["runs"]).len(), 4);
    for run in list(&results["runs"]) {
        assert!(run["proof"] == "lpbench" && run["whole_process"] == true, "{run}");
        assert_near(&run["objective"], 21.0);
    }
    assert!(results["environment"]["start_up_seconds"]["mine"].is_number());

    define(&sandbox, "mine", RIGHT, "model_format = 'lp'");
    sandbox.lpbench(&format!("{run} --shard 2/2 --out two --resume")).exits(2).says("has changed");
}

#[test]
fn a_bad_definition_is_named() {
    let sandbox = with_model(MAXIMUM);
    let plain = |keys: &str| format!("command = ['sh', '{{model}}']\n{keys}");
    for (text, words) in [
        (plain("time_pattern = '('"), "not a regular expression"),
        (plain("time_pattern = 'took'"), "needs one group"),
        (plain("model_format = 'xml'"), "not `mps` or `lp`"),
        (plain("options = [{ name = 'k' }]"), "has no {k}"),
        (plain("options = [{ name = 'model' }]"), "no option can"),
        (plain("takes_basis = true"), "basis"),
        ("command = ['sh', '{solution}']".to_owned(), "{solution} needs {model}"),
        ("command = ['sh']\ntime_pattern = '(.)'".to_owned(), "`time_pattern` needs {model}"),
    ] {
        sandbox.write("bad.toml", text);
        sandbox.lpbench("solve model --solver bad.toml").exits(2).says("bad.toml").says(words);
    }
}
