use lpbench_results::Results;

use crate::{assert_has, results, sample, solved};

fn said(results: &Results) -> String {
    results.settings.notices.join(" ")
}

#[test]
fn shards_join_into_the_whole() {
    let (mut first, mut second) = (sample(), sample());
    second.instances = first.instances.split_off(1);
    second.runs = first.runs.split_off(2);
    assert_eq!(Results::merge([first, second]).unwrap(), sample());
}

#[test]
fn a_file_given_twice_counts_once() {
    let merged = Results::merge([sample(), sample()]).unwrap();
    assert_eq!(merged.runs, sample().runs);
    assert_has(&said(&merged), "count once (4 in all)");
}

#[test]
fn a_second_measurement_is_a_further_repeat() {
    let part = |seconds| results(vec![solved("a", "simplex", seconds)]);
    let merged = Results::merge([part(0.2), part(0.1), part(0.1)]).unwrap();
    let repeats: Vec<_> = merged.runs.iter().map(|run| (run.repeat, run.seconds)).collect();
    assert_eq!(repeats, [(0, 0.2), (1, 0.1)]);
    assert_eq!(merged.settings.repeats, 2);
    assert_has(&said(&merged), "further repeats (1 in all)");
}

#[test]
fn unlike_machines_and_limits_are_not_pooled_silently() {
    let mut other = sample();
    other.environment.cpu = "Other CPU".into();
    other.environment.versions.insert("ipm".into(), "0.2.0".into());
    other.settings.time_limit = Some(90.0);
    let merged = Results::merge([sample(), other.clone()]).unwrap();
    assert_eq!(merged.environment.merged, [other.environment]);
    assert_eq!(merged.settings.time_limit, Some(90.0));
    let summary = said(&merged);
    assert_has(&summary, "machine (Example CPU, 2 cores against Other CPU, 2 cores)");
    assert_has(&summary, "time limit (60 s against 90 s)");
    assert_has(&summary, "the version of ipm (0.1.0 against 0.2.0)");
}

#[test]
fn different_files_under_one_name_are_refused() {
    let mut other = sample();
    other.instances[0].sha256 = Some("cc".into());
    assert_has(&Results::merge([sample(), other]).unwrap_err().to_string(), "\"diet\"");
    assert!(Results::merge([]).is_err());
}

#[test]
fn a_file_that_one_part_could_read_is_readable() {
    let merged = Results::merge([sample(), results(vec![solved("torn", "simplex", 0.1)])]).unwrap();
    assert_eq!((&merged.instances[2].error, merged.instances[2].nonzeros), (&None, 10));
}

#[test]
fn a_solver_that_never_met_an_instance_is_a_gap_until_it_has() {
    let part = |instance, solver: &str| {
        let mut part = results(vec![solved(instance, solver, 0.1)]);
        part.settings.solvers = vec![solver.to_owned()];
        part
    };
    let merged = Results::merge([part("a", "simplex"), part("b", "ipm")]).unwrap();
    assert_has(&said(&merged), "no run of ipm on a, simplex on b.");
    let filled = Results::merge([merged, part("a", "ipm"), part("b", "simplex")]).unwrap();
    assert!(filled.settings.notices.is_empty(), "{:?}", filled.settings.notices);
}
