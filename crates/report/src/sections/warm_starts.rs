//! Changed LPs, solved again from the original's basis and from nothing.

use lpbench_model::Status;
use lpbench_results::Modification;
use lpbench_results::study::{Pair, Study};
use lpbench_results::warm_start::{Group, Pivots, WarmStart};

use super::pairs;
use crate::page::Block;
use crate::table::{Cell, Column, Table};
use crate::text::{self, counted};

/// A paragraph for each warm solver, on all the changed LPs together.
pub fn sentences(study: &Study) -> Vec<String> {
    let Some(all) = Group::all(study).pop() else { return Vec::new() };
    let paragraph = |start: &WarmStart| {
        let times = start
            .pairs
            .iter()
            .filter_map(|&pair| pairs::ratio_in_words(&all.times(pair), study.names(pair).1));
        let times = Some(Vec::from_iter(times).join("; ")).filter(|times| !times.is_empty())?;
        let pivots = start.against_cold.and_then(|pair| pivots_in_words(&all.pivots(pair)));
        let (name, pivots) = (study.names(start.pairs[0]).0, pivots.unwrap_or_default());
        Some(format!("From the original's basis, {name} {pivots}takes {times}."))
    };
    WarmStart::all(study).iter().filter_map(paragraph).collect()
}

fn pivots_in_words(pivots: &Pivots) -> Option<String> {
    let (total, typical) = (share(pivots.total_share()?), share(pivots.geometric_share()?));
    Some(format!(
        "needs {total} of a cold start's pivots in total, and {typical} in geometric mean, on {}. It ",
        counted(pivots.count(), "changed LP")
    ))
}

fn share(share: f64) -> String {
    format!("{}%", text::fixed(100.0 * share, 1))
}

pub fn blocks(study: &Study) -> Vec<Block> {
    let groups = Group::all(study);
    if groups.is_empty() {
        return Vec::new();
    }
    let mut blocks = vec![
        Block::Paragraph(
            "Each LP was solved once, off the clock, and then changed a little in its costs, in its \
             bounds and right-hand sides, or by a row that cuts off its optimum. Every solver with \
             start=warm starts from that one optimal basis. Each answer is verified on the changed LP."
                .to_owned(),
        ),
        Block::Table(outcomes(&groups)),
    ];
    let legends = [
        (
            "warm-pivots",
            "Pivots, on the LPs that both starts solved. The geometric means are shifted by one \
             pivot, since a warm start may need none.",
        ),
        (
            "warm-times",
            "Times, on the LPs that both solved; below 1, the warm solver is faster. Its time \
             includes taking in the basis and factoring it.",
        ),
    ];
    for ((stem, legend), table) in legends.into_iter().zip(all_tables(study, &groups)) {
        if table.row_count() > 0 {
            blocks.push(Block::Paragraph(legend.to_owned()));
            blocks.push(Block::Export { stem, table, data: None });
        }
    }
    blocks
}

/// The tables of pivots and of times, unless they are empty.
pub fn tables(study: &Study) -> Vec<Table> {
    all_tables(study, &Group::all(study)).into_iter().filter(|t| t.row_count() > 0).collect()
}

fn all_tables(study: &Study, groups: &[Group]) -> [Table; 2] {
    let starts = WarmStart::all(study);
    let lines = |pairs: Vec<Pair>| -> Vec<Line> {
        pairs.into_iter().flat_map(|pair| groups.iter().map(move |group| (pair, group))).collect()
    };
    [
        pivots(study, &lines(starts.iter().filter_map(|start| start.against_cold).collect())),
        times(study, &lines(starts.into_iter().flat_map(|start| start.pairs).collect())),
    ]
}

/// A row of a table: two solvers on one kind of change.
type Line<'a> = (Pair, &'a Group<'a>);

fn change(group: &Group) -> Cell {
    Cell::text(group.kind.map_or("all", Modification::name))
}

fn outcomes(groups: &[Group]) -> Table {
    let mut table = Table::default();
    table.push(Column::text("Change"), groups.iter().map(change));
    table.push(Column::number("LPs"), groups.iter().map(|group| Cell::count(group.count())));
    for status in [Status::Optimal, Status::Infeasible, Status::Unbounded] {
        let counts = groups.iter().map(|group| Cell::count(group.count_of(status)));
        table.push(Column::number(status.name()).under("Verified as"), counts);
    }
    table
}

fn pivots(study: &Study, lines: &[Line]) -> Table {
    let mut table = Table::default();
    let warm = lines.iter().map(|&(pair, _)| Cell::text(study.names(pair).0));
    table.push(Column::text("Solver"), warm);
    table.push(Column::text("Change"), lines.iter().map(|(_, group)| change(group)));
    let pivots = Vec::from_iter(lines.iter().map(|&(pair, group)| group.pivots(pair)));
    let mut push = |column, cell: fn(&Pivots) -> Cell| table.push(column, pivots.iter().map(cell));
    push(Column::number("LPs").key("instances"), |p| Cell::count(p.count()));
    push(Column::number("No pivot").key("without_pivot"), |p| Cell::count(p.without_pivot()));
    let column = |name, group, key| Column::number(name).under(group).key(key);
    push(column("Warm", "Pivots", "warm_pivots"), |p| whole(p.warm_total()));
    push(column("Cold", "Pivots", "cold_pivots"), |p| whole(p.cold_total()));
    push(column("Geomean", "Warm / cold", "geometric_mean"), |p| {
        Cell::number(p.geometric_share(), share)
    });
    push(column("Total", "Warm / cold", "total"), |p| Cell::number(p.total_share(), share));
    table
}

fn whole(total: Option<f64>) -> Cell {
    Cell::number(total, |total| text::fixed(total, 0))
}

fn times(study: &Study, lines: &[Line]) -> Table {
    let mut table = Table::default();
    let names = || lines.iter().map(|&(pair, _)| study.names(pair));
    table.push(Column::text("Solver"), names().map(|(warm, _)| Cell::text(warm)));
    table.push(Column::text("Against"), names().map(|(_, other)| Cell::text(other)));
    table.push(Column::text("Change"), lines.iter().map(|(_, group)| change(group)));
    let times = Vec::from_iter(lines.iter().map(|&(pair, group)| group.times(pair)));
    pairs::push_ratios(&mut table, "Ratio of times", &Vec::from_iter(&times));
    table
}
