//! The report of a run: which sections it has, and in what order.

use std::path::Path;

use lpbench_results::study::Study;
use lpbench_results::{Error, Results};

use crate::page::{Block, Page, Section, ownership};
use crate::sections::predictors::Predictors;
use crate::sections::{
    basis_cost, disturbance, failures, finding, head, head_to_head, instances, method, pairs,
    papers, phases, profile, reasons, scaling, size, solvers, warm_starts,
};

/// Writes `results.json`, `index.html`, and the plots and tables into `folder`, making it if need
/// be.
///
/// Each file is replaced atomically, and the same results always give the same bytes. An
/// earlier report is replaced; any other file that is in the way is left, and is an error.
pub fn write_report(results: &Results, folder: impl AsRef<Path>) -> Result<(), Error> {
    let folder = folder.as_ref();
    // The samples go first, since all the rest can be made again from them.
    ownership::check_results(folder)?;
    results.save(folder.join(ownership::RESULTS))?;
    let study = Study::new(results);
    let mut page = standard_page(&study);
    papers::add_to(&mut page, &study);
    page.write(folder)
}

fn standard_page(study: &Study) -> Page {
    let section = |title, blocks| Section { title, blocks };
    let plots = [
        profile::figure(study),
        study.main_pair().and_then(|pair| head_to_head::times(study, pair)),
        study.simplex_and_ipm().and_then(|pair| head_to_head::against_book(study, pair)),
        size::time(study),
        size::memory(study),
    ];
    Page {
        title: head::title(study),
        subtitle: method::subtitle(study),
        notices: finding::notices(study),
        finding: head::paragraphs(study),
        sections: vec![
            section("Growth with size", scaling::blocks(study)),
            section("Warm starts", warm_starts::blocks(study)),
            section("What a basis costs", basis_cost::blocks(study)),
            section("Solvers", solvers::blocks(study)),
            section("Instances", instances::blocks(study)),
            section("Why the winner won", reasons::blocks(study)),
            section("What predicts the winner", Predictors::of(study).blocks(study)),
            section("Failures", failures::blocks(study)),
            section("Pairwise ratios", pairs::blocks(study)),
            section("Plots", Block::figures(plots)),
            section("Time by phase", phases::blocks(study)),
            section("Disturbance", disturbance::blocks(study)),
            section("Method", method::blocks(study)),
        ],
    }
}
