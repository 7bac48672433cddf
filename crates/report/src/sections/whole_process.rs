//! The mark on times that hold a whole process, wherever they stand beside others.

use lpbench_results::stats;
use lpbench_results::study::{Pair, Study};

use crate::text;

/// The solver's name, for a place that shows its times.
pub fn marked(study: &Study, solver: usize) -> String {
    let name = study.solvers[solver];
    if study.is_whole_process[solver] { format!("{name} (whole process)") } else { name.to_owned() }
}

pub fn marked_pair(study: &Study, pair: Pair) -> (String, String) {
    (marked(study, pair.first), marked(study, pair.second))
}

/// What the solver's times hold, if any solver's hold a whole process.
pub fn clock(study: &Study, solver: usize) -> Option<&'static str> {
    let clock = if study.is_whole_process[solver] { "whole process" } else { "solve alone" };
    study.is_whole_process.contains(&true).then_some(clock)
}

pub fn start_up(study: &Study, solver: usize) -> Option<f64> {
    let seconds = study.results.environment.start_up(study.solvers[solver]);
    seconds.filter(|_| study.is_whole_process[solver])
}

pub fn notices(study: &Study) -> impl Iterator<Item = String> {
    (0..study.solvers.len()).filter(|&solver| study.is_whole_process[solver]).map(|solver| {
        let mut notice = format!(
            "The times of {} are those of its whole process, with start-up, reading and writing.",
            study.solvers[solver]
        );
        let times = Vec::from_iter(study.rows.iter().filter_map(|row| row.seconds(solver)));
        notice += &match (start_up(study, solver), stats::median(&times)) {
            (Some(start_up), Some(median)) => format!(
                " Its start-up, measured on a tiny LP, is {}, beside a median time of {}.",
                text::duration(start_up),
                text::duration(median)
            ),
            (Some(start_up), None) => format!(" Its start-up is {}.", text::duration(start_up)),
            (None, _) => " Its start-up was not measured.".to_owned(),
        };
        if study.is_whole_process.contains(&false) {
            notice += " Unmarked times hold the solve alone.";
        }
        notice
    })
}
