//! What `lp_solve` prints: a sentence if there is no optimum, and else tables under their titles.

use anyhow::Result;

use super::draft::{Draft, Part};
use super::fields::{each_line, last_word, number};

const OBJECTIVE: &str = "Value of objective function:";
/// Stands before `infeasible` or `unbounded`.
const VERDICT: &str = "This problem is ";
/// lp_solve gives an empty column that improves the objective this value, and calls that optimal.
const INFINITY: f64 = 1e30;

pub(super) fn is_its_line(line: &str) -> bool {
    line.starts_with(OBJECTIVE) || line.starts_with(VERDICT)
}

pub(super) fn read(draft: &mut Draft<'_>, text: &str) -> Result<()> {
    draft.is_rounded = true;
    // The vector that the current table gives, and how many more of its lines may belong to it.
    let mut table = None;
    each_line(text, |line| {
        if let Some(status) = line.strip_prefix(VERDICT) {
            draft.set_status(status);
        } else if let Some(objective) = line.strip_prefix(OBJECTIVE) {
            draft.objective = Some(number(objective)?);
        } else if line.starts_with("Actual values of the variables") {
            table = Some((Part::Values, draft.open(Part::Values).len()));
        } else if line.starts_with("Dual value") {
            // The columns' reduced costs follow the rows without a title.
            table = Some((Part::Duals, draft.rows.len()));
        } else if line.starts_with("Actual values of") || line.ends_with(':') {
            table = None;
        } else if let Some((part, left @ 1..)) = &mut table {
            *left -= 1;
            let entry = if *part == Part::Duals { last_word(last_word(line).0).0 } else { line };
            let (name, value) = last_word(entry);
            let value = number(value)?;
            if *part == Part::Values && value.abs() >= INFINITY {
                draft.set_status("unbounded");
            }
            draft.set(*part, name, value)?;
        }
        Ok(())
    })
}
