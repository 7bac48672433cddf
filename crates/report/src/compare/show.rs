//! A comparison for the terminal, a pull request, a browser and a program.

use std::path::Path;

use lpbench_results::compare::Case;
use lpbench_results::{Error, write_atomically};

use super::comparison::Comparison;
use super::output::{Part, to_markdown, to_terminal, write_json};
use super::{plot, tables, words};
use crate::order;
use crate::page::{Block, Page, Section};
use crate::table::Table;

/// The most instances that a summary lists.
const MOST_LISTED: usize = 10;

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
        let mut cases: Vec<_> = self.cases().collect();
        order::sort(&mut cases, &|case| -case.time.map_or(1.0, |time| time.ratio));
        order::sort(&mut cases, &|case| f64::from(case.change as u8));
        cases
    }

    fn notable(&self) -> Vec<&Case> {
        let has_moved = |case: &&Case| words::has_moved(case.change);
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
