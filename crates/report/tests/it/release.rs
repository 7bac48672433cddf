//! A program that was written against the release bc3e9f8. It must compile and pass unchanged.

use std::collections::{BTreeMap, BTreeSet};

use lpbench_model::{PhaseCost, Status};
use lpbench_report::compare::{
    Case, Cause, Change, Comparison, History, Loss, Mark, Noise, Parting, Ratio, Solve,
    SolverComparison, Verdict, mark_interleaved, mark_revision,
};
use lpbench_report::{
    BookTime, BookTimes, Environment, Error, Example, Extra, FORMAT, Instance, Iterate,
    IteratePath, Papers, PowerSeries, PrintedSeries, Rerun, Results, Run, Settings, Split, Trace,
    check_folder, summary, write_report,
};

/// Every struct is written out whole, so that a new field would not compile.
#[rustfmt::skip]
fn results(seconds: f64) -> Results {
    let (name, solver) = (|| "diet".to_owned(), || "simplex".to_owned());
    let run = |repeat| Run {
        instance: name(), solver: solver(), repeat, seed: 0, status: Status::Optimal,
        verified: true, objective: Some(1.0), iterations: 5, work: 70, seconds,
        phases: BTreeMap::from([("iterate".to_owned(), PhaseCost::default())]),
        primal_error: None, dual_error: None, gap: None, objective_error: None, cpu_seconds: None,
        queued_seconds: None, instructions: None, peak_memory: None, concurrent: 1, cpus: vec![0],
        load: None, disturbed: false, reason: None, extra: Extra::new(),
    };
    let book = BookTimes { simplex: BookTime::Seconds(1.0), ipm: BookTime::Failure("memory".into()) };
    let instance = Instance {
        name: name(), rows: 2, columns: 3, nonzeros: 4, scaling_family: None, sha256: None,
        status: None, optimum: Some(1.0), error: None, book: Some(book), extra: Extra::new(),
    };
    let alone = Rerun { instance: name(), solver: solver(), beside: vec![1.0], alone: vec![1.0] };
    let environment = Environment {
        cpu: "a".into(), cores: 1, os: "b".into(), compiler: "c".into(), commit: None,
        date: "d".into(), jobs: 1, versions: BTreeMap::new(), alone: vec![alone],
        merged: Vec::new(), extra: Extra::new(),
    };
    let split = Split {
        id: "e".into(), count: 1, instances: 1, present: BTreeSet::from([1]), extra: Extra::new(),
    };
    let settings = Settings {
        suite: None, solvers: vec![solver()], repeats: 5, time_limit: Some(9.0), memory_limit: None,
        seed: 0, threads: 1, shards: vec![split], notices: Vec::new(), extra: Extra::new(),
    };
    let printed = PrintedSeries {
        instance: name(), dense: false, rows: 2, columns: 3, nonzeros: 4, iterations: [1.0; 4],
        seconds: [1.0; 4],
    };
    let series = PowerSeries {
        printed: vec![printed], sparse_stand_ins: Vec::new(), dense_stand_ins: Vec::new(),
    };
    let iterate = Iterate { iteration: 0, x: [1.0; 2], step: None, mu: None, largest_product: None };
    let path = IteratePath {
        method: solver(), start: None, iterates: vec![iterate], printed: Vec::new(),
        largest_proximity: None, bound: None,
    };
    let example = Example {
        constraints: vec![[1.0, 1.0, 4.0]], central_path: vec![[1.0; 2]], paths: vec![path],
    };
    let trace = Trace { instance: name(), solver: solver(), points: vec![(1, 1.0, 1.0, 1.0)] };
    let papers = Papers {
        book: false, power_series: Some(series), example: Some(example), traces: vec![trace],
        extra: Extra::new(),
    };
    Results {
        format: FORMAT, environment, settings, instances: vec![instance],
        runs: (0..5).map(run).collect(), papers, extra: Extra::new(),
    }
}

#[test]
fn results_are_built_saved_merged_and_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let mut made = results(0.5);
    check_folder(&folder).unwrap();
    write_report(&made, &folder).unwrap();
    let path = folder.path().join("results.json");
    made.save(&path).unwrap();
    assert_eq!(Results::load(&path).unwrap(), made);
    assert!(matches!(Results::merge([]), Err(Error::Merge(_))));
    assert!(matches!(Results::load("absent"), Err(Error::Read { path: _, cause: _ })));

    assert!(made.is_finished() && !made.papers.is_empty());
    assert!(made.runs[0].is_solved() && !made.runs[0].was_kept_waiting());
    assert_eq!(made.instances[0].book.as_ref().unwrap().simplex.seconds(), Some(1.0));
    made.note_missing_shards();
    made.mark_partial("it rained");
    assert!(summary(&made).contains("it rained"));

    let runs = vec![Run::new("diet", "ipm", Status::Crashed)];
    let bare = Results::new(Environment::default(), Settings::default(), Vec::new(), runs);
    assert_eq!(bare.format, 1);
}

#[test]
fn two_results_are_compared() {
    let (mut base, mut head) = (results(0.5), results(1.0));
    mark_interleaved([&mut base, &mut head], "token");
    mark_revision(&mut base, "old");
    Mark::Permuted.put_on(&mut head.runs[1]);
    assert!(Mark::Permuted.is_on(&head.runs[1]) && !Mark::Control.is_on(&head.runs[1]));
    Parting::Iteration(3).put_on(&mut head.runs[0]);
    assert_eq!(head.runs[0].extra["parting"], serde_json::json!({"iteration": 3}));

    let mut comparison = Comparison::new(&base, &head, 0.03);
    comparison.head = "new".to_owned();
    let case: &Case = comparison.cases().next().unwrap();
    let (_, _): (&Option<Loss>, &Option<Cause>) = (&case.loss, &case.cause);
    assert!(case.change.is_regression() && case.time_variance().is_some());
    match case.parting.unwrap() {
        Parting::Iteration(at) => assert_eq!(at, 3),
        Parting::Never => panic!("the mark is lost"),
    }
    assert!(comparison.headline().starts_with("Regression"));
    assert!(comparison.summary().contains("new against old"));
    assert!(comparison.markdown().contains("simplex is slower"));

    let folder = tempfile::tempdir().unwrap();
    comparison.write(folder.path().join("one")).unwrap();
    let mut history = History::new("a..c");
    history.push_start("a", "first");
    history.push_unbuilt("b", "second");
    history.push("c", "third", &comparison);
    history.write(folder.path().join("all")).unwrap();
    assert!(history.summary().contains("1 step found in 3 commits"));

    assert_eq!(serde_json::to_value(&comparison).unwrap()["format"], 1);
    let Comparison { verdict, only_base, solvers, .. } = comparison;
    assert_eq!((verdict, only_base), (Verdict::Regression, Vec::<Solve>::new()));
    let solver: SolverComparison = solvers.into_iter().next().unwrap();
    let (Ratio { ratio, .. }, Noise { spread, .. }) = (solver.time.unwrap(), solver.noise.unwrap());
    assert!((ratio - 2.0).abs() < 1e-12 && spread == 0.0);
    assert!(solver.has_regression() && solver.change == Change::Slower);
}
