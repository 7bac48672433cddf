//! A comparison for the terminal, a pull request, a browser and a program.

pub(super) mod plot;
mod tables;
pub(super) mod words;

use std::path::Path;

use serde::Serialize;

use super::{Case, Change, Comparison};
use crate::page::{Block, Page, Section};
use crate::table::{Table, markdown_text};
use crate::write_atomically;
use crate::{Error, text};

const WIDTH: usize = 100;
/// The most instances that a summary lists.
const MOST_LISTED: usize = 10;

/// A piece of a short summary.
pub(super) enum Part {
    Headline(String),
    Table(Table),
    Lines(Vec<String>),
}

pub(super) fn to_terminal(parts: &[Part]) -> String {
    let paragraph = |line: &String| text::wrapped(&text::plain(line), WIDTH) + "\n";
    let show = |part: &Part| match part {
        Part::Headline(line) => paragraph(line),
        Part::Table(table) if table.row_count() == 0 => String::new(),
        Part::Table(table) => table.to_terminal(),
        Part::Lines(lines) => lines.iter().map(paragraph).collect(),
    };
    parts.iter().map(show).filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
}

fn to_markdown(parts: &[Part]) -> String {
    let escaped = |line: &String| markdown_text(&text::plain(line));
    let show = |part: &Part| match part {
        Part::Headline(line) => format!("### {}\n", escaped(line)),
        Part::Table(table) if table.row_count() == 0 => String::new(),
        Part::Table(table) => table.to_markdown(),
        Part::Lines(lines) => lines.iter().map(|line| format!("- {}\n", escaped(line))).collect(),
    };
    parts.iter().map(show).filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
}

pub(super) fn write_json(value: &impl Serialize, folder: &Path, file: &str) -> Result<(), Error> {
    let json = serde_json::to_string_pretty(value).map_err(|cause| Error::render(file, cause))?;
    write_atomically(&folder.join(file), (json + "\n").as_bytes())
}

impl Comparison {
    /// The verdict in one sentence.
    pub fn headline(&self) -> String {
        words::headline(self)
    }

    /// A screenful of plain text. What matters most comes last, where it stays on the screen.
    pub fn summary(&self) -> String {
        to_terminal(&[
            Part::Lines(vec![self.title()]),
            Part::Table(tables::solvers(self)),
            Part::Table(tables::cases(&self.notable(), false, self.threshold)),
            Part::Lines(self.notes().iter().map(|note| format!("Warning: {note}")).collect()),
            Part::Lines(words::findings(self)),
            Part::Headline(self.headline()),
        ])
    }

    /// A short summary for a pull request.
    pub fn markdown(&self) -> String {
        to_markdown(&[
            Part::Headline(self.headline()),
            Part::Lines([vec![self.title()], words::findings(self)].concat()),
            Part::Table(tables::solvers(self)),
            Part::Table(tables::cases(&self.notable(), false, self.threshold)),
            Part::Lines(self.notes()),
        ])
    }

    /// Writes `comparison.json`, `summary.md`, and `index.html` with its plot and table.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let folder = folder.as_ref();
        write_json(self, folder, "comparison.json")?;
        write_atomically(&folder.join("summary.md"), self.markdown().as_bytes())?;
        self.page().write(folder)
    }

    fn title(&self) -> String {
        format!("{} against {}", self.head, self.base)
    }

    fn notes(&self) -> Vec<String> {
        let one_sided = [("base", &self.only_base), ("head", &self.only_head)]
            .into_iter()
            .flat_map(|(side, solves)| words::one_sided(side, solves));
        self.warnings.iter().cloned().chain(one_sided).collect()
    }

    /// Every case, the worst first.
    fn ranked(&self) -> Vec<&Case> {
        let ratio = |case: &Case| case.time.map_or(1.0, |time| time.ratio);
        let mut cases: Vec<_> = self.cases().collect();
        cases.sort_by(|a, b| a.change.cmp(&b.change).then(ratio(b).total_cmp(&ratio(a))));
        cases
    }

    fn notable(&self) -> Vec<&Case> {
        let has_moved = |case: &&Case| matches!(case.change, Change::Slower | Change::Faster);
        self.ranked().into_iter().filter(has_moved).take(MOST_LISTED).collect()
    }

    fn page(&self) -> Page {
        let overview =
            vec![Block::Table(tables::solvers(self)), Block::Figures(plot::ratios(self))];
        let instances = Block::Export {
            stem: "ratios",
            table: tables::cases(&self.ranked(), true, self.threshold),
            data: None,
        };
        let unless_empty =
            |table: Table| Vec::from_iter((table.row_count() > 0).then_some(Block::Table(table)));
        Page {
            title: self.title(),
            subtitle: "Every ratio is head over base, so above 1 is slower.".to_owned(),
            notices: self.notes(),
            finding: [vec![self.headline()], words::findings(self)].concat(),
            sections: vec![
                Section { title: "Lost answers", blocks: unless_empty(tables::losses(self)) },
                Section { title: "Solvers", blocks: overview },
                Section { title: "Phases", blocks: unless_empty(tables::phases(self)) },
                Section { title: "Instances", blocks: vec![instances] },
                Section { title: "On one side", blocks: unless_empty(tables::one_sided(self)) },
                Section { title: "Method", blocks: vec![Block::Facts(words::method(self))] },
            ],
        }
    }
}
