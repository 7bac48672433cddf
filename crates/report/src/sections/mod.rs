//! The parts of the standard report. Each file turns a [`Study`] into words, tables or figures.

pub mod disturbance;
pub mod evidence;
pub mod failures;
pub mod finding;
pub mod head_to_head;
pub mod instances;
pub mod method;
pub mod pairs;
pub mod papers;
pub mod phases;
pub mod profile;
pub mod scaling;
pub mod size;
pub mod solvers;

use crate::page::{Block, Figure, Page, Section};
use crate::study::Study;

/// The report of a run. A special report starts from this, and adds or replaces sections.
pub fn standard_page(study: &Study) -> Page {
    let section = |title, blocks| Section { title, blocks };
    let plots = [
        profile::figure(study),
        study.main_pair().and_then(|pair| head_to_head::times(study, pair)),
        study.simplex_and_ipm().and_then(|pair| head_to_head::against_book(study, pair)),
        size::time(study),
        size::memory(study),
    ];
    Page {
        title: finding::title(study),
        subtitle: method::subtitle(study),
        notices: finding::notices(study),
        finding: finding::paragraphs(study),
        sections: vec![
            section("Growth with size", scaling::blocks(study)),
            section("Solvers", solvers::blocks(study)),
            section("Instances", instances::blocks(study)),
            section("Failures", failures::blocks(study)),
            section("Pairwise ratios", pairs::blocks(study)),
            section("Plots", figures(plots)),
            section("Time by phase", phases::blocks(study)),
            section("Disturbance", disturbance::blocks(study)),
            section("Method", method::blocks(study)),
        ],
    }
}

fn figures(figures: impl IntoIterator<Item = Option<Figure>>) -> Vec<Block> {
    let figures: Vec<Figure> = figures.into_iter().flatten().collect();
    if figures.is_empty() { Vec::new() } else { vec![Block::Figures(figures)] }
}
