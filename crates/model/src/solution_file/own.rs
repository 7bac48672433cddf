//! Our own forms, text and CSV. Both hold the same records: a kind, a name and two numbers.

use std::borrow::Cow;
use std::fmt::Write;

use anyhow::{Result, bail};
use lpbench_console::text::{exact, quoted};

use super::draft::{Draft, Part};
use super::fields::{each_line, first_word, last_word, number};
use crate::{Evidence, Model, Solution, Status};

const TITLE: &str = "# lpbench solution";
const CSV_HEADER: [&str; 4] = ["kind", "name", "value", "dual"];
/// Stands for an absent number in the text form.
const ABSENT: &str = "-";
/// Longer names do not widen the other lines.
const WIDEST_NAME: usize = 40;

/// What a file says before its vectors.
pub struct Heading<'a> {
    pub status: Status,
    pub verified: bool,
    pub evidence: Evidence,
    pub note: Option<&'a str>,
    pub objective: Option<f64>,
    /// A fraction, `p/q`.
    pub exact_objective: Option<&'a str>,
}

/// The records of one kind. An absent vector is empty.
struct Section<'a> {
    kind: &'static str,
    titles: [&'static str; 2],
    names: &'a [String],
    values: Cow<'a, [f64]>,
    duals: Cow<'a, [f64]>,
}

impl Section<'_> {
    fn records(&self) -> impl Iterator<Item = (&str, [Option<String>; 2])> {
        self.names.iter().enumerate().map(|(k, name)| {
            (name.as_str(), [&self.values, &self.duals].map(|all| all.get(k).copied().map(exact)))
        })
    }
}

fn sections<'a>(model: &'a Model, solution: &'a Solution) -> Vec<Section<'a>> {
    let Model { lp, row_names, column_names, .. } = model;
    let Solution { x, y, ray, .. } = solution;
    let columns = Section {
        kind: "column",
        titles: ["value", "reduced cost"],
        names: column_names,
        values: x.into(),
        duals: lp.reduced_costs(y).unwrap_or_default().into(),
    };
    let rows = Section {
        kind: "row",
        titles: ["activity", "dual"],
        names: row_names,
        values: lp.activities(x).unwrap_or_default().into(),
        duals: y.into(),
    };
    let ray = Section {
        kind: "ray",
        titles: ["entry", ""],
        names: if solution.status == Status::Infeasible { row_names } else { column_names },
        values: ray.into(),
        duals: Cow::default(),
    };
    let is_given = |section: &Section<'_>| !section.values.is_empty() || !section.duals.is_empty();
    [columns, rows, ray].into_iter().filter(is_given).collect()
}

/// Our text form, with a line for each column, row and entry of a ray.
pub fn as_text(model: &Model, heading: &Heading, solution: &Solution) -> Result<String> {
    let verdict = if heading.verified { "verified" } else { "not verified" };
    let mut text = format!("{TITLE}\n# {verdict}\n");
    let evidence = Some(heading.evidence.name());
    for (label, fact) in [
        ("evidence", evidence),
        ("note", heading.note),
        ("exact_objective", heading.exact_objective),
    ] {
        if let Some(fact) = fact {
            writeln!(text, "# {label} {fact}")?;
        }
    }
    writeln!(text, "status     {}", heading.status)?;
    if let Some(objective) = heading.objective {
        writeln!(text, "objective  {}", exact(objective))?;
    }
    for section in sections(model, solution) {
        let lengths = section.names.iter().map(|name| name.chars().count());
        let width = lengths.max().unwrap_or(0).clamp(4, WIDEST_NAME);
        let line = |kind: &str, name: &str, [value, dual]: [&str; 2]| {
            format!("{kind:<7} {name:<width$} {value:>24} {dual:>24}").trim_end().to_owned()
        };
        writeln!(text, "\n{}", line("#", "name", section.titles))?;
        let absent_dual = if section.kind == "ray" { "" } else { ABSENT };
        for (name, [value, dual]) in section.records() {
            let numbers =
                [value.as_deref().unwrap_or(ABSENT), dual.as_deref().unwrap_or(absent_dual)];
            writeln!(text, "{}", line(section.kind, name, numbers))?;
        }
    }
    Ok(text)
}

/// The same records as [`as_text`], for a spreadsheet.
pub fn as_csv(model: &Model, heading: &Heading, solution: &Solution) -> Result<String> {
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(CSV_HEADER)?;
    table.write_record(["status", heading.status.name(), "", ""])?;
    if let Some(objective) = heading.objective {
        table.write_record(["objective", &inert(&model.objective_name), &exact(objective), ""])?;
    }
    table.write_record(["evidence", heading.evidence.name(), "", ""])?;
    for section in sections(model, solution) {
        for (name, numbers) in section.records() {
            let [value, dual] = numbers.map(Option::unwrap_or_default);
            table.write_record([section.kind, &inert(name), &value, &dual])?;
        }
    }
    Ok(String::from_utf8(table.into_inner()?)?)
}

/// A leading apostrophe keeps a spreadsheet from running a name as a formula. A name that has one
/// already gets a second, so that reading can always take one off.
fn inert(name: &str) -> String {
    let is_active = name.trim_start().starts_with(['=', '+', '-', '@', '\'']);
    if is_active { format!("'{name}") } else { name.to_owned() }
}

/// Whether the text has our title, or opens with our records.
pub(super) fn is_text(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty()).peekable();
    let is_record =
        |line: &str| first_word(line).0 == "column" && line.split_whitespace().count() > 3;
    lines.peek() == Some(&TITLE)
        || lines.filter(|line| !line.starts_with('#')).take(3).any(is_record)
}

pub(super) fn read_text(draft: &mut Draft<'_>, text: &str) -> Result<()> {
    each_line(text, |line| match first_word(line) {
        _ if line.starts_with('#') => Ok(()),
        (kind @ "status", status) => take(draft, [kind, status, "", ""]),
        (kind @ ("objective" | "ray"), rest) => {
            let (name, value) = last_word(rest);
            take(draft, [kind, name, value, ""])
        }
        (kind, rest) => {
            let (rest, dual) = last_word(rest);
            let (name, value) = last_word(rest);
            take(draft, [kind, name, value, dual])
        }
    })
}

/// Activities, reduced costs and the evidence are left unread: the verifier finds its own.
pub(super) fn take(draft: &mut Draft<'_>, [kind, name, value, dual]: [&str; 4]) -> Result<()> {
    match (kind, value, dual) {
        ("status", ..) => draft.set_status(name),
        ("evidence", ..) => {}
        ("objective", ..) => draft.objective = Some(number(value)?),
        ("column" | "row", ..) if name.is_empty() => bail!("expected a name and two numbers"),
        ("column", "" | ABSENT, _) | ("row", _, "" | ABSENT) => {}
        ("column", ..) => draft.set(Part::Values, name, number(value)?)?,
        ("row", ..) => draft.set(Part::Duals, name, number(dual)?)?,
        ("ray", ..) => draft.set(Part::Ray, name, number(value)?)?,
        _ => bail!("expected status, objective, column, row or ray, not {}", quoted(kind)),
    }
    Ok(())
}
