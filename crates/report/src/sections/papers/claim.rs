//! A paper's claims, and whether they hold here.

use crate::page::Block;
use crate::table::{Cell, Column, Table, Tone};
use crate::text;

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
    pub fn new(statement: &str, test: &str, printed: &str, found: Option<(String, bool)>) -> Self {
        Claim { statement: statement.into(), test: test.into(), printed: printed.into(), found }
    }

    fn holds(&self) -> Option<bool> {
        self.found.as_ref().map(|(_, holds)| *holds)
    }

    fn label(&self) -> &'static str {
        self.holds().map_or("not tested", |holds| if holds { "holds" } else { "does not hold" })
    }
}

/// A line for each claim and one for them all.
pub fn lines(claims: &[Claim]) -> Vec<String> {
    let line = |claim: &Claim| match &claim.found {
        Some((found, _)) => format!("[{}] {}: {found}.", claim.label(), claim.statement),
        None => format!("[{}] {}.", claim.label(), claim.statement),
    };
    claims.iter().map(line).chain(tally(claims)).collect()
}

pub fn tally(claims: &[Claim]) -> Option<String> {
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

pub fn blocks(claims: &[Claim]) -> Vec<Block> {
    if claims.is_empty() {
        return Vec::new();
    }
    let prose = |text: &str| Cell::text(text).tone(Tone::Prose);
    let label = |claim: &Claim| {
        let tone = |holds| if holds { Tone::Best } else { Tone::Failure };
        Cell::text(claim.label()).tone(claim.holds().map_or(Tone::Aside, tone))
    };
    let found = |claim: &Claim| claim.found.as_ref().map_or(Cell::blank(), |found| prose(&found.0));
    let mut table = Table::default();
    table.push(Column::text("Claim"), claims.iter().map(|claim| prose(&claim.statement)));
    table.push(Column::text("Verdict"), claims.iter().map(label));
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
