//! `lpbench run`, `report` and `list`.

use lpbench_testkit::{needs, suite};
use serde_json::Value;

use crate::models::{BROKEN, INFEASIBLE, MAXIMUM, MINIMUM};
use crate::sandbox::{Output, Sandbox, assert_near, list};

fn column<'a>(records: &'a Value, field: &str) -> Vec<&'a Value> {
    list(records).iter().map(|record| &record[field]).collect()
}

#[test]
fn results_hold_every_sample_and_the_environment() {
    let sandbox = Sandbox::new();
    let arguments = "run --suite generated --instances dense-20,transport-30 --repeats 2 --jobs 1";
    sandbox.lpbench(&format!("{arguments} --seed 5 --time-limit 2m --memory-limit 2G")).exits(0);
    let results = sandbox.results();
    assert_eq!(results["format"], 1);
    for field in ["cpu", "compiler", "os", "date"] {
        assert_ne!(results["environment"][field].as_str().unwrap(), "");
    }
    assert_eq!(results["environment"]["jobs"], 1);
    assert_eq!(results["settings"]["time_limit"], 120.0);
    assert_eq!(results["settings"]["memory_limit"], 2_u64 << 30);

    let runs = list(&results["runs"]);
    assert_eq!(column(&results["runs"], "solver"), ["simplex", "ipm"].repeat(4));
    assert_eq!(runs[0]["instance"], "transport-30", "the longest comes first");
    for run in runs {
        assert!(run["verified"] == true && run["seed"] == 5 && run["concurrent"] == 1, "{run}");
        for field in ["primal_error", "dual_error", "gap", "objective_error"] {
            assert!(run[field].as_f64().unwrap() <= 1e-6);
        }
        assert!(
            run["cpu_seconds"].is_f64() && run["peak_memory"].is_u64() && run.get("x").is_none()
        );
    }
    assert_eq!((&runs[0]["repeat"], &runs[2]["repeat"]), (&0.into(), &1.into()));
    assert_eq!(runs[0]["work"], runs[2]["work"], "a repeat takes the same path");
    assert!(sandbox.path("reports/latest/index.html").is_file());
}

#[test]
fn without_netlib_a_bare_run_solves_the_generated_suite_and_says_so() {
    let sandbox = Sandbox::new();
    let output = sandbox.lpbench("run --repeats 1").exits(0).says("NETLIB cannot be had");
    let page = std::fs::read_to_string(sandbox.path("reports/latest/index.html")).unwrap();
    assert!([output.stdout, page].iter().all(|text| text.contains("NETLIB could not be had")));
    let results = sandbox.results();
    assert_eq!(results["settings"]["suite"], "generated");
    assert_eq!(list(&results["runs"]).len(), 40);
    for run in list(&results["runs"]) {
        assert!(run["verified"] == true && run["objective_error"].is_f64(), "{run}");
    }
}

#[test]
fn what_is_asked_for_by_name_is_never_swapped() {
    let sandbox = Sandbox::new();
    for arguments in ["--suite netlib", "--instances afiro", "--preset peers --solvers ipm"] {
        sandbox.lpbench(&format!("run {arguments}")).exits(2).says("cannot get");
    }
    assert!(!sandbox.path("reports").exists());
}

#[needs("netlib")]
#[test]
fn netlib_comes_with_its_optima_and_the_books_times() {
    let afiro = suite("netlib").into_iter().find(|instance| instance.name == "afiro").unwrap();
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("run --suite table-22-1 --instances afiro --repeats 1");
    Output::of(command.env("LPBENCH_SOURCES", afiro.path.parent().unwrap())).exits(0);
    let instance = &sandbox.results()["instances"][0];
    assert_near(&instance["optimum"], -464.753_142_857);
    assert!(instance["book"]["simplex"] == 0.03 && instance["rows"] == 27, "{instance}");
    assert_eq!(sandbox.names_in("cache/lpbench/netlib"), ["afiro.mps.gz"]);
}

#[test]
fn a_folder_runs_whole_despite_bad_files_and_equal_names() {
    let sandbox = Sandbox::new();
    sandbox.write("mine/a/plan.mps", MAXIMUM);
    sandbox.write("mine/b/plan.mps", MINIMUM);
    sandbox.write("mine/broken.mps", BROKEN);
    sandbox.write("mine/none.MPS", INFEASIBLE);
    sandbox.write("mine/notes.txt", "no model");
    sandbox.lpbench("run mine mine/none.MPS --repeats 1").exits(0).says("skipped mine/notes.txt");
    let results = sandbox.results();
    let names = ["mine/a/plan.mps", "mine/b/plan.mps", "broken", "none"];
    assert_eq!(column(&results["instances"], "name"), names);
    assert!(results["instances"][2]["error"].as_str().unwrap().contains("COLUMS"));
    assert_eq!(column(&results["runs"], "verified"), [true; 6]);

    sandbox.lpbench("run mine/broken.mps mine/none.MPS --repeats 1").exits(2).says("COLUMS");
    assert_eq!(list(&sandbox.results()["runs"]).len(), 2);
}

#[test]
fn report_merges_results_without_solving() {
    let sandbox = Sandbox::new();
    for name in ["dense-20", "klee-minty-5"] {
        sandbox.lpbench(&format!("run --suite generated --instances {name} --out {name}")).exits(0);
    }
    sandbox.lpbench("report dense-20/results.json klee-minty-5/results.json --out both").exits(0);
    let merged = sandbox.json("both/results.json");
    assert_eq!(list(&merged["runs"]).len(), 12);
    assert!(list(&merged["runs"]).contains(&sandbox.json("dense-20/results.json")["runs"][0]));
    sandbox.write("torn.json", "{\"format\": 1, \"runs\": [");
    sandbox.lpbench("report torn.json --out both").exits(2).says("torn.json");
}

#[test]
fn bad_usage_exits_with_2_before_any_solve() {
    let sandbox = Sandbox::new();
    sandbox.write("file", "");
    for (arguments, words) in [
        ("--suite netlip", "did you mean `netlib`?"),
        ("--instances afro", "did you mean `afiro`?"),
        ("--preset pears", "did you mean `peers`?"),
        ("--solvers ipm,ipm", "given twice"),
        ("--jobs 0", "above zero"),
        ("--memory-limit lots", "such as 512M or 2G"),
        ("nowhere", "cannot read nowhere"),
        ("--suite generated --instances dense-20 --out file/report", "cannot write to file/report"),
    ] {
        assert_eq!(sandbox.lpbench(&format!("run {arguments}")).exits(2).says(words).stdout, "");
    }
}

#[test]
fn list_shows_solvers_options_suites_and_presets() {
    let sandbox = Sandbox::new();
    let absent = "command = ['no-such-solver']\ninstall = 'ask its maker'";
    sandbox.write("config/lpbench/peers/mine.toml", absent);
    let text = sandbox.lpbench("list").exits(0).stdout;
    for words in [
        "presolve=on|off",
        "highs-ipm",
        "[absent]",
        "ask its maker",
        "kennington",
        "numerics",
        "peers",
    ] {
        assert!(text.contains(words), "no `{words}` in: {text}");
    }
    sandbox.lpbench("run --solvers mine").exits(2).says("To get it: ask its maker");
}
