use lpbench_report::{PowerSeries, PrintedSeries, Rerun, Results, Run, Trace};

use crate::{Report, assert_has, results, said, solved};

/// The verdict on each claim, in order. Each must come with its interval.
pub fn verdicts(results: &Results) -> Vec<String> {
    let claims = Report::of(results).csv("claims.csv");
    for claim in claims.iter().filter(|claim| claim["verdict"].contains("hold")) {
        let interval = &claim["interval"];
        assert!(interval.contains(" to ") || interval.contains("tolerance"), "{claim:?}");
    }
    claims.iter().map(|claim| claim["verdict"].clone()).collect()
}

const BOOK_SOLVERS: [&str; 5] =
    ["book-simplex", "book-ipm", "book-ipm:factors=shared", "simplex", "ipm"];

/// fit2p, fit2d and more LPs like fit2d, each solved once by the first of [`BOOK_SOLVERS`].
fn book(fit2p: &[f64], others: &[f64], more: usize) -> Results {
    let names = ["fit2d".to_owned()].into_iter().chain((0..more).map(|k| format!("lp{k}")));
    let mut runs = Vec::new();
    for (name, times) in names.map(|name| (name, others)).chain([("fit2p".to_owned(), fit2p)]) {
        let run = |(solver, &seconds)| Run { iterations: 9, ..solved(&name, solver, seconds) };
        runs.extend(BOOK_SOLVERS.into_iter().zip(times).map(run));
    }
    let mut results = results(runs);
    results.papers.book = true;
    results
}

fn with_noise(mut results: Results, factor: f64) -> Results {
    let rerun = Rerun { beside: vec![factor], alone: vec![1.0], ..Rerun::default() };
    results.environment.alone.push(rerun);
    results
}

#[test]
fn the_books_verdicts_follow_the_times_and_their_intervals() {
    let expected = |verdict| [[verdict; 6].as_slice(), &["not tested"; 5]].concat();
    let like_the_book = |more| book(&[0.9, 0.15, 0.085], &[0.1, 0.2, 0.1], more);
    assert_eq!(verdicts(&with_noise(like_the_book(12), 1.1)), expected("holds"));
    let unlike = book(&[0.9, 0.3, 0.3], &[0.5, 0.1, 0.09], 12);
    assert_eq!(verdicts(&with_noise(unlike, 1.1)), expected("does not hold"));
    assert_eq!(verdicts(&like_the_book(0)), expected("undecided"));
    assert_eq!(verdicts(&with_noise(like_the_book(0), 3.0)), expected("undecided"));
}

#[test]
fn repeats_that_disagree_leave_a_ratio_of_two_times_undecided() {
    let with_second_repeat = |factor: f64| {
        let mut results = book(&[0.5, 0.1], &[0.1, 0.1], 0);
        let again = |run: &Run| Run { seconds: factor * run.seconds, ..run.clone() };
        results.runs.extend(Vec::from_iter(results.runs.iter().map(again)));
        verdicts(&results).swap_remove(2)
    };
    assert_eq!([1.2, 1.3].map(with_second_repeat), ["holds", "undecided"]);
}

#[test]
fn the_head_of_the_books_report_names_the_tuned_pair_only_apart() {
    let times = [0.1, 0.2, 0.1, 0.002, 0.001];
    let results = book(&times, &times, 12);
    let page = Report::of(&results).text("report.md");
    let head = page.split("\n## ").next().unwrap();
    let is_tuned = |line: &&str| line.split([' ', ',', '.']).any(|word| word == "ipm");
    let tuned: Vec<&str> = head.lines().filter(is_tuned).collect();
    assert!(tuned.len() == 1 && tuned[0].starts_with("The tuned pair, which is not"), "{head}");
    assert!(!head.contains("factors=shared"), "{head}");
    for text in [head, &said(&results)] {
        assert_has(text, "Table 22.1: book-simplex against book-ipm on");
        assert_has(text, "Of 6 published claims");
        assert_has(text, "The tuned pair, which is not the book's");
    }
}

#[test]
fn the_books_pair_alone_is_plotted_once() {
    let report = Report::of(&book(&[0.1, 0.2], &[0.1, 0.2], 0));
    assert_eq!(report.files("scatter.svg"), ["scatter.svg"]);
}

/// Two LPs for each of `seconds`, one of them dense. Order 1 takes 100 iterations and 1 s.
fn series(iterations: u64, seconds: &[f64]) -> Vec<String> {
    let (mut runs, mut paper) = (Vec::new(), PowerSeries::default());
    for (k, &seconds) in seconds.iter().enumerate() {
        let [instance, dense] = ["sparse", "dense"].map(|kind| format!("{kind}{k}"));
        for name in [&instance, &dense] {
            runs.push(Run { iterations: 100, ..solved(name, "dual-affine:order=1", 1.0) });
            runs.push(Run { iterations, ..solved(name, "dual-affine:order=5", seconds) });
        }
        paper.printed.push(PrintedSeries { instance, ..PrintedSeries::default() });
        paper.dense_stand_ins.push(dense);
    }
    let mut results = results(runs);
    results.papers.power_series = Some(paper);
    verdicts(&results)
}

#[test]
fn the_series_verdicts_follow_the_iterations_and_times() {
    let expected = |verdict| [[verdict; 4], ["not tested"; 4]].concat();
    assert_eq!(series(60, &[0.79, 0.8, 0.81]), expected("holds"));
    assert_eq!(series(110, &[1.9, 2.0, 2.1]), expected("does not hold"));
}

#[test]
fn means_on_either_side_of_a_threshold_are_both_undecided_within_their_spread() {
    for mean in [0.84, 0.87] {
        assert_eq!(series(60, &[mean / 1.1, mean, mean * 1.1])[3], "undecided");
    }
}

#[test]
fn merging_keeps_each_part_and_each_trace_once() {
    let part = |solvers: &[&str], book| {
        let mut results = results(Vec::new());
        let trace = |solver: &&str| Trace { solver: solver.to_string(), ..Trace::default() };
        (results.papers.book, results.papers.traces) = (book, solvers.iter().map(trace).collect());
        results
    };
    let merged = Results::merge([part(&["a", "b"], false), part(&["b", "c"], true)]).unwrap();
    assert_eq!(merged.papers, part(&["a", "b", "c"], true).papers);
}
