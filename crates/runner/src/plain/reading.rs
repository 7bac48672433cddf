//! Turns what a plain program wrote into an answer.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Result, ensure};
use lpbench_console::text;
use lpbench_model::solution_file::{Draft, Stated};
use lpbench_model::{Model, ReadOptions, Status};

use super::handover::Handover;
use super::vertex;
use crate::protocol::Answer;

/// The answer in the file `solution`, and whether its form has few digits.
pub fn read(
    handover: &Handover<'_>,
    solution: &Path,
    most_bytes: u64,
    log: &str,
) -> Result<(Answer, bool)> {
    let mut stated = read_file(&handover.model, solution, most_bytes)?;
    let is_from_log = stated.take_status_from_log(log);
    let is_rounded = stated.is_rounded;
    let answer = match stated.claim() {
        Some(claim) => Answer {
            tentative: is_from_log && claim == Status::Unbounded,
            ..handover.take_back(claim, stated).into()
        },
        None => without_claim(&stated.status.unwrap_or_default()),
    };
    Ok((answer, is_rounded))
}

fn read_file(model: &Model, path: &Path, most_bytes: u64) -> Result<Stated> {
    ensure!(path.is_file(), "none was written");
    ensure!(path.metadata()?.len() <= most_bytes, "it is over {most_bytes} bytes long");
    if let Some(draft) = Draft::read_binary(model, path)? {
        return Ok(draft.finish());
    }
    let text = ReadOptions::default().read_text(File::open(path)?.take(most_bytes), "the file")?;
    if vertex::is_basis(&text) {
        return vertex::read(model, &text);
    }
    Ok(Draft::read(model, &text)?.finish())
}

fn without_claim(said: &str) -> Answer {
    let limits = [
        ("time", Status::TimeLimit),
        ("iteration", Status::IterationLimit),
        ("memory", Status::MemoryLimit),
    ];
    let limit = limits.into_iter().find(|(word, _)| said.contains(word));
    let status = limit.map_or(Status::NumericalError, |(_, status)| status);
    Answer::failure(status, format!("the solver's status is {}", text::quoted(said)))
}
