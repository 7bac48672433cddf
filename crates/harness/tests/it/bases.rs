//! Bases in `solve`, in the protocol and in the preset `basis`.

use serde_json::json;

use crate::misbehaving::{RIGHT, answering, define};
use crate::models::{INFEASIBLE, MAXIMUM, MINIMUM};
use crate::sandbox::{Sandbox, assert_near, list, with_model};

#[test]
fn a_basis_is_printed_written_and_started_from() {
    let sandbox = with_model(MAXIMUM);
    let basis = json!({"columns": ["basic", "basic"], "rows": ["upper", "basic", "upper"]});
    for solver in ["simplex", "ipm:crossover=on"] {
        let arguments = format!("solve model --json --solver {solver} --basis-out b");
        let output = sandbox.lpbench(&arguments).exits(0);
        assert!(output.json()["basis"] == basis && output.json()["verified_basis"] == true);
        sandbox.write("answer.json", output.stdout);
        sandbox.lpbench("check model answer.json").exits(0);

        let again =
            sandbox.lpbench("solve model --json --basis-in b --basis-out b").exits(0).json();
        assert!(again["iterations"] == 0 && again["basis"] == basis, "{again}");
        assert!(again["solver"] == "simplex" && again["warnings"] == json!([]), "{again}");
    }
    let printed = sandbox.lpbench_from("b", "solve model --basis-in - --basis-out -").exits(0);
    assert_eq!(printed.stdout, sandbox.read("b"));
    let interior = sandbox.lpbench("solve model --json --solver ipm").exits(0).json();
    assert!(interior.get("basis").is_none() && interior.get("verified_basis").is_none());
}

#[test]
fn a_singular_or_miscounted_basis_is_repaired_with_a_warning() {
    let sandbox = with_model(MINIMUM);
    for (lines, fault) in [
        (" XL z a", "singular"),
        (" BS x", "4 basic variables for 3 rows"),
        (" XL x a\n XL x b", "2 basic variables for 3 rows"),
    ] {
        sandbox.write("b", format!("NAME\n{lines}\nENDATA\n"));
        let output = sandbox.lpbench("solve model --json --basis-in b").exits(0);
        let answer = output.says("b: the basis was repaired").says(fault).json();
        assert!(answer["warnings"][0].as_str().unwrap().contains(fault), "{answer}");
        assert_near(&answer["objective"], 3.5);
    }
}

#[test]
fn what_cannot_be_done_is_refused_before_solving() {
    let sandbox = with_model(MAXIMUM);
    sandbox.write("b", "NAME\nENDATA\n");
    sandbox.write("bad", "NAME\n XU x a\n XL y d\nENDATA\n");
    for (arguments, words) in [
        ("--basis-in bad", "bad: line 3: unknown row `d`"),
        ("--basis-in absent", "absent"),
        ("--basis-in model", "not a basis"),
        ("--basis-in b --solver ipm:crossover=on", "use --solver simplex"),
        ("--basis-in b --solver simplex:start=cold", "would ignore --basis-in"),
        ("--basis-in b --exact", "--exact"),
        ("--basis-in b --solution ./b", "the same file"),
        ("--solver simplex:start=warm", "give --basis-in"),
        ("--basis-out new --solver ipm", "use --solver ipm:crossover=on"),
        ("--basis-out new --solver clarabel", "use --solver simplex or"),
        ("--basis-out new --solution ./new", "the same file"),
        ("--basis-out ./model", "the model itself"),
        ("--basis-out absent/new", "absent/new"),
        ("--basis-out - --json", "both want standard output"),
    ] {
        let output = sandbox.lpbench(&format!("solve model {arguments}")).exits(2).says(words);
        assert!(output.stdout.is_empty() && !sandbox.path("new").exists(), "{arguments}");
    }
    sandbox.lpbench("run model --solvers simplex:start=warm").exits(2).says("--preset resolve");
    assert_eq!(sandbox.read("model"), MAXIMUM);
}

#[test]
fn without_an_optimum_no_file_is_made_and_none_is_lost() {
    let sandbox = with_model(INFEASIBLE);
    let output =
        sandbox.lpbench("solve model --json --basis-out b").exits(0).says("no basis is written");
    assert!(output.json().get("basis").is_none() && !sandbox.path("b").exists());
    sandbox.write("b", "NAME\nENDATA\n");
    sandbox.lpbench("solve model --basis-in b --basis-out b").exits(0).says("b is as it was");
    assert_eq!(sandbox.read("b"), "NAME\nENDATA\n");
}

