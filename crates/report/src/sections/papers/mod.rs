//! The sections that set a run beside a paper. Each claim is tested on the results.

mod book;
mod cells;
mod claim;
mod convergence;
mod geometry;
mod orders;
mod paths;
mod power_series;

use lpbench_results::Papers;
use lpbench_results::study::Study;

use crate::page::{Page, Section};
pub use book::{book_pair, tuned_pair};

/// Puts the papers' sections, if the results have any, before those of the standard page.
pub fn add_to(page: &mut Page, study: &Study) {
    let claims = claims(study);
    let mut sections = vec![Section { title: "Claims", blocks: claim::blocks(&claims) }];
    sections.extend(book::sections(study));
    sections.extend(power_series::sections(study));
    sections.extend(paths::sections(study));
    sections.push(Section { title: "Convergence", blocks: convergence::blocks(study) });
    page.sections.splice(0..0, sections);
    page.finding.splice(0..0, claim::tally(&claims));
}

/// The one paper that the results are set beside, if there is just one.
pub fn subject(papers: &Papers) -> Option<&'static str> {
    match (papers.book, papers.power_series.is_some(), papers.example.is_some()) {
        (true, false, false) => Some("Vanderbei's Table 22.1"),
        (false, true, false) => Some("The power series of Karmarkar et al."),
        (false, false, true) => Some("Paths through Fourer's example"),
        _ => None,
    }
}

/// The claims, for a terminal.
pub fn summary(study: &Study) -> Vec<String> {
    claim::lines(&claims(study))
}

fn claims(study: &Study) -> Vec<claim::Claim> {
    [book::claims, power_series::claims, paths::claims].iter().flat_map(|of| of(study)).collect()
}
