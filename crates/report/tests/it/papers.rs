use lpbench_report::{PowerSeries, PrintedSeries, Results, Run, Trace};

use crate::{Report, results, solved};

/// The verdict on each claim, in order.
fn verdicts(results: &Results) -> Vec<String> {
    Report::of(results).csv("claims.csv").iter().map(|claim| claim["verdict"].clone()).collect()
}

#[test]
fn the_books_verdicts_follow_the_times() {
    let book = |fit2p: [f64; 3], others: [f64; 3]| {
        let solvers = ["book-simplex", "book-ipm", "book-ipm:factors=shared"];
        let rows = [("fit2p", fit2p), ("fit2d", others), ("afiro", others)];
        let run = |name, solver, seconds| Run { iterations: 9, ..solved(name, solver, seconds) };
        let runs =
            rows.iter().flat_map(|&(name, t)| (0..3).map(move |k| run(name, solvers[k], t[k])));
        let mut results = results(runs.collect());
        results.papers.book = true;
        verdicts(&results)
    };
    let expected = |verdict| [[verdict; 5].as_slice(), &["not tested"; 4]].concat();
    assert_eq!(book([0.9, 0.3, 0.15], [0.1, 0.2, 0.1]), expected("holds"));
    assert_eq!(book([0.9, 0.3, 0.3], [0.5, 0.1, 0.09]), expected("does not hold"));
}

#[test]
fn the_series_verdicts_follow_the_iterations_and_times() {
    let series = |iterations, seconds| {
        let pair = |name| {
            let first = Run { iterations: 100, ..solved(name, "dual-affine:order=1", 0.1) };
            [first, Run { iterations, ..solved(name, "dual-affine:order=5", seconds) }]
        };
        let mut results = results(["bandm", "full"].into_iter().flat_map(pair).collect());
        results.papers.power_series = Some(PowerSeries {
            printed: vec![PrintedSeries { instance: "bandm".into(), ..PrintedSeries::default() }],
            dense_stand_ins: vec!["full".into()],
            ..PowerSeries::default()
        });
        verdicts(&results)
    };
    let expected = |verdict| [[verdict; 4], ["not tested"; 4]].concat();
    assert_eq!(series(60, 0.08), expected("holds"));
    assert_eq!(series(70, 0.2), expected("does not hold"));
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
