//! A paper's claims, and whether they hold here.

use lpbench_results::interval::{Interval, LEVEL};
use lpbench_results::verdict::{Allowed, Verdict};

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
    /// `None` if the results lack the runs.
    found: Option<Found>,
    /// Whether it is tried on the tuned pair, of which the paper says nothing.
    is_tuned: bool,
}

/// A figure, how far it can be trusted, and what follows for a claim.
pub struct Found {
    pub figure: String,
    /// The interval, or the tolerance of a figure that is the same in every run.
    pub interval: String,
    pub verdict: Verdict,
}

impl Found {
    /// A figure of some LPs that stand for others of their kind. `show` writes an end.
    pub fn sampled(
        figure: String,
        interval: Option<Interval>,
        show: impl Fn(f64) -> String,
        allowed: Allowed,
    ) -> Self {
        let words = interval.map_or("no interval from one LP".to_owned(), |interval| {
            let (low, high) = (show(interval.low), show(interval.high));
            format!("{} interval {low} to {high}", text::percent(LEVEL))
        });
        Found { figure, interval: words, verdict: allowed.judge(interval) }
    }

    pub fn describe(&self) -> String {
        format!("{} ({})", self.figure, self.interval)
    }
}

impl Claim {
    pub fn new(statement: &str, test: &str, printed: Option<String>, found: Option<Found>) -> Self {
        let printed = printed.unwrap_or_else(|| "–".to_owned());
        Claim { statement: statement.into(), test: test.into(), printed, found, is_tuned: false }
    }

    pub fn of_tuned_pair(self) -> Self {
        let statement = format!("{}, with the tuned pair", self.statement);
        Claim { statement, is_tuned: true, ..self }
    }

    fn verdict(&self) -> Option<Verdict> {
        self.found.as_ref().map(|found| found.verdict)
    }

    fn label(&self) -> (&'static str, Tone) {
        match self.verdict() {
            Some(Verdict::Holds) => ("holds", Tone::Best),
            Some(Verdict::DoesNotHold) => ("does not hold", Tone::Failure),
            Some(Verdict::Undecided) => ("undecided", Tone::Plain),
            None => ("not tested", Tone::Aside),
        }
    }
}

/// A line for each claim and one for them all.
pub fn lines(claims: &[Claim]) -> Vec<String> {
    let line = |claim: &Claim| {
        let found = claim.found.as_ref().map(|found| format!(": {}", found.describe()));
        format!("[{}] {}{}.", claim.label().0, claim.statement, found.unwrap_or_default())
    };
    claims.iter().map(line).chain(tally(claims)).collect()
}

/// Counts the verdicts on the papers' own methods.
pub fn tally(claims: &[Claim]) -> Option<String> {
    let count = |verdict| {
        claims.iter().filter(|claim| !claim.is_tuned && claim.verdict() == verdict).count()
    };
    let [held, failed, open] =
        [Verdict::Holds, Verdict::DoesNotHold, Verdict::Undecided].map(Some).map(count);
    let with = |count, one, many| format!("{count} {}", if count == 1 { one } else { many });
    let mut parts = vec![with(held, "holds", "hold"), with(failed, "does not", "do not")];
    parts.extend((open > 0).then(|| with(open, "is undecided", "are undecided")));
    let tested = text::counted(held + failed + open, "published claim");
    let mut sentence = format!("Of {tested} tested here, {}.", text::list(&parts));
    if count(None) > 0 {
        sentence += &format!(" This run lacks the solves to test {} more.", count(None));
    }
    (!claims.is_empty()).then_some(sentence)
}

pub fn blocks(claims: &[Claim]) -> Vec<Block> {
    if claims.is_empty() {
        return Vec::new();
    }
    let prose = |text: &str| Cell::text(text).tone(Tone::Prose);
    let label = |claim: &Claim| Cell::text(claim.label().0).tone(claim.label().1);
    let found = |part: fn(&Found) -> &str| {
        claims.iter().map(move |claim| claim.found.as_ref().map(part).map_or(Cell::blank(), prose))
    };
    let mut table = Table::default();
    table.push(Column::text("Claim"), claims.iter().map(|claim| prose(&claim.statement)));
    table.push(Column::text("Verdict"), claims.iter().map(label));
    table.push(Column::text("This run"), found(|found| &found.figure));
    table.push(Column::text("Interval"), found(|found| &found.interval));
    table.push(Column::text("The paper"), claims.iter().map(|claim| prose(&claim.printed)));
    table.push(Column::text("Test"), claims.iter().map(|claim| prose(&claim.test)));
    let mut note =
        "A claim holds if its whole interval passes the test, and does not hold if none \
                    of it does. Otherwise it is undecided. Where a paper speaks loosely, the test \
                    is our reading of it. Only verified answers count."
            .to_owned();
    if claims.iter().any(|claim| claim.is_tuned) {
        note += " The book says nothing of the tuned pair, so those lines are not counted above.";
    }
    vec![Block::Paragraph(note), Block::Export { stem: "claims", table, data: None }]
}
