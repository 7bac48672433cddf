//! The cells in which our solves stand beside a paper's figures.

use lpbench_results::Run;
use lpbench_results::study::Outcome;

use crate::table::{Cell, Tone};
use crate::text;

/// A figure of a solve, or how it failed.
pub fn solve_cell(outcome: Option<Outcome>, figure: impl Fn(&Run) -> Cell) -> Cell {
    match outcome {
        Some(outcome) if outcome.run.is_solved() => figure(outcome.run),
        Some(outcome) => Cell::text(&outcome.status().replace('_', " ")).tone(Tone::Failure),
        None => Cell::blank(),
    }
}

pub fn milliseconds(run: &Run) -> Cell {
    Cell::number(Some(1e3 * run.seconds), |time| text::fixed(time, 2))
}
