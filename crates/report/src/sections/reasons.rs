//! For each LP, why the simplex method or the interior point won.

use lpbench_model::Statistic;
use lpbench_results::explanation::{self, Feature};
use lpbench_results::study::{Pair, Row, Study};

use super::whole_process::marked_pair;
use crate::page::Block;
use crate::table::{Cell, Column, Table, Tone};
use crate::text::{self, percent};

/// More reasons than this would not be read.
const MOST_REASONS: usize = 3;

const LEGEND: &str = "The reasons are the figures that favour the winner and lie furthest from \
    their usual values on NETLIB. Sizes are those after presolve. Pivots per row count the rows \
    of the basis. A degenerate pivot leaves the unperturbed objective as it is. Solve density is \
    the share of nonzeros in the pivot column and in its row of the inverse basis. Fill is the \
    Cholesky factor's nonzeros over those of the matrix that it factors, and flops are those of \
    one factorisation.";

pub fn blocks(study: &Study) -> Vec<Block> {
    let Some(pair) = study.simplex_and_ipm() else { return Vec::new() };
    let has_figures = |row: &Row| {
        let figures = [Feature::PivotsPerRow, Feature::Fill].map(|feature| feature.of(row, pair));
        explanation::presolved_size(row, pair).is_some() || figures.iter().any(Option::is_some)
    };
    if !study.rows.iter().any(has_figures) {
        return Vec::new();
    }
    let rows = Vec::from_iter(study.readable_rows());
    let mut table = Table::default();
    let mut push = |column, cell: &dyn Fn(&Row) -> Cell| {
        table.push(column, rows.iter().map(|row| cell(row)));
    };
    push(Column::text("Instance"), &|row| Cell::text(row.name));
    push(Column::text("Winner"), &|row| match row.winner(pair) {
        Some(winner) => Cell::text(study.solvers[winner]),
        None if row.is_tie(pair) => Cell::text("tie").tone(Tone::Aside),
        None => Cell::blank(),
    });
    push(Column::number("Ratio"), &|row| Cell::ratio(row.ratio(pair)));
    push(Column::text("Why"), &|row| {
        why(study, row, pair).map_or(Cell::blank(), |why| Cell::text(&why).tone(Tone::Prose))
    });

    for (index, name) in ["rows", "columns", "nonzeros"].into_iter().enumerate() {
        let column = Column::number(name).under("Presolve removed").key(&format!("removed_{name}"));
        let share = |row: &Row| Some(explanation::removed_by_presolve(row, pair)?[index]);
        push(column, &|row| Cell::number(share(row), percent));
    }
    let (simplex, ipm) = study.names(pair);
    let column = |name, group, key| Column::number(name).under(group).key(key);
    let cell = |feature: Feature| {
        move |row: &Row| Cell::number(feature.of(row, pair), |value| show(feature, value))
    };
    push(column("Pivots per row", simplex, "pivots_per_row"), &cell(Feature::PivotsPerRow));
    push(column("Degenerate", simplex, "degenerate_share"), &cell(Feature::DegenerateShare));
    push(column("Solve density", simplex, "solve_density"), &cell(Feature::SolveDensity));
    push(column("Fill", ipm, "fill"), &cell(Feature::Fill));
    push(column("Flops", ipm, "factor_flops"), &|row| {
        Cell::number(of_ipm(row, pair, Statistic::FactorFlops), text::error)
    });
    push(column("Dense columns", ipm, "dense_columns"), &cell(Feature::DenseColumns));

    let (simplex, ipm) = marked_pair(study, pair);
    let legend = format!("The ratio is the time of {simplex} over that of {ipm}. {LEGEND}");
    vec![Block::Paragraph(legend), Block::Export { stem: "reasons", table, data: None }]
}

