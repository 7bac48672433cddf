//! Reports of every size and kind of results.

use std::fs;
use std::io::Cursor;

use lpbench_model::Status;
use lpbench_report::{BookTime, BookTimes, Results, Run, write_report};

use crate::{Report, assert_has, results, said, sample, solved};

/// Seeded times for `simplex`, `ipm` and further solvers, with one solve in twenty failing.
fn random_results(instances: usize, solvers: usize) -> Results {
    let mut random = fastrand::Rng::with_seed(7);
    let solver = |index: usize| {
        ["simplex", "ipm"].get(index).map_or(format!("s{index}"), |name| name.to_string())
    };
    let run = |index: usize| {
        let (instance, solver) = (format!("lp{}", index / solvers), solver(index % solvers));
        let run = solved(&instance, &solver, 10_f64.powf(-4.0 * random.f64()));
        let status = if index % 20 == 19 { Status::NumericalError } else { run.status };
        Run {
            status,
            verified: status.is_claim(),
            peak_memory: Some(random.u64(1 << 22..1 << 30)),
            ..run
        }
    };
    results((0..instances * solvers).map(run).collect())
}

#[test]
fn a_pair_with_the_book_gets_every_plot_and_always_the_same_bytes() {
    let mut results = random_results(30, 2);
    for (instance, seconds) in results.instances.iter_mut().zip(1..) {
        let (simplex, ipm) = (BookTime::Seconds(f64::from(seconds)), BookTime::Seconds(10.0));
        instance.book = Some(BookTimes { simplex, ipm });
    }
    let report = Report::of(&results);
    assert_eq!(
        report.files(".png"),
        ["book.png", "memory.png", "profile.png", "scatter.png", "size.png"]
    );
    for file in report.files(".png") {
        let bytes = report.bytes(&file);
        let png = png::Decoder::new(Cursor::new(&bytes)).read_info().unwrap();
        let palette = png.info().palette.as_ref().unwrap();
        let has_blue = palette
            .chunks(3)
            .any(|rgb| rgb[0] < 8 && rgb[1].abs_diff(0x72) < 8 && rgb[2].abs_diff(0xb2) < 8);
        assert!(has_blue, "{file} does not show the first solver");
        assert!(png.info().width >= 1400 && bytes.len() < 100_000, "{file}");
    }

    let html = report.text("index.html");
    assert_eq!((report.files(".svg").len(), html.matches("<svg ").count()), (5, 5));
    assert!(!html.contains(" src=") && !html.contains("http:") && !html.contains("https:"));

    let again = Report::of(&Results::load(report.0.path().join("results.json")).unwrap());
    for file in report.files("") {
        assert!(report.bytes(&file) == again.bytes(&file), "{file} differs");
    }
}

#[test]
fn failures_and_unreadable_files_are_listed_with_their_reasons() {
    let report = Report::of(&sample());
    let html = report.text("index.html");
    for part in [
        "These figures are made up",
        "claimed optimal: row CALORIES is violated by 1e-3",
        "no answer within the time limit",
        "torn.mps:7: the file ends before ENDATA",
        ">numerical<",
        "No instance was solved by both.",
    ] {
        assert_has(&html, part);
    }
    let statuses: Vec<String> =
        report.csv("table.csv").iter().map(|row| row["status"].clone()).collect();
    assert_eq!(statuses, ["optimal", "infeasible", "unreadable"]);
}

#[test]
fn one_solver_is_compared_with_nothing() {
    let results = results(vec![solved("a", "ipm", 0.25), solved("b", "ipm", 0.5)]);
    assert_has(
        &said(&results),
        "ipm solved 2 of 2 instances, in a total of 750 ms. The slowest was b, at 500 ms.",
    );
    let report = Report::of(&results);
    assert_eq!(report.files(".png"), ["size.png"]);
    assert_eq!(report.files(".csv"), ["solvers.csv", "table.csv"]);
}

#[test]
fn sixteen_solvers_get_every_pair() {
    let report = Report::of(&random_results(12, 16));
    assert_eq!(report.csv("pairs.csv").len(), 120);
    assert_eq!(report.csv("solvers.csv")[16]["solver"], "virtual best");
    assert_eq!(report.files(".png"), ["memory.png", "profile.png", "scatter.png", "size.png"]);
}

#[test]
fn ten_thousand_runs_make_a_page_of_modest_size() {
    let report = Report::of(&random_results(5000, 2));
    assert_eq!(report.csv("table.csv").len(), 5000);
    assert!(report.bytes("index.html").len() < 5_000_000);
}

#[test]
fn without_a_verified_answer_there_is_no_winner_and_no_plot() {
    let failed =
        results(["simplex", "ipm"].map(|solver| Run::new("a", solver, Status::Crashed)).to_vec());
    let unreadable = Results { runs: Vec::new(), ..sample() };
    for (results, finding) in [
        (failed, "No answer was verified"),
        (unreadable, "No solve was run"),
        (results(Vec::new()), "No solve was run"),
    ] {
        let report = Report::of(&results);
        assert_has(&report.text("index.html"), finding);
        assert_has(&said(&results), finding);
        assert!(report.files(".png").is_empty());
    }
}

#[test]
fn odd_results_give_no_panic_and_no_undefined_number() {
    let mut random = fastrand::Rng::with_seed(3);
    for case in 0..300 {
        let mut results = random_results(random.usize(1..4), random.usize(1..5));
        results.settings.time_limit = random.choice([None, Some(0.0), Some(1e9)]).unwrap();
        results.runs.retain(|_| random.u8(..5) > 0);
        results.instances.retain(|_| random.u8(..5) > 0);
        for run in &mut results.runs {
            run.seconds = random.choice([0.0, 1e-300, 0.5, 0.5, 1e12]).unwrap();
            run.verified &= random.u8(..4) > 0;
            run.peak_memory = random.choice([None, Some(0), Some(u64::MAX)]).unwrap();
        }
        let mut texts = vec![said(&results)];
        if case < 12 {
            texts.push(Report::of(&results).text("report.md"));
        }
        for text in texts {
            assert!(!text.contains("NaN") && !text.contains("inf "), "{text}");
        }
    }
}

#[test]
fn a_new_report_removes_the_old_ones_files_and_no_others() {
    let report = Report::of(&random_results(3, 2));
    fs::write(report.0.path().join("book.png"), "the user's").unwrap();
    write_report(&results(vec![Run::new("a", "ipm", Status::Crashed)]), report.0.path()).unwrap();
    assert_eq!(report.files(".png"), ["book.png"]);
    assert!(report.files(".svg").is_empty());
    assert_eq!(report.files(".csv"), ["solvers.csv", "table.csv"]);
}
