//! The published figures, against values worked out from their definitions.

use std::collections::BTreeMap;

use lpbench_model::{PhaseCost, Status};
use lpbench_report::{Results, Run};

use crate::{Report, assert_has, results, said, solved};

/// Milliseconds, with a limit of 999 so that a failure and the shift make 1000:
///
/// |         | a | b  | c    |
/// |---------|---|----|------|
/// | simplex | 1 | 7  | 31   |
/// | ipm     | 3 | 3  | 3    |
/// | peer    | 0.5 | 17 | fails |
fn three_solvers() -> Results {
    let run = |instance, solver, milliseconds: f64| solved(instance, solver, milliseconds / 1e3);
    let mut results = results(vec![
        Run { peak_memory: Some(30), ..run("a", "simplex", 50.0) },
        Run { repeat: 1, peak_memory: Some(10), ..run("a", "simplex", 1.0) },
        Run { peak_memory: Some(20), ..run("a", "ipm", 3.0) },
        run("a", "peer", 0.5),
        Run { peak_memory: Some(40), ..run("b", "simplex", 7.0) },
        Run { peak_memory: Some(80), ..run("b", "ipm", 3.0) },
        run("b", "peer", 17.0),
        run("c", "simplex", 31.0),
        run("c", "ipm", 3.0),
        Run { verified: false, ..run("c", "peer", 0.1) },
    ]);
    results.settings.time_limit = Some(0.999);
    results
}

#[track_caller]
fn assert_fields(row: &BTreeMap<String, String>, expected: &[(&str, f64)]) {
    for &(key, expected) in expected {
        let actual: f64 = row[key].parse().unwrap();
        assert!((actual - expected).abs() <= 1e-12 * expected, "{key} is {actual}, not {expected}");
    }
}

#[test]
fn solvers_are_ranked_with_a_failure_at_the_limit() {
    let rows = Report::of(&three_solvers()).csv("solvers.csv");
    let names: Vec<&str> = rows.iter().map(|row| row["solver"].as_str()).collect();
    assert_eq!(names, ["ipm", "simplex", "peer", "virtual best"]);
    let (mean, total) = ("shifted_geometric_mean_seconds", "total_seconds");

    assert_fields(&rows[0], &[("solved", 3.0), ("wins", 2.0), (total, 0.009), (mean, 0.003)]);
    // 2 · 8 · 32 = 8³, and 2 · 8 = 4².
    assert_fields(
        &rows[1],
        &[
            ("wins", 0.0),
            (total, 0.039),
            (mean, 0.007),
            ("relative_shifted_geometric_mean", 7.0 / 3.0),
            ("solved_by_all_shifted_geometric_mean_seconds", 0.003),
            ("peak_memory_bytes", 40.0),
        ],
    );
    // 1.5 · 18 · 1000 = 30³. The quick answer that was rejected wins nothing.
    assert_fields(&rows[2], &[("solved", 2.0), ("wins", 1.0), (total, 1.0165), (mean, 0.029)]);
    assert_fields(
        &rows[3],
        &[("solved", 3.0), (total, 0.0065), (mean, (24_f64.cbrt() - 1.0) / 1e3)],
    );
}

#[test]
fn pairs_show_what_a_failure_does_to_a_ratio() {
    let rows = Report::of(&three_solvers()).csv("pairs.csv");
    assert_eq!((rows.len(), &*rows[1]["a"], &*rows[1]["b"]), (3, "simplex", "peer"));
    assert_fields(&rows[0], &[("peak_memory", 40.0 / 80.0)]);
    assert_fields(
        &rows[1],
        &[
            ("a_wins", 2.0),
            ("b_wins", 1.0),
            ("instances", 3.0),
            ("geometric_mean", (2.0_f64 * 7.0 / 17.0 * 31.0 / 999.0).cbrt()),
            ("shifted_geometric_mean", 7.0 / 29.0),
            ("total", 39.0 / 1016.5),
            ("both_solved_instances", 2.0),
            ("both_solved_geometric_mean", (14.0_f64 / 17.0).sqrt()),
            ("both_solved_shifted_geometric_mean", 3.0 / (27_f64.sqrt() - 1.0)),
            ("both_solved_total", 8.0 / 17.5),
        ],
    );
}