/// Defines a peer that gives the right optimum with `fields`, and has these keys.
fn define_with(sandbox: &Sandbox, keys: &str, fields: &str) {
    let answer = answering(&format!(r#""seconds": 0.01, {RIGHT}{fields}"#));
    define(sandbox, "peer", &format!("echo \"$request\" > request.json; {answer}"));
    let options = "options = [{ name = 'crossover', kind = 'switch' }]";
    sandbox.write(
        "peers/peer.toml",
        format!("command = ['sh', '{{folder}}/peer.sh']\n{options}\n{keys}"),
    );
}

#[test]
fn a_peers_basis_is_verified() {
    let sandbox = with_model(MAXIMUM);
    let basis =
        |rows: &str| format!(r#", "basis": {{"columns": ["basic", "basic"], "rows": [{rows}]}}"#);
    for (keys, fields, reason) in [
        ("gives_basis = true", basis(r#""upper", "basic", "upper""#), None),
        ("", basis(r#""upper", "basic", "lower""#), Some("worst at row `c`")),
        ("", basis(r#""upper", "basic", "basic""#), Some("4 basic variables, not 3")),
        ("", basis(""), Some("0 rows, not 3")),
        ("gives_basis = true", String::new(), Some("the answer has none")),
        // A peer that knows nothing of bases may have an option and a field of its own.
        ("", r#", "basis": "mine""#.to_owned(), None),
    ] {
        define_with(&sandbox, keys, &fields);
        let output = sandbox.lpbench("solve model --json --solver peers/peer.toml:crossover=on");
        let answer = output.exits(reason.map_or(0, |_| 1)).json();
        let given = answer["reason"].as_str().unwrap_or_default();
        assert!(given.contains(reason.unwrap_or_default()), "{answer}");
        assert_eq!(answer["verified_basis"] == true, reason.is_none() && !keys.is_empty());
        assert!(sandbox.json("request.json").get("basis").is_none());
    }
}

#[test]
fn only_a_peer_that_takes_a_basis_is_sent_one() {
    let sandbox = with_model(MAXIMUM);
    sandbox.write("b", " XU x c\nENDATA\n");
    let arguments = "solve model --basis-in b --solver peers/peer.toml";
    define_with(&sandbox, "", "");
    sandbox.lpbench(arguments).exits(2).says("peer cannot start from a basis");
    define_with(&sandbox, "takes_basis = true", "");
    sandbox.lpbench(arguments).exits(0);
    let request = sandbox.json("request.json");
    assert_eq!(request["options"], json!({"start": "warm"}));
    assert_eq!(
        request["basis"],
        json!({"columns": ["basic", "lower"], "rows": ["basic", "basic", "upper"]})
    );
}

#[test]
fn a_peer_that_never_reads_a_long_request_is_stopped_in_time() {
    let columns: String = (0..20_000).map(|j| format!(" + x{j}\n")).collect();
    let sandbox = with_model(&format!("min\n{columns}st\n x0 >= 1\nend\n"));
    sandbox.write("b", "ENDATA\n");
    sandbox.write("deaf.toml", "command = ['sleep', '60']\ntakes_basis = true");
    let arguments =
        "solve model --json --basis-in b --solver deaf.toml --time-limit 0.1 --proof-budget 0";
    let answer = sandbox.lpbench(arguments).exits(1).json();
    assert!(answer["status"] == "time_limit" && answer["seconds"].as_f64().unwrap() < 30.0);
}

#[test]
fn the_preset_says_what_a_basis_costs() {
    let sandbox = Sandbox::new();
    let lps = "--suite generated --instances transport-10,staircase-10 --proof-budget 0";
    let output = sandbox.lpbench(&format!("run --preset basis --repeats 1 {lps}")).exits(0);
    output.prints("ipm:crossover=on ends at a verified basis on 2 of 2");
    let results = sandbox.results();
    assert_eq!(results["settings"]["solvers"], json!(["simplex", "ipm", "ipm:crossover=on"]));
    for run in list(&results["runs"]) {
        assert_eq!(run["verified_basis"] == true, run["solver"] != "ipm", "{run}");
    }
    assert_eq!(sandbox.read("reports/latest/basis.csv").lines().count(), 3);
}
