//! The opening answer, ties, the reasons for each win, and the marks on whole-process times.

use std::collections::BTreeMap;

use lpbench_model::Status;
use lpbench_report::{Results, Run};

use crate::{Report, assert_has, results, said, solved};

/// An LP for each pair of times of simplex and ipm, in milliseconds.
fn timed(times: impl IntoIterator<Item = (f64, f64)>) -> Results {
    let runs = times.into_iter().enumerate().flat_map(|(index, (simplex, ipm))| {
        let name = format!("lp{index}");
        [solved(&name, "simplex", simplex / 1e3), solved(&name, "ipm", ipm / 1e3)]
    });
    results(runs.collect())
}

fn repeated(simplex: &[f64], ipm: &[f64]) -> Results {
    let runs = |solver, times: &[f64]| {
        let run = |(repeat, &time)| Run { repeat, ..solved("a", solver, time) };
        Vec::from_iter((0..).zip(times).map(run))
    };
    results([runs("simplex", simplex), runs("ipm", ipm)].concat())
}

fn report(run: &mut Run, statistics: &[(&str, f64)]) {
    run.set_statistics(statistics.iter().map(|&(name, value)| (name.to_owned(), value)).collect());
}

#[test]
fn a_difference_within_the_noise_is_a_tie_in_every_table() {
    let overlapping = repeated(&[0.10, 0.13, 0.11], &[0.12, 0.14, 0.15]);
    assert_has(&said(&overlapping), "Use either for this LP: simplex and ipm tie");
    let report = Report::of(&overlapping);
    let pair = &report.csv("pairs.csv")[0];
    assert_eq!(["a_wins", "b_wins", "ties"].map(|key| &*pair[key]), ["0", "0", "1"]);
    assert!(report.csv("solvers.csv").iter().all(|row| row["wins"] == "0" && row["ties"] == "1"));
    assert_eq!(report.csv("table.csv")[0]["winner"], "tie");
    assert!(!report.text("table.md").contains("**"));
    assert_has(&report.text("scatter.svg"), "tie (1)");

    let winner = |results| Report::of(&results).csv("table.csv")[0]["winner"].clone();
    assert_eq!(winner(repeated(&[0.100, 0.101, 0.102], &[0.106, 0.107, 0.108])), "simplex");
    assert_eq!(winner(repeated(&[0.100], &[0.106])), "tie", "one solve shows no noise");
    assert_eq!(winner(repeated(&[0.1, 0.9], &[0.3, 0.3])), "simplex", "an outlier is no noise");
}

#[test]
fn the_answer_has_its_margin_its_interval_and_its_exceptions() {
    // The logarithms to base 2 are eleven 2s and one −1: a mean of 1.75 ± 2.201 · 0.25.
    let summary = said(&timed([(40.0, 10.0); 11].into_iter().chain([(5.0, 10.0)])));
    assert_has(&summary, "Use ipm for these LPs: it is 3.36 times as fast as simplex in geometric");
    assert_has(&summary, "interval of simplex's time over ipm's is 2.30 to 4.93 in geometric mean");
    assert_has(&summary, "Where that does not hold: simplex wins on lp11 (2.00 times as fast).");
}

#[test]
fn methods_that_never_met_are_not_compared_beside_a_third_solver() {
    let runs = [("a", "simplex", 0.2), ("b", "ipm", 0.3), ("a", "other", 0.1), ("b", "other", 0.1)];
    let mut results = results(runs.map(|(lp, solver, time)| solved(lp, solver, time)).into());
    results.settings.solvers = ["other", "simplex", "ipm"].map(str::to_owned).into();
    let summary = said(&results);
    assert_has(&summary, "Use other for this LP");
    assert_has(&summary, "simplex and ipm ran no instance in common.");
}

#[test]
fn the_answer_claims_no_more_than_the_interval_allows() {
    let mixed = said(&timed([(10.0, 40.0), (30.0, 10.0), (10.0, 20.0)]));
    assert_has(&mixed, "Use either for these LPs: neither simplex nor ipm is clearly the faster.");
    assert_has(&mixed, "which allows a tie");

    let one_win = said(&timed([(10.0, 10.1), (10.2, 10.0), (10.0, 13.0)]));
    assert_has(&one_win, "Use either for these LPs");

    let (small, large) = ([(1.0, 2.0); 12], [(900.0, 450.0); 12]);
    let in_total = said(&timed([small, large].concat()));
    assert_has(&in_total, "Use ipm for these LPs: it is 1.99 times as fast as simplex in total.");
    let split = said(&timed([small, small, small, large].concat()));
    assert_has(&split, "Use simplex for a typical LP of these, where it is 1.41 times as fast.");
    assert_has(&split, "Use ipm to solve them all");
}

