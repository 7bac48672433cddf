//! Every solve without a verified answer, and every file that could not be read, with the reason.

use lpbench_model::Status;
use lpbench_results::study::{Outcome, Study};

use crate::page::Block;
use crate::table::{Cell, Column, Table, Tone};
use crate::text;

/// A solver can flood its output. The whole reason stays in results.json.
const LONGEST_REASON: usize = 400;

pub fn blocks(study: &Study) -> Vec<Block> {
    let mut blocks = Vec::new();
    let failures: Vec<&Outcome> = study.failures().collect();
    if !failures.is_empty() {
        let mut table = Table::default();
        let mut push = |column, cell: fn(&Outcome) -> Cell| {
            table.push(column, failures.iter().map(|failure| cell(failure)))
        };
        push(Column::text("Instance"), |failure| Cell::text(&failure.run.instance));
        push(Column::text("Solver"), |failure| Cell::text(&failure.run.solver));
        push(Column::text("Status"), |failure| {
            Cell::text(&failure.status().replace('_', " ")).tone(Tone::Failure)
        });
        push(Column::number("After"), |failure| {
            Cell::number(Some(failure.run.seconds).filter(|seconds| *seconds > 0.0), text::duration)
        });
        push(Column::text("Reason"), |failure| Cell::text(&reason(failure)).tone(Tone::Prose));
        blocks.push(Block::Table(table));
    }

    blocks.extend(errors(study, false, ["Unreadable file", "Error"]));
    blocks.extend(errors(study, true, ["Left out", "Reason"]));
    blocks
}

fn errors(study: &Study, is_left_out: bool, [subject, cause]: [&str; 2]) -> Option<Block> {
    let rows = study.rows.iter().filter(|row| row.is_left_out() == is_left_out);
    let errors = Vec::from_iter(rows.filter_map(|row| Some((row.name, row.read_error()?))));
    let mut table = Table::default();
    table.push(Column::text(subject), errors.iter().map(|(name, _)| Cell::text(name)));
    let error = |(_, error): &(&str, &str)| {
        Cell::text(&text::shortened(error, LONGEST_REASON)).tone(Tone::Prose)
    };
    table.push(Column::text(cause), errors.iter().map(error));
    (!errors.is_empty()).then_some(Block::Table(table))
}

/// The run's own reason, or else what its status means.
pub fn reason(failure: &Outcome) -> String {
    let run = failure.run;
    let meaning = match run.status {
        Status::TimeLimit => "no answer within the time limit",
        Status::IterationLimit => "no answer within the iteration limit",
        Status::MemoryLimit => "no answer within the memory limit",
        Status::NumericalError => "the method broke down in floating point",
        Status::Unsupported => "the method does not take this kind of LP",
        Status::Crashed => "the solver's process ended without an answer",
        _ => "the verifier did not accept the answer",
    };
    let mut reason = text::shortened(run.reason.as_deref().unwrap_or(meaning), LONGEST_REASON);
    if failure.is_rejected() {
        reason = format!("claimed {}: {reason}", run.status);
    }
    if failure.failed_repeats < failure.repeats {
        reason += &format!(" (in {} of {} repeats)", failure.failed_repeats, failure.repeats);
    }
    reason
}
