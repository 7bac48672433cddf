//! What `glpsol -w` writes: a status line, then rows and columns by number.

use anyhow::{Context, Result, bail, ensure};

use super::draft::{Draft, Part};
use super::fields::{each_line, number};
use crate::TOLERANCE;

pub(super) const FORM: &str = "GLPK";
/// The status of a file without a claim, as all are in which the presolver met no optimum.
pub(super) const UNDEFINED: &str = "undefined";

pub(super) fn is_status_line(line: &str) -> bool {
    let mut words = line.split_whitespace();
    words.next() == Some("s") && matches!(words.next(), Some("bas" | "ipt" | "mip"))
}

pub(super) fn read(draft: &mut Draft<'_>, text: &str) -> Result<()> {
    let mut takes_duals = false;
    each_line(text, |line| {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["c" | "e", ..] => {}
            ["s", kind, rows, columns, ref statuses @ .., objective] => {
                let expected = draft.columns.len();
                ensure!(columns.parse() == Ok(expected), "the model has {expected} columns");
                draft.set_status(match statuses {
                    ["f", "f"] | ["o"] => "optimal",
                    ["n", _] => "infeasible",
                    ["f", "n"] => "unbounded",
                    _ => UNDEFINED,
                });
                draft.objective = Some(number(objective)?);
                let has_our_rows = rows.parse() == Ok(draft.rows.len());
                takes_duals = has_our_rows && kind != "mip";
                if !has_our_rows {
                    let note = "the duals are left out: the file's rows differ in number, and have no names";
                    draft.notes.push(note.to_owned());
                }
            }
            ["i", _, ..] if !takes_duals => {}
            ["i", row, .., dual] => draft.set_at(Part::Duals, index(row)?, number(dual)?)?,
            ["j", column, value] | ["j", column, .., value, _] => {
                draft.set_at(Part::Values, index(column)?, number(value)?)?;
            }
            _ => bail!("this line is not part of GLPK's form"),
        }
        Ok(())
    })?;
    mend_sign_of_constant(draft);
    Ok(())
}

/// GLPK takes the objective's right-hand side in MPS for the constant, and we for its negative. The
/// stated objective is put in our terms if that, and nothing else, sets it apart from the values'.
fn mend_sign_of_constant(draft: &mut Draft<'_>) {
    let Some((stated, x)) = draft.objective.zip(draft.values()) else { return };
    let (at_x, constant) = (draft.lp.objective(&x), draft.lp.constant());
    let agrees = |objective: f64| (objective - at_x).abs() <= TOLERANCE * at_x.abs().max(1.0);
    let ours = stated + 2.0 * constant;
    if !agrees(stated) && agrees(ours) {
        draft.objective = Some(ours);
        draft.notes.push(format!(
            "the file's objective is {stated} and not {ours}, since GLPK gives the constant of an \
             MPS file the other sign"
        ));
    }
}

fn index(ordinal: &str) -> Result<usize> {
    let index = ordinal.parse().ok().and_then(|ordinal: usize| ordinal.checked_sub(1));
    index.context("expected the number of a row or column, from 1")
}