/// A figure's value as a reader sees it.
fn show(feature: Feature, value: f64) -> String {
    match feature {
        Feature::SolveDensity if value < 0.01 => {
            format!("{}%", text::significant(100.0 * value, 1))
        }
        Feature::DegenerateShare | Feature::SolveDensity => percent(value),
        Feature::PivotsPerRow | Feature::ColumnsPerRow => text::decimal(value),
        Feature::Fill => text::fixed(value, 1),
        Feature::FlopsPerNonzero => text::significant(value, 2),
        _ => text::fixed(value, 0),
    }
}

fn of_ipm(row: &Row, pair: Pair, statistic: Statistic) -> Option<f64> {
    row.outcomes[pair.second]?.run.statistic(statistic)
}

fn why(study: &Study, row: &Row, pair: Pair) -> Option<String> {
    let runs = [row.outcomes[pair.first]?.run, row.outcomes[pair.second]?.run];
    if runs.iter().all(|run| run.is_solved_by_presolve()) {
        return Some("Presolve solves it, so neither method is tested.".to_owned());
    }
    let Some(winner) = row.winner(pair) else {
        let why =
            if row.is_tie(pair) { "The difference is within the noise." } else { "Both fail." };
        return Some(why.to_owned());
    };

    let for_simplex = winner == pair.first;
    let mut sentences = Vec::new();
    let loser = if for_simplex { pair.second } else { pair.first };
    if let Some(failed) = row.outcomes[loser].filter(|outcome| outcome.seconds().is_none()) {
        let status = failed.status().replace('_', " ");
        sentences.push(format!("{} fails ({status}).", study.solvers[loser]));
    }
    let reasons = explanation::reasons(row, pair, winner).into_iter().take(MOST_REASONS);
    let reasons =
        Vec::from_iter(reasons.map(|(feature, value)| reason(feature, value, for_simplex)));
    if !reasons.is_empty() {
        let mut sentence = text::list(&reasons) + ".";
        sentence[..1].make_ascii_uppercase();
        sentences.push(sentence);
    } else {
        sentences.extend(balance(row, pair));
    }
    if for_simplex && of_ipm(row, pair, Statistic::ConjugateGradients) == Some(1.0) {
        sentences.push("The factor is so dear that conjugate gradients stand in.".to_owned());
    }
    Some(sentences.join(" ")).filter(|why| !why.is_empty())
}

fn reason(feature: Feature, value: f64, for_simplex: bool) -> String {
    let shown = show(feature, value);
    let either = |simplex: &'static str, ipm: &'static str| if for_simplex { simplex } else { ipm };
    match feature {
        Feature::Rows => format!("{} rows ({shown})", either("few", "many")),
        Feature::PivotsPerRow => format!("{} pivots ({shown} a row)", either("few", "many")),
        Feature::DegenerateShare => format!("degeneracy ({shown} of the pivots)"),
        Feature::SolveDensity => format!("{} solves ({shown} nonzero)", either("sparse", "dense")),
        Feature::Fill => format!("{} fill ({shown} times)", either("heavy", "little")),
        Feature::FlopsPerNonzero => {
            format!("a {} factorisation ({shown} flops a nonzero)", either("dear", "cheap"))
        }
        Feature::DenseColumns => text::counted(value as usize, "dense column"),
        Feature::Iterations => format!("{} interior iterations ({shown})", either("many", "few")),
        Feature::Nonzeros => format!("{shown} nonzeros"),
        Feature::ColumnsPerRow => format!("{shown} columns a row"),
    }
}

/// Where no figure stands out, the counts and their prices still add up to the result.
fn balance(row: &Row, pair: Pair) -> Option<String> {
    let count = |solver: usize| Some(row.outcomes[solver]?.run.iterations).filter(|&n| n > 0);
    let pivots = count(pair.first)? as f64 / count(pair.second)? as f64;
    let [pivots, price] = [pivots, pivots / row.ratio(pair)?].map(|n| text::significant(n, 2));
    Some(format!(
        "No figure stands out. There are {pivots} pivots for each interior iteration, which costs \
         as much as {price}."
    ))
}
