//! What a basis costs: a crossover against none, and against the simplex method.

use lpbench_results::basis_cost::BasisCost;
use lpbench_results::study::Study;

use super::pairs;
use crate::page::Block;
use crate::table::{Cell, Column, Table};
use crate::text::{self, count, counted};

/// A paragraph for each solver with a crossover.
pub fn sentences(study: &Study) -> Vec<String> {
    BasisCost::all(study).iter().map(|cost| paragraph(study, cost)).collect()
}

fn paragraph(study: &Study, cost: &BasisCost) -> String {
    let name = study.solvers[cost.solver];
    let (bases, ran) = (count(cost.bases), counted(cost.ran, "instance"));
    let mut words = format!("{name} ends at a verified basis on {bases} of {ran}");
    words += &match cost.phase_share {
        Some(share) => {
            format!(", and the crossover is {} of its time there.", text::percent(share))
        }
        None => ".".to_owned(),
    };
    let leads = [
        (&cost.against_interior, "For that basis,"),
        (&cost.simplex_against, "As the other way to a basis,"),
    ];
    for (compared, lead) in leads {
        let Some((pair, times)) = compared else { continue };
        let (first, second) = study.names(*pair);
        let Some(ratio) = pairs::ratio_in_words(times, second) else { continue };
        words += &format!(" {lead} {first} takes {ratio}");
        if times.count() < cost.ran {
            words += &format!(", on the {} that both solved", count(times.count()));
        }
        words.push('.');
    }
    words
}

pub fn blocks(study: &Study) -> Vec<Block> {
    let costs = BasisCost::all(study);
    let rows = costs.iter().flat_map(|cost| {
        [
            ("Crossover against none", &cost.against_interior),
            ("Two ways to a basis", &cost.simplex_against),
        ]
    });
    let rows = Vec::from_iter(rows.filter_map(|(what, compared)| Some((what, compared.as_ref()?))));
    if rows.is_empty() {
        return Vec::new();
    }
    let names = || rows.iter().map(|(_, (pair, _))| study.names(*pair));
    let mut table = Table::default();
    table.push(Column::text("Comparison"), rows.iter().map(|(what, _)| Cell::text(what)));
    table.push(Column::text("A"), names().map(|(first, _)| Cell::text(first)));
    table.push(Column::text("B"), names().map(|(_, second)| Cell::text(second)));
    let times = Vec::from_iter(rows.iter().map(|(_, (_, times))| times));
    pairs::push_ratios(&mut table, "Time of A / B", &times);
    let legend = "A simplex method ends at a basis. An interior-point method needs a crossover to \
                  reach one, and that is on the clock. Ratios are on the LPs that both solved; \
                  below 1, A is faster.";
    vec![Block::Paragraph(legend.to_owned()), Block::Export { stem: "basis", table, data: None }]
}
