//! The papers' own figures, given as if a run had measured them, must pass our tests.

use lpbench_benchdata::{FOURER_ITERATES, POWER_SERIES, TABLE_22_1};
use lpbench_report::{Example, Iterate, IteratePath, PowerSeries, PrintedSeries, Results, Run};
use serde::de::DeserializeOwned;

use crate::papers::verdicts;
use crate::{results, solved};

fn lines<T: DeserializeOwned>(table: &str) -> Vec<T> {
    let reader = csv::ReaderBuilder::new().comment(Some(b'#')).from_reader(table.as_bytes());
    reader.into_deserialize().map(Result::unwrap).collect()
}

#[test]
fn table_22_1_bears_out_the_books_claims() {
    let mut runs = Vec::new();
    for (name, simplex, ipm) in lines::<(String, String, String)>(TABLE_22_1) {
        for (solver, time) in [("book-simplex", simplex), ("book-ipm", ipm)] {
            let Ok(seconds) = time.parse::<f64>() else { continue };
            // The two repeats are the ends of what rounds to the printed time.
            runs.extend([-0.005, 0.005].map(|error| solved(&name, solver, seconds + error)));
        }
    }
    let mut results = results(runs);
    results.papers.book = true;
    // The book has no figure for a shared factorisation, nor for our tuned pair.
    assert_eq!(verdicts(&results), [["holds"; 5].as_slice(), &["not tested"; 6]].concat());
}

#[test]
fn tables_i_to_iv_refute_none_of_their_papers_claims() {
    const SOLVERS: [&str; 4] =
        ["dual-affine", "dual-affine:order=5", "primal-dual", "primal-dual:order=3"];
    type Line = (String, String, [usize; 3], [f64; 4], [f64; 4]);
    let (mut runs, mut paper) = (Vec::new(), PowerSeries::default());
    for (instance, class, _, iterations, seconds) in lines::<Line>(POWER_SERIES) {
        let run = |k: usize| Run {
            iterations: iterations[k] as u64,
            ..solved(&instance, SOLVERS[k], seconds[k])
        };
        runs.extend((0..4).map(run));
        match (class.as_str(), instance.as_str()) {
            ("dense", _) => paper.dense_stand_ins.push(instance),
            (_, "ken10" | "ken14") => paper.sparse_stand_ins.push(instance),
            _ => paper.printed.push(PrintedSeries { instance, ..PrintedSeries::default() }),
        }
    }
    let mut results = results(runs);
    results.papers.power_series = Some(paper);
    assert!(verdicts(&results).iter().all(|verdict| verdict == "holds" || verdict == "undecided"));

    // So few LPs leave some claims undecided. With many like them, the same means must hold.
    assert_eq!(verdicts(&copied(results, 8)), ["holds"; 8]);
}

fn copied(mut results: Results, copies: usize) -> Results {
    let (runs, mut paper) = (results.runs.clone(), results.papers.power_series.clone().unwrap());
    let original = paper.clone();
    for copy in 1..copies {
        let name = |name: &String| format!("{name}-{copy}");
        let again = |run: &Run| Run { instance: name(&run.instance), ..run.clone() };
        results.runs.extend(runs.iter().map(again));
        paper.dense_stand_ins.extend(original.dense_stand_ins.iter().map(name));
        paper.sparse_stand_ins.extend(original.sparse_stand_ins.iter().map(name));
        let line =
            |line: &PrintedSeries| PrintedSeries { instance: name(&line.instance), ..line.clone() };
        paper.printed.extend(original.printed.iter().map(line));
    }
    results.papers.power_series = Some(paper);
    results
}

fn with_paths(paths: Vec<IteratePath>) -> Results {
    let mut results = results(Vec::new());
    results.papers.example = Some(Example { paths, ..Example::default() });
    results
}

#[test]
fn fourers_figures_pass_as_rounded_and_fail_two_units_away() {
    type Line = (String, String, u64, [f64; 2], [Option<f64>; 3]);
    let lines = lines::<Line>(FOURER_ITERATES);
    let shifted = |units: f64| {
        let path = |table: &[Line]| {
            let iterates = |units: f64| {
                let iterate = |&(_, _, iteration, [x1, x2], [step, mu, product]): &Line| {
                    let (x, largest_product) = ([x1 + units * 1e-4, x2], product);
                    Iterate { iteration, x, step, mu, largest_product }
                };
                table.iter().map(iterate).collect()
            };
            let (method, start) = (table[0].0.clone(), Some(table[0].1.clone()));
            let (printed, iterates) = (iterates(0.0), iterates(units));
            IteratePath { method, start, iterates, printed, ..IteratePath::default() }
        };
        verdicts(&with_paths(lines.chunk_by(|a, b| a.2 < b.2).map(path).collect()))
    };
    assert_eq!(shifted(0.5), ["holds"; 4]);
    assert_eq!(shifted(2.0), ["does not hold"; 4]);
}

#[test]
fn darvays_bounds_may_be_met_but_not_passed() {
    let path = |(iteration, proximity)| IteratePath {
        iterates: vec![Iterate { iteration, ..Iterate::default() }],
        bound: Some(341),
        largest_proximity: Some(proximity),
        ..IteratePath::default()
    };
    let paths = [(341, 0.5), (342, 0.5), (341, 0.51)].map(path);
    assert_eq!(verdicts(&with_paths(paths.into())), ["holds", "does not hold", "does not hold"]);
}