#[test]
fn the_finding_says_who_wins_how_often_and_by_how_much() {
    let summary = said(&three_solvers());
    assert_has(&summary, "ipm ranks first of 3 solvers, and is the fastest on 2 of 3 instances.");
    assert_has(&summary, "peer fails on c.");
    assert_has(&summary, "Rejected by the verifier, and counted as failures: peer on c.");
    // ∛(1/3 · 7/3 · 31/3) = 2.003, and 39 / 9 = 4.33.
    assert_has(
        &summary,
        "ipm beats simplex on 2 of 3 instances, and loses on 1. It is 2.00 times as fast in \
         geometric mean, and 4.33 times as fast in total (9.00 ms against 39.0 ms).",
    );
}

#[test]
fn the_finding_admits_a_split_verdict_and_keeps_the_limit_out_of_its_margins() {
    let times = [("a", 0.001, 0.008), ("b", 0.001, 0.008), ("c", 0.8, 0.1)];
    let mut runs = Vec::from_iter(times.into_iter().flat_map(|(name, simplex, ipm)| {
        [solved(name, "ipm", ipm), solved(name, "simplex", simplex)]
    }));
    runs.extend([solved("d", "simplex", 0.001), Run::new("d", "ipm", Status::Crashed)]);
    assert_has(
        &said(&results(runs)),
        "simplex beats ipm on 3 of 4 instances, and loses on 1. On the 3 that both solved, it is \
         2.00 times as fast in geometric mean, but ipm is 6.91 times as fast in total (116 ms \
         against 802 ms).",
    );
}

#[test]
fn one_failed_repeat_fails_the_instance() {
    let crashed = Run { repeat: 1, ..Run::new("a", "simplex", Status::Crashed) };
    let results = results(vec![solved("a", "simplex", 0.1), crashed]);
    let row = &Report::of(&results).csv("table.csv")[0];
    assert_eq!((&*row["simplex status"], &*row["simplex seconds"]), ("crashed", ""));
    assert_has(&said(&results), "(in 1 of 2 repeats)");
}

#[test]
fn a_solve_that_was_not_run_is_no_failure() {
    let runs =
        vec![solved("a", "simplex", 0.1), solved("a", "ipm", 0.2), solved("b", "simplex", 0.4)];
    let results = results(runs);
    let rows = Report::of(&results).csv("solvers.csv");
    assert_fields(
        &rows[0],
        &[("ran", 2.0), ("solved", 2.0), ("wins", 1.0), ("total_seconds", 0.1)],
    );
    assert_fields(&rows[1], &[("ran", 1.0), ("solved", 1.0), ("total_seconds", 0.2)]);
    assert_has(&said(&results), "left out of the ranking: b.");
}

#[test]
fn without_a_limit_a_failure_costs_the_longest_run() {
    let mut results = results(vec![solved("a", "ipm", 5.0), Run::new("b", "ipm", Status::Crashed)]);
    results.settings.time_limit = None;
    assert_fields(&Report::of(&results).csv("solvers.csv")[0], &[("total_seconds", 10.0)]);
}

#[test]
fn times_that_include_waiting_are_flagged() {
    let summary = |wall: f64, cpu: f64| {
        said(&results(vec![Run { cpu_seconds: Some(cpu), ..solved("a", "ipm", wall) }]))
    };
    assert_has(&summary(0.5, 0.25), "The machine was busy");
    assert!(!summary(0.5, 0.49).contains("busy") && !summary(2e-5, 1e-5).contains("busy"));
}

#[test]
fn phases_add_up_over_the_best_repeats() {
    let run = |instance, seconds, factor| Run {
        phases: [("factor".to_owned(), PhaseCost { seconds: factor, work: 0 })].into(),
        ..solved(instance, "ipm", seconds)
    };
    let rows =
        Report::of(&results(vec![run("a", 0.9, 0.8), run("a", 0.5, 0.25), run("b", 0.25, 0.125)]))
            .csv("phases.csv");
    assert_fields(&rows[0], &[("factor_seconds", 0.375), ("uncharged_seconds", 0.375)]);
}
