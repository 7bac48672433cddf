//! HiGHS's solution files: the default style with its sparse variant, and the table of style 1.

use anyhow::{Result, bail, ensure};

use super::draft::{Draft, Part};
use super::fields::{each_line, first_word, last_word, number};

/// Lists of `name value` under `# Columns 3` and `# Rows 2`, within a primal and a dual section.
pub(super) fn read_raw(draft: &mut Draft<'_>, text: &str) -> Result<()> {
    let mut section = "";
    let mut list = List::default();
    each_line(without_ranging(text), |line| {
        if list.left > 0 {
            list.left -= 1;
            let entry = if list.is_sparse { last_word(line).0 } else { line };
            let (name, value) = last_word(entry);
            return list.part.map_or(Ok(()), |part| draft.set(part, name, number(value)?));
        }
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["Model", "status"] => section = "Status",
            ["#", title @ ("Primal" | "Dual" | "Basis"), ..] => section = title,
            ["#", side @ ("Columns" | "Rows"), count, ..] if section != "Basis" => {
                let part = match (section, side) {
                    ("Primal", "Columns") => Some(Part::Values),
                    ("Dual", "Rows") => Some(Part::Duals),
                    _ => None,
                };
                let count = number(count)?;
                list = List { part, left: count.abs() as usize, is_sparse: count < 0.0 };
                part.map(|part| draft.open(part));
            }
            _ if section == "Status" => draft.set_status(line),
            ["Objective", value] if section == "Primal" => draft.objective = Some(number(value)?),
            ["Feasible" | "Infeasible" | "None"] => {}
            _ => ensure!(section == "Basis", "this line is in no list of HiGHS's form"),
        }
        Ok(())
    })?;
    ensure!(list.left == 0, "the file ends within a list, so it may have been cut short");
    Ok(())
}

/// The option `ranging` appends tables that say nothing more of the solution.
fn without_ranging(text: &str) -> &str {
    text.find("\n# Ranging\n").map_or(text, |end| &text[..end])
}

#[derive(Default)]
struct List {
    /// `None` for activities and reduced costs, which the verifier computes itself.
    part: Option<Part>,
    left: usize,
    /// Whether each line ends in an index.
    is_sparse: bool,
}

/// Lines of `index [status] lower upper [primal] [dual] [type] name` under `Columns` and `Rows`.
pub(super) fn read_table(draft: &mut Draft<'_>, text: &str) -> Result<()> {
    draft.is_rounded = true;
    // The vector that the current table gives, and its place among a line's numbers.
    let mut wanted = (Part::Values, 2);
    each_line(without_ranging(text), |line| {
        match first_word(line) {
            ("Columns", "") | ("Index", _) => {}
            ("Rows", "") => wanted = (Part::Duals, 3),
            ("Model", _) => draft.set_status(line.split_once(':').unwrap_or_default().1),
            ("Objective", _) if !draft.has(Part::Values) => {}
            ("Objective", rest) => draft.objective = Some(number(last_word(rest).1)?),
            (index, rest) if index.parse::<usize>().is_ok() => {
                let (fields, name) = last_word(rest);
                let is_word = |field: &&str| field.starts_with(|c: char| c.is_ascii_uppercase());
                let mut numbers = fields.split_whitespace().filter(|field| !is_word(field));
                if let Some(value) = numbers.nth(wanted.1) {
                    draft.set(wanted.0, name, number(value)?)?;
                }
            }
            _ => bail!("this line is not part of HiGHS's table"),
        }
        Ok(())
    })
}
