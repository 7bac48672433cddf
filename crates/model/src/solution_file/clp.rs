//! The solution files of CLP and CBC: a status, then lines of `index name value dual`.

use anyhow::{Context, Result, ensure};

use super::draft::{Draft, Part};
use super::fields::{each_line, first_word, last_word, number};

/// Stands between the status and the objective.
pub(super) const MARK: &str = " - objective value";

pub(super) fn read(draft: &mut Draft<'_>, text: &str) -> Result<()> {
    draft.is_rounded = true;
    draft.open(Part::Values);
    // Rows, if there are any, come first, and nothing but the index starting again marks their end.
    let indices: Vec<_> = text.lines().filter_map(|line| split_index(line.trim())).collect();
    let rows = indices.windows(2).position(|pair| pair[1].0 <= pair[0].0).map(|last| last + 1);

    let mut entries = 0;
    each_line(text, |line| {
        if let Some((status, objective)) = line.split_once(MARK) {
            draft.set_status(status);
            draft.objective = Some(number(objective.trim())?);
            return Ok(());
        }
        let (_, rest) = split_index(line).context("expected an index, a name and two numbers")?;
        let (rest, dual) = last_word(rest);
        let (name, value) = last_word(rest);
        ensure!(!name.is_empty(), "expected an index, a name and two numbers");
        let is_only_a_row =
            || draft.columns.find(name).is_none() && draft.rows.find(name).is_some();
        let is_row = rows.map_or_else(is_only_a_row, |rows| entries < rows);
        entries += 1;
        if is_row {
            draft.set(Part::Duals, name, number(dual)?)
        } else {
            draft.set(Part::Values, name, number(value)?)
        }
    })
}

/// `**` marks a value that is out of bounds.
fn split_index(line: &str) -> Option<(usize, &str)> {
    let (index, rest) = first_word(line.trim_start_matches('*').trim_start());
    Some((index.parse().ok()?, rest))
}
