//! Exponents, crossovers and distortion, on times whose laws are known.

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
fn exponents_and_the_crossover_are_those_of_the_laws() {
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
fn ties_and_crashes_make_no_crossover() {
    let mut results = family(|n| 1e-5 * n, |n| if n < 500.0 { 0.95e-5 * n } else { 2e-5 * n });
    results.runs[8] = Run::new("grid-1000000", "simplex", Status::Crashed);
    let said = said(&results);
    assert_has(&said, "the winner did not change. simplex is ahead from 1,000 nonzeros, with no");
    assert_has(&said, "Larger sizes, up to 1,000,000, have no winner.");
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
