//! The forms that comparisons and histories share: a short summary, and JSON.

use std::path::Path;

use lpbench_results::{Error, write_atomically};
use serde::Serialize;

use crate::table::{Table, markdown_text};
use crate::text;

/// A piece of a short summary.
pub enum Part {
    Headline(String),
    Table(Table),
    Lines(Vec<String>),
}

pub fn to_terminal(parts: &[Part]) -> String {
    join(parts, ["", ""], text::paragraph, Table::to_terminal)
}

pub fn to_markdown(parts: &[Part]) -> String {
    join(parts, ["### ", "- "], |line| markdown_text(&text::plain(line)) + "\n", Table::to_markdown)
}

fn join(
    parts: &[Part],
    [heading, bullet]: [&str; 2],
    show_line: fn(&str) -> String,
    show_table: fn(&Table) -> String,
) -> String {
    let show = |part: &Part| match part {
        Part::Headline(line) => heading.to_owned() + &show_line(line),
        Part::Table(table) if table.row_count() == 0 => String::new(),
        Part::Table(table) => show_table(table),
        Part::Lines(lines) => {
            lines.iter().map(|line| bullet.to_owned() + &show_line(line)).collect()
        }
    };
    parts.iter().map(show).filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
}

pub fn write_json(value: &impl Serialize, folder: &Path, file: &str) -> Result<(), Error> {
    let json = serde_json::to_string_pretty(value).map_err(|cause| Error::render(file, cause))?;
    write_atomically(&folder.join(file), (json + "\n").as_bytes())
}
