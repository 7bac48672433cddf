//! Exponents, changes of the winner and distortion, on times whose laws are known.

use lpbench_model::Status;
use lpbench_report::{Instance, Rerun, Results, Run};

use crate::{Report, assert_has, results, said, solved};

/// Sizes of 100 to a million nonzeros, under a limit of 100 s.
fn family(simplex: fn(f64) -> f64, ipm: fn(f64) -> f64) -> Results {
    let mut results = results(Vec::new());
    results.settings.time_limit = Some(100.0);
    for nonzeros in (2..=6).map(|power| 10_usize.pow(power)) {
        let (name, scaling_family) = (format!("grid-{nonzeros}"), Some("grid".to_owned()));
        for (solver, law) in [("simplex", simplex), ("ipm", ipm)] {
            results.runs.push(match law(nonzeros as f64) {
                seconds @ ..100.0 => solved(&name, solver, seconds),
                _ => Run { seconds: 100.0, ..Run::new(&name, solver, Status::TimeLimit) },
            });
        }
        results.instances.push(Instance { name, nonzeros, scaling_family, ..Instance::default() });
    }
    results
}

#[test]
fn exponents_and_the_change_of_winner_are_those_of_the_laws() {
    let results = family(|n| 2e-9 * n * n, |n| 1e-5 * n);
    assert_has(&said(&results), "from simplex to ipm at about 5,000 nonzeros (between 1,000 and");
    assert_has(&said(&results), "At 1,000,000, ipm alone ends within the time limit.");
    let report = Report::of(&results);
    let table = report.csv("scaling.csv");
    for (line, exponent) in [(0, 2.0), (1, 1.0)] {
        assert!((table[line]["time_exponent"].parse::<f64>().unwrap() - exponent).abs() < 1e-9);
    }
    assert_eq!(table[0]["not_solved"], "grid-1000000 (time_limit)");
    assert!(report.files(".png").contains(&"scaling-time.png".to_owned()));
}

#[test]
fn a_whole_process_is_marked_in_the_plot_and_beside_its_exponent() {
    let mut results = family(|n| 2e-5 * n, |n| 1e-5 * n);
    results.runs.iter_mut().filter(|run| run.solver == "ipm").for_each(Run::mark_whole_process);
    let report = Report::of(&results);
    assert_has(&report.text("scaling-time.svg"), "ipm (whole process)");
    let clocks = Vec::from_iter(report.csv("scaling.csv").iter().map(|row| row["timed"].clone()));
    assert_eq!(clocks, ["solve alone", "whole process"]);
}

#[test]
fn ties_and_crashes_do_not_change_the_winner() {
    let mut results = family(|n| 1e-5 * n, |n| if n < 500.0 { 0.95e-5 * n } else { 2e-5 * n });
    results.runs[8] = Run::new("grid-1000000", "simplex", Status::Crashed);
    let said = said(&results);
    assert_has(&said, "the winner did not change. simplex is ahead from 1,000 nonzeros, with no");
    assert_has(&said, "Larger sizes, up to 1,000,000, have no winner.");
}

/// Marks the solves of the first `sizes` as done by presolve alone.
fn presolved(mut results: Results, sizes: usize) -> Results {
    for (k, run) in results.runs.iter_mut().enumerate() {
        run.phases.insert("presolve".to_owned(), Default::default());
        run.iterations = if k < 2 * sizes { 0 } else { 10 };
    }
    results
}

#[test]
fn a_family_that_presolve_solves_has_no_growth_and_no_winner() {
    let results = presolved(family(|n| 1e-5 * n, |n| 3e-5 * n), 5);
    assert_has(&said(&results), "grid: presolve solved every size outright");
    assert!(!said(&results).contains("is ahead"));
    let report = Report::of(&results);
    for line in report.csv("scaling.csv") {
        assert_eq!([&line["time_exponent"], &line["solved_by_presolve"]], ["", "5"]);
    }
    assert_has(&report.text("scaling-time.svg"), "grid: solved by presolve");
    assert!(!report.text("size.svg").contains("slope"));
}

#[test]
fn sizes_that_presolve_solves_are_named_and_change_no_winner() {
    let results = family(|n| if n < 500.0 { 1e-6 * n } else { 5e-5 * n }, |n| 1e-5 * n);
    assert_has(&said(&presolved(results.clone(), 0)), "the winner changes");
    let mut results = presolved(results, 1);
    assert_has(&said(&results), "the winner did not change");
    results.instances.iter_mut().for_each(|instance| instance.scaling_family = None);
    assert_has(
        &said(&results),
        "Presolve solved grid-100 outright, and left no iteration to simplex and",
    );
}

#[test]
fn solves_without_presolve_survive_a_merge() {
    let part = |name: &str, iterations| {
        let mut part = results(vec![solved(name, "ipm", 0.1)]);
        part.instances[0].scaling_family = Some("cube".to_owned());
        let run = Run { iterations, ..solved(name, "ipm:presolve=off", 0.1) };
        part.papers.add_without_presolve(vec![run]);
        part
    };
    let whole = Results::merge([part("a", 7), part("b", 9)]).unwrap();
    assert_has(&Report::of(&whole).text("without-presolve.csv"), "a,7\nb,9\n");
}

#[test]
fn distortion_compares_best_times_over_all_merged_parts() {
    let part = |name: &str, beside: Vec<f64>| {
        let mut part = results(vec![solved(name, "ipm", beside[0])]);
        let (instance, solver) = (name.to_owned(), "ipm".to_owned());
        part.environment.alone = vec![Rerun { instance, solver, beside, alone: vec![0.3, 0.1] }];
        part
    };
    let whole = Results::merge([part("a", vec![0.1, 0.9]), part("b", vec![0.5, 0.4])]).unwrap();
    assert_has(&said(&whole), "Note: Side by side, solves took 2.00 times as long as alone");
}

#[test]
fn waiting_shows_in_cpu_time_or_in_the_queue() {
    let waited = |cpu, queued_seconds| {
        Run { cpu_seconds: Some(cpu), queued_seconds, ..solved("a", "ipm", 1.0) }.was_kept_waiting()
    };
    assert!(waited(0.8, None) && waited(1.5, Some(0.2)));
    assert!(!waited(0.95, None) && !waited(1.5, Some(0.05)));
}
