//! The papers' methods by name, and the presets that set them beside the papers.

use crate::sandbox::{Sandbox, assert_near, list};

const SMALL: &str = "--suite generated --instances dense-20,staircase-10";

/// Runs a preset, checks that `report` draws the same page again, and returns that as Markdown.
fn report_of(sandbox: &Sandbox, arguments: &str) -> String {
    sandbox.lpbench(&format!("run --out first --preset {arguments}")).exits(0);
    sandbox.lpbench("report first/results.json --out again").exits(0);
    let read = |name| std::fs::read_to_string(sandbox.path(name)).unwrap();
    assert!(read("first/index.html") == read("again/index.html"));
    read("again/report.md")
}

#[track_caller]
fn assert_files(sandbox: &Sandbox, files: &[&str]) {
    let names = sandbox.names_in("again");
    assert!(files.iter().all(|file| names.iter().any(|name| name == file)), "{names:?}");
}

#[test]
fn each_option_reaches_its_method() {
    let sandbox = Sandbox::new();
    let lp =
        "max\n3 a + 2 b + c\nst\na + b + c <= 4\n2 a + b >= 1\nbounds\na <= 1.5\nb <= 2\nend\n";
    sandbox.write("lp.lp", lp);
    let mut paths = Vec::new();
    for solver in [
        "book-ipm",
        "book-ipm:factors=shared",
        "hsd-short",
        "hsd-long",
        "weighted",
        "weighted:phi=identity",
        "weighted:phi=square",
        "weighted:theta=0.1",
        "weighted:spread=4",
        "primal-affine",
        "primal-affine:order=3",
        "dual-affine",
        "dual-affine:order=8",
        "primal-dual",
        "primal-dual:order=2",
        "affine",
        "barrier",
        "barrier:steps=common",
        "barrier:bounds=strict",
    ] {
        let answer =
            sandbox.lpbench(&format!("solve lp.lp --json --solver {solver}")).exits(0).json();
        assert_near(&answer["objective"], 9.0);
        let path = (answer["iterations"].clone(), answer["x"].clone());
        assert!(!paths.contains(&path), "{solver} ends where another did");
        paths.push(path);
    }
    for (solver, usage) in [
        ("dual-affine:order=0", "order=1..32"),
        ("weighted:theta=1", "theta=(0,1)"),
        ("weighted:spread=0.5", "spread=1..1000000"),
        ("barrier:steps=long", "steps=separate|common"),
    ] {
        sandbox.lpbench(&format!("solve lp.lp --solver {solver}")).exits(2).says(usage);
    }
}

#[test]
fn paths_reproduces_fourers_tables_and_notices_a_wrong_figure() {
    let sandbox = Sandbox::new();
    let report = report_of(&sandbox, "paths");
    assert!(report.contains("6 hold and 0 do not"), "{report}");
    assert_files(&sandbox, &["paths-1.png", "paths-2.png", "paths-detail.png", "iterates-4.csv"]);

    let mut results = sandbox.json("first/results.json");
    let paths = &mut results["papers"]["example"]["paths"];
    let simplex = list(paths).iter().find(|path| path["method"] == "simplex").unwrap();
    assert_near(&list(&simplex["iterates"]).last().unwrap()["x"][1], 35.0 / 6.0);
    paths[1]["iterates"][20]["step"] = 0.001315.into();
    sandbox.write("changed.json", results.to_string());
    let summary = sandbox.lpbench("report changed.json --out changed").exits(0).stdout;
    assert!(summary.contains("5 hold and 1 does not"), "{summary}");
}

#[test]
fn power_series_shows_the_printed_tables_and_labels_its_stand_ins() {
    let sandbox = Sandbox::new();
    let solvers = "dual-affine,dual-affine:order=5";
    let report = report_of(
        &sandbox,
        &format!("power-series --instances dense-100,staircase-10 --solvers {solvers}"),
    );
    for words in ["dense stand-in", "t01p09", "8303", "cannot be matched exactly", "not tested"] {
        assert!(report.contains(words), "no `{words}` in {report}");
    }
    assert_files(&sandbox, &["order-iterations.png", "order-time.png", "series-times.csv"]);
}

#[test]
fn book_tests_only_the_claims_that_its_runs_can() {
    let report = report_of(&Sandbox::new(), &format!("book {SMALL}"));
    assert!(report.contains("Of 3 published claims") && report.contains("3 more"), "{report}");
}

#[test]
fn scaling_says_that_presolve_solved_klee_minty_and_solves_it_again_without() {
    let sandbox = Sandbox::new();
    let report = report_of(&sandbox, "scaling --instances klee-minty-5,klee-minty-10,dense-20");
    assert!(report.contains("klee-minty: presolve solved every size outright"), "{report}");
    assert_files(&sandbox, &["without-presolve.csv"]);
    let results = sandbox.json("first/results.json");
    let runs = list(&results["papers"]["without_presolve"]);
    assert_eq!(runs.len(), 4);
    assert!(runs.iter().all(|run| run["verified"] == true && run["iterations"] != 0), "{runs:?}");
}

#[test]
fn methods_runs_and_traces_every_built_in_method() {
    let sandbox = Sandbox::new();
    report_of(&sandbox, &format!("methods {SMALL} --time-limit 60"));
    assert_files(&sandbox, &["profile.png", "convergence.png"]);
    let results = sandbox.json("first/results.json");
    let traces = list(&results["papers"]["traces"]);
    let listing = sandbox.lpbench("list").exits(0).stdout;
    let methods = listing.lines().skip(1).take_while(|line| !line.is_empty());
    for name in methods.filter_map(|line| line[2..].split(' ').next().filter(|n| !n.is_empty())) {
        let trace = traces.iter().find(|trace| trace["solver"] == name).expect(name);
        assert!(list(&trace["points"]).len() > 2, "{name}");
    }
}
