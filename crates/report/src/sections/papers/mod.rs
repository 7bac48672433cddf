//! The sections that set a run beside a paper. Each verdict is computed from the results.

mod book;
mod convergence;
mod geometry;
mod orders;
mod paths;
mod power_series;

use crate::page::{Block, Page, Section};
use crate::study::{Outcome, Study};
use crate::table::{Cell, Column, Table, Tone};
use crate::{Papers, Run, text};

/// Something that a paper says, put to a test.
pub struct Claim {
    statement: String,
    /// What the figures must show for the claim to hold.
    test: String,
    /// The figure that the paper gives, or that its tables imply.
    printed: String,
    /// Our figure, and whether it passes. `None` if the results lack the runs.
    found: Option<(String, bool)>,
}

impl Claim {
    fn new(statement: &str, test: &str, printed: &str, found: Option<(String, bool)>) -> Self {
        Claim { statement: statement.into(), test: test.into(), printed: printed.into(), found }
    }

    fn holds(&self) -> Option<bool> {
        self.found.as_ref().map(|(_, holds)| *holds)
    }

    fn verdict(&self) -> &'static str {
        self.holds().map_or("not tested", |holds| if holds { "holds" } else { "does not hold" })
    }
}

/// Puts the papers' sections, if the results have any, before those of the standard page.
pub fn add_to(page: &mut Page, study: &Study) {
    let claims = claims(study);
    let mut sections = vec![Section { title: "Claims", blocks: claim_blocks(&claims) }];
    sections.extend(book::sections(study));
    sections.extend(power_series::sections(study));
    sections.extend(paths::sections(study));
    sections.push(Section { title: "Convergence", blocks: convergence::blocks(study) });
    page.sections.splice(0..0, sections);
    page.finding.splice(0..0, tally(&claims));
    if let Some(subject) = subject(&study.results.papers) {
        page.title = format!("{subject}: {}", page.title);
    }
}

/// The one paper that the results are set beside, if there is just one.
fn subject(papers: &Papers) -> Option<&'static str> {
    match (papers.book, papers.power_series.is_some(), papers.example.is_some()) {
        (true, false, false) => Some("Vanderbei's Table 22.1"),
        (false, true, false) => Some("The power series of Karmarkar et al."),
        (false, false, true) => Some("Paths through Fourer's example"),
        _ => None,
    }
}

/// A line for each claim and one for them all, for a terminal.
pub fn summary(study: &Study) -> Vec<String> {
    let claims = claims(study);
    let line = |claim: &Claim| match &claim.found {
        Some((found, _)) => format!("[{}] {}: {found}.", claim.verdict(), claim.statement),
        None => format!("[{}] {}.", claim.verdict(), claim.statement),
    };
    claims.iter().map(line).chain(tally(&claims)).collect()
}

fn claims(study: &Study) -> Vec<Claim> {
    [book::claims, power_series::claims, paths::claims].iter().flat_map(|of| of(study)).collect()
}

fn tally(claims: &[Claim]) -> Option<String> {
    let count = |holds| claims.iter().filter(|claim| claim.holds() == holds).count();
    let (held, failed, untested) = (count(Some(true)), count(Some(false)), count(None));
    let mut sentence = format!(
        "Of {} tested here, {held} {} and {failed} {} not.",
        text::counted(held + failed, "published claim"),
        if held == 1 { "holds" } else { "hold" },
        if failed == 1 { "does" } else { "do" },
    );
    if untested > 0 {
        sentence += &format!(" This run lacks the solves to test {untested} more.");
    }
    (!claims.is_empty()).then_some(sentence)
}

fn claim_blocks(claims: &[Claim]) -> Vec<Block> {
    if claims.is_empty() {
        return Vec::new();
    }
    let prose = |text: &str| Cell::text(text).tone(Tone::Prose);
    let verdict = |claim: &Claim| {
        let tone = |holds| if holds { Tone::Best } else { Tone::Failure };
        Cell::text(claim.verdict()).tone(claim.holds().map_or(Tone::Aside, tone))
    };
    let found = |claim: &Claim| claim.found.as_ref().map_or(Cell::blank(), |found| prose(&found.0));
    let mut table = Table::default();
    table.push(Column::text("Claim"), claims.iter().map(|claim| prose(&claim.statement)));
    table.push(Column::text("Verdict"), claims.iter().map(verdict));
    table.push(Column::text("This run"), claims.iter().map(found));
    table.push(Column::text("The paper"), claims.iter().map(|claim| prose(&claim.printed)));
    table.push(Column::text("Test"), claims.iter().map(|claim| prose(&claim.test)));
    vec![
        Block::Paragraph(
            "Where a paper speaks loosely, the last column gives the reading that decides the \
             verdict. Only verified answers count."
                .to_owned(),
        ),
        Block::Export { stem: "claims", table, data: None },
    ]
}

/// The position of the solver with exactly this specification.
fn solver(study: &Study, name: &str) -> Option<usize> {
    study.solvers.iter().position(|solver| *solver == name)
}

/// A figure of a solve, or how it failed.
fn solve_cell(outcome: Option<Outcome>, figure: impl Fn(&Run) -> Cell) -> Cell {
    match outcome {
        Some(outcome) if outcome.run.is_solved() => figure(outcome.run),
        Some(outcome) => Cell::text(&outcome.status().replace('_', " ")).tone(Tone::Failure),
        None => Cell::blank(),
    }
}

fn milliseconds(run: &Run) -> Cell {
    Cell::number(Some(1e3 * run.seconds), |time| text::fixed(time, 2))
}
