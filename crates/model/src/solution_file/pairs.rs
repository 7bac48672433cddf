//! Lines of a name and a value, as Gurobi, SCIP, MIPLIB, scripts and people write them.

use anyhow::{Result, ensure};

use super::draft::{Draft, Part};
use super::fields::{each_line, number};
use crate::names::Names;

const SEPARATORS: [char; 6] = [' ', '\t', '=', ':', ';', ','];
const NO_SOLUTION: &str = "no solution available";

pub(super) fn read_values(draft: &mut Draft<'_>, text: &str) -> Result<()> {
    read(draft, Part::Values, text)
}

pub(super) fn read_duals(draft: &mut Draft<'_>, text: &str) -> Result<()> {
    draft.forget(Part::Duals);
    read(draft, Part::Duals, text)
}

/// A column's value, or the objective's.
pub(super) fn take(draft: &mut Draft<'_>, name: &str, value: &str) -> Result<()> {
    if draft.columns.find(name).is_none() && is_objective(draft, name) {
        draft.objective = Some(number(value)?);
        return Ok(());
    }
    draft.set(Part::Values, name, number(value)?)
}

fn is_objective(draft: &Draft<'_>, name: &str) -> bool {
    !name.is_empty() && name == draft.objective_name
        || matches!(words_of(name).as_str(), "objective" | "objective value" | "obj")
}

fn is_outcome_without_values(word: &str) -> bool {
    ["infeasible", "unbounded"].iter().any(|status| word.eq_ignore_ascii_case(status))
}

fn read(draft: &mut Draft<'_>, part: Part, text: &str) -> Result<()> {
    let mut unnamed = Vec::new();
    let (mut is_first, mut has_no_values) = (true, false);
    each_line(text, |line| {
        // SCIP adds each column's cost.
        let line = line.split_once("(obj:").map_or(line, |(entry, _)| entry.trim_end());
        let line = line.trim_end_matches([',', ';']);
        let (name, value) = split(draft.names(part), line);
        let label = words_of(name);
        if draft.names(part).find(name).is_some() {
            draft.set(part, name, number(value)?)?;
        } else if part == Part::Values && is_objective(draft, name) {
            draft.objective = Some(number(value)?);
        } else if label == "status" {
            draft.set_status(value);
        } else if label.starts_with("solution status") {
            let status = line.split_once(':').unwrap_or_default().1;
            draft.set_status(status.trim_end_matches(" solution found"));
        } else if line.eq_ignore_ascii_case(NO_SOLUTION) {
            // SCIP writes this below its status, or alone.
            if !draft.has_status() {
                draft.set_status(line);
            }
            has_no_values = true;
        } else if is_outcome_without_values(line) && draft.names(part).find(line).is_none() {
            draft.set_status(line);
        } else if line.is_empty() || line.starts_with('#') {
            return Ok(());
        } else if name.is_empty() {
            let is_a_name = number(value).is_err() && draft.names(part).find(value).is_some();
            ensure!(!is_a_name, "the value is missing");
            unnamed.push(number(value)?);
        } else if !is_first || value.contains(char::is_numeric) {
            // Not a header, so this fails, with the nearest name.
            draft.set(part, name, number(value)?)?;
        }
        is_first = false;
        Ok(())
    })?;
    if !unnamed.is_empty() {
        ensure!(!draft.has(part), "some numbers have a name and some have none");
        return draft.set_all(part, &unnamed);
    }
    if part == Part::Values && !draft.has(part) && (has_no_values || draft.claims_no_optimum()) {
        return Ok(());
    }
    // Where zeros are left out, an objective may be all that there is.
    ensure!(draft.has(part) || draft.objective.is_some(), "there is no name with a value");
    draft.open(part);
    Ok(())
}

/// A line's name and value. A name may hold separators itself, so the model's names decide.
fn split<'a>(names: &Names<'_>, line: &'a str) -> (&'a str, &'a str) {
    let cut = |at: usize| {
        let name = line[..at].trim_end();
        let name =
            if names.find(name).is_some() { name } else { name.trim_end_matches(SEPARATORS) };
        (unquoted(name), unquoted(line[at + 1..].trim()))
    };
    // Looking a few separators back lets `x 1,5` fail on its number, and not on the name `x 1`.
    let mut cuts = line.rmatch_indices(SEPARATORS).take(4).map(|(at, _)| cut(at)).peekable();
    let last = cuts.peek().copied().unwrap_or(("", line));
    cuts.find(|(name, _)| names.find(name).is_some()).unwrap_or(last)
}

fn unquoted(field: &str) -> &str {
    field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(field)
}

/// In lower case and without the marks around words, so `# Objective value` and `=obj` compare.
fn words_of(label: &str) -> String {
    let words =
        label.split(|c| c == '#' || SEPARATORS.contains(&c)).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ").to_lowercase()
}