#[test]
fn verified_answers_come_before_speed() {
    let mut results = timed([(1.0, 9.0); 4]);
    results.runs[0] = Run::new("lp0", "simplex", Status::NumericalError);
    let summary = said(&results);
    assert_has(&summary, "Use ipm for these LPs: it solves 4 of 4, and simplex solves 3.");
    assert_has(&summary, "Where that does not hold: simplex wins on lp1 (9.00 times as fast)");
}

#[test]
fn each_win_is_explained_by_the_figures_that_favour_the_winner() {
    let mut results = timed([(1.0, 50.0), (90.0, 3.0), (1.0, 2.0)]);
    for lp in &mut results.instances {
        (lp.rows, lp.columns, lp.nonzeros) = (400, 1000, 5000);
    }
    let figures = [(90, 0.0, 30_000.0, 300.0), (3000, 0.9, 1100.0, 300.0), (0, 0.0, 0.0, 0.0)];
    for (runs, (pivots, degenerate, factor, rows)) in results.runs.chunks_mut(2).zip(figures) {
        let left =
            [("presolved_rows", rows), ("presolved_columns", 900.0), ("presolved_nonzeros", 4e3)];
        let of_simplex = [("basis_rows", rows), ("degenerate_share", degenerate)];
        let of_ipm = [("system_nonzeros", 1e3), ("factor_nonzeros", factor)];
        runs[0].iterations = pivots;
        report(&mut runs[0], &[&left[..], &of_simplex].concat());
        report(&mut runs[1], &[&left[..], &of_ipm].concat());
    }
    let rows = Report::of(&results).csv("reasons.csv");
    assert_eq!(rows[0]["why"], "Heavy fill (30.0 times) and few pivots (0.30 a row).");
    assert_eq!(rows[1]["why"], "Many pivots (10.00 a row) and degeneracy (90% of the pivots).");
    assert_eq!(rows[2]["why"], "Presolve solves it, so neither method is tested.");
    assert_eq!(
        ["winner", "removed_rows", "fill"].map(|key| &*rows[0][key]),
        ["simplex", "0.25", "30"]
    );
}

#[test]
fn the_predictor_that_is_plotted_is_the_one_that_follows_the_ratio() {
    let ratios = [7, 2, 11, 4, 9, 1, 12, 6, 3, 10, 5, 8].map(f64::from);
    let mut results = timed(ratios.map(|ratio| (ratio, 5.5)));
    results.instances.iter_mut().for_each(|lp| lp.rows = 10);
    for (runs, ratio) in results.runs.chunks_mut(2).zip(ratios) {
        report(&mut runs[1], &[("system_nonzeros", ratio), ("factor_nonzeros", 100.0)]);
    }
    let report = Report::of(&results);
    let best: &BTreeMap<_, _> = &report.csv("predictors.csv")[0];
    assert_eq!(
        (&*best["predictor"], &*best["correlation"]),
        ("the fill of the Cholesky factor", "-1")
    );
    assert_has(&report.text("predictor.svg"), "The fill of the Cholesky factor");
    assert_has(&said(&results), "as that grows, simplex gains on ipm");

    results.runs.iter_mut().for_each(|run| run.extra.clear());
    assert!(!said(&results).contains("predictor"), "the sizes show no trend");
}

#[test]
fn a_whole_process_is_marked_wherever_its_times_stand() {
    let mut results = timed([(1.0, 2.0), (30.0, 10.0)]);
    assert!(!said(&results).contains("whole process"));
    for name in ["lp0", "lp1"] {
        let mut run = solved(name, "mine", 0.05);
        run.mark_whole_process();
        results.runs.push(run);
    }
    results.environment.set_start_up("mine", 0.004);
    assert_has(&said(&results), "Its start-up, measured on a tiny LP, is 4.00 ms");
    let report = Report::of(&results);
    for file in ["table.md", "profile.svg", "size.svg"] {
        assert_has(&report.text(file), "mine (whole process)");
    }
    let mine = report.csv("solvers.csv").into_iter().find(|row| row["solver"] == "mine").unwrap();
    assert_eq!((&*mine["timed"], &*mine["start_up_seconds"]), ("whole process", "0.004"));
    let pair = &report.csv("pairs.csv")[1];
    assert_eq!((&*pair["a_timed"], &*pair["b_timed"]), ("solve alone", "whole process"));
}
