//! A line for each solver: solved counts, wins, totals and means.

use lpbench_results::score::{Score, Times};
use lpbench_results::stats::SHIFT;
use lpbench_results::study::{Outcome, Study};

use super::whole_process;
use crate::page::Block;
use crate::table::{Cell, Column, Table, Tone};
use crate::text::{self, count};
use crate::thresholds::ACCURATE;

pub fn blocks(study: &Study) -> Vec<Block> {
    if study.outcomes().next().is_none() {
        return Vec::new();
    }
    let mut scores = Score::ranking(study);
    let mut legend = rules(study);
    if scores.len() >= 3 {
        scores.push(Score::virtual_best(study));
        legend += " The virtual best takes the fastest solver on each instance.";
    }
    let mut table = times(study, &scores);
    push_details(&mut table, study, &scores);
    vec![Block::Export { stem: "solvers", table, data: None }, Block::Paragraph(legend)]
}

/// How times and failures are counted.
pub fn rules(study: &Study) -> String {
    let mut rules = format!("The geometric mean is shifted by {}.", text::round_duration(SHIFT));
    if study.failures().next().is_some() {
        rules += &format!(" A failure costs {}.", penalty(study));
    }
    rules
}

pub fn penalty(study: &Study) -> String {
    match study.results.settings.time_limit {
        Some(_) => format!("the time limit, {}", text::round_duration(study.penalty)),
        None => format!(
            "as much as the longest run, {}, as there was no time limit",
            text::duration(study.penalty)
        ),
    }
}

/// The counts and times.
pub fn times(study: &Study, scores: &[Score]) -> Table {
    let mut table = Table::default();
    let name = |score: &Score| Cell::text(score.name).tone_if(score.solver.is_none(), Tone::Aside);
    table.push(Column::text("Solver"), scores.iter().map(name));
    table.push(Column::number("Ran"), scores.iter().map(|score| Cell::count(score.ran)));
    let solved =
        |score: &Score| Cell::count(score.solved).tone_if(score.solved < score.ran, Tone::Failure);
    table.push(Column::number("Solved"), scores.iter().map(solved));
    if scores.len() > 1 {
        let wins = |score: &Score| score.solver.map_or(Cell::blank(), |_| Cell::count(score.wins));
        table.push(Column::number("Wins"), scores.iter().map(wins));
        let ties = |score: &Score| score.solver.map_or(Cell::blank(), |_| Cell::count(score.ties));
        table.push(Column::number("Ties"), scores.iter().map(ties));
    }

    let (all, solved) = (scores[0].all.count(), scores[0].solved_by_all.count());
    push_times(
        &mut table,
        scores,
        &format!("On {}", text::counted(all, "instance")),
        "",
        |score| &score.all,
    );
    if solved < all {
        let group = format!(
            "On the {} solved{}",
            count(solved),
            if scores.len() > 1 { " by all" } else { "" }
        );
        push_times(&mut table, scores, &group, "solved_by_all_", |score| &score.solved_by_all);
    }
    let clock = |score: &Score| score.solver.and_then(|solver| whole_process::clock(study, solver));
    let clocks = scores.iter().map(|score| clock(score).map_or(Cell::blank(), Cell::text));
    table.push_unless_blank(Column::text("Timed"), clocks);
    let start_up = |score: &Score| whole_process::start_up(study, score.solver?);
    let start_ups = scores.iter().map(|score| Cell::number(start_up(score), text::duration));
    table.push_unless_blank(Column::number("Start-up").key("start_up_seconds"), start_ups);
    table
}

fn push_times<'a>(
    table: &mut Table,
    scores: &'a [Score],
    group: &str,
    prefix: &str,
    times: impl Fn(&'a Score) -> &'a Times,
) {
    let real = || scores.iter().filter(|score| score.solver.is_some() && score.solved > 0);
    let least = |statistic: fn(&Times) -> Option<f64>| {
        real().filter_map(|score| statistic(times(score))).reduce(f64::min)
    };
    let column = |name, key| Column::number(name).under(group).key(&format!("{prefix}{key}"));
    let mut push = |name, key, statistic: fn(&Times) -> Option<f64>| {
        let best = least(statistic).filter(|_| scores.len() > 1);
        let cell = |score: &'a Score| {
            let value = statistic(times(score));
            Cell::number(value, text::duration)
                .tone_if(value == best, Tone::Best)
                .tone_if(score.solver.is_none(), Tone::Aside)
        };
        table.push_unless_blank(column(name, key), scores.iter().map(cell));
    };
    push("Total", "total_seconds", Times::total);
    push("Shifted geomean", "shifted_geometric_mean_seconds", Times::shifted_mean);

    if let Some(best) = least(Times::shifted_mean).filter(|_| scores.len() > 1) {
        let cell = |score: &'a Score| {
            let relative = times(score).shifted_mean().map(|mean| mean / best);
            Cell::number(relative, text::decimal).tone_if(score.solver.is_none(), Tone::Aside)
        };
        table.push(column("Relative", "relative_shifted_geometric_mean"), scores.iter().map(cell));
    }
}

/// Iterations, accuracy and memory.
fn push_details(table: &mut Table, study: &Study, scores: &[Score]) {
    let mut push = |column: Column, cell: &dyn Fn(&[&Outcome]) -> Cell| {
        let cell = |score: &Score| {
            let outcomes = score.solver.into_iter().flat_map(|solver| study.outcomes_of(solver));
            let solved: Vec<&Outcome> =
                outcomes.filter(|outcome| outcome.run.is_solved()).collect();
            if solved.is_empty() { Cell::blank() } else { cell(&solved) }
        };
        table.push_unless_blank(column.under("Where solved"), scores.iter().map(cell));
    };
    push(Column::number("Iterations"), &|solved| {
        let iterations = solved.iter().map(|outcome| outcome.run.iterations as f64).sum();
        Cell::number(Some(iterations), |sum| text::fixed(sum, 0))
    });
    push(
        Column::number(&format!("Optimum to {ACCURATE:e}"))
            .key(&format!("optimum_to_{ACCURATE:e}")),
        &|solved| {
            let errors: Vec<f64> =
                solved.iter().filter_map(|outcome| outcome.run.objective_error).collect();
            let accurate = errors.iter().filter(|error| **error <= ACCURATE).count();
            let of_known =
                |accurate| format!("{} of {}", text::fixed(accurate, 0), count(errors.len()));
            Cell::number((!errors.is_empty()).then_some(accurate as f64), of_known)
        },
    );
    push(Column::number("Peak memory").key("peak_memory_bytes"), &|solved| {
        let peak = solved.iter().filter_map(|outcome| outcome.peak_memory).max();
        Cell::number(peak.map(|bytes| bytes as f64), text::memory)
    });
}
