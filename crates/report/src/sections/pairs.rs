//! Each solver against each other one. A ranking or a profile says little about two that did not
//! win.

use lpbench_results::score::{Duel, Paired};
use lpbench_results::stats::SHIFT;
use lpbench_results::study::{Pair, Study};

use super::solvers;
use super::whole_process::{self, marked};
use crate::page::Block;
use crate::table::{Cell, Column, Table};
use crate::text;

pub fn blocks(study: &Study) -> Vec<Block> {
    if study.solvers.len() < 2 || study.rows.iter().all(|row| row.best_seconds().is_none()) {
        return Vec::new();
    }
    let mut blocks = Vec::new();
    if study.solvers.len() >= 3 {
        blocks.push(Block::Paragraph(
            "The time of the row's solver over that of the column's: the plain geometric mean on \
             the instances that both solved. Below 1, in blue, the row is faster."
                .to_owned(),
        ));
        blocks.push(Block::Table(matrix(study)));
    }
    let mut legend = legend(study);
    let duels = duels(study);
    // Without failures the two sets of instances are the same, but a program wants fixed columns.
    let (mut table, mut data) =
        (table(study, &duels, study.failures().next().is_some()), table(study, &duels, true));
    if duels.iter().any(|duel| duel.memory_ratio.is_some()) {
        legend += " Memory is the ratio of the highest peaks where both solved.";
        push_memory(&mut table, &duels);
    }
    push_memory(&mut data, &duels);
    blocks.extend([
        Block::Paragraph(legend),
        Block::Export { stem: "pairs", table, data: Some(data) },
    ]);
    blocks
}

pub fn legend(study: &Study) -> String {
    let mut legend = format!(
        "Ratios are A's time over B's, each the best of its repeats; below 1, A is faster. \
         Geomean is the plain geometric mean of the per-instance ratios, Shifted the ratio of the \
         geometric means shifted by {}, and Total the ratio of the sums.",
        text::round_duration(SHIFT)
    );
    if study.failures().next().is_some() {
        legend += &format!(
            " Over all instances a failure costs {}, which flatters the other solver; the ratios \
             on those that both solved show speed alone.",
            solvers::penalty(study)
        );
    }
    legend
}

/// Each pair once, in the order of the solvers.
pub fn duels(study: &Study) -> Vec<Duel> {
    let solvers = study.solvers.len();
    let pairs = (0..solvers)
        .flat_map(|first| (first + 1..solvers).map(move |second| Pair { first, second }));
    pairs.map(|pair| Duel::new(study, pair)).collect()
}

pub fn table(study: &Study, duels: &[Duel], with_both_solved: bool) -> Table {
    let mut table = Table::default();
    table.push(Column::text("A"), duels.iter().map(|duel| Cell::text(study.names(duel.pair).0)));
    table.push(Column::text("B"), duels.iter().map(|duel| Cell::text(study.names(duel.pair).1)));
    let wins = |name, key| Column::number(name).under("Wins").key(key);
    table.push(wins("A", "a_wins"), duels.iter().map(|duel| Cell::count(duel.first_wins)));
    table.push(wins("B", "b_wins"), duels.iter().map(|duel| Cell::count(duel.second_wins)));
    table.push(wins("Ties", "ties"), duels.iter().map(|duel| Cell::count(duel.ties)));

    let mut push = |group: &str, prefix: &str, times: fn(&Duel) -> &Paired| {
        let column = |name, key| Column::number(name).under(group).key(&format!("{prefix}{key}"));
        let ratios = |ratio: fn(&Paired) -> Option<f64>| {
            duels.iter().map(move |duel| Cell::ratio(ratio(times(duel))))
        };
        table.push(
            column("Count", "instances"),
            duels.iter().map(|duel| Cell::count(times(duel).count())),
        );
        table.push(column("Geomean", "geometric_mean"), ratios(Paired::geometric_ratio));
        table.push(column("Shifted", "shifted_geometric_mean"), ratios(Paired::shifted_ratio));
        table.push(column("Total", "total"), ratios(Paired::total_ratio));
    };
    push("A / B, all instances", "", |duel| &duel.all);
    if with_both_solved {
        push("A / B, solved by both", "both_solved_", |duel| &duel.both_solved);
    }
    let mut push_clock = |name, key, solver: fn(Pair) -> usize| {
        let clock = |duel: &Duel| whole_process::clock(study, solver(duel.pair));
        let clocks = duels.iter().map(|duel| clock(duel).map_or(Cell::blank(), Cell::text));
        table.push_unless_blank(Column::text(name).under("Timed").key(key), clocks);
    };
    push_clock("A", "a_timed", |pair| pair.first);
    push_clock("B", "b_timed", |pair| pair.second);
    table
}

/// Adds the columns of ratios that are taken on the LPs that both solvers solved.
pub fn push_ratios(table: &mut Table, heading: &str, times: &[&Paired]) {
    let column = |name, key| Column::number(name).under(heading).key(key);
    table.push(column("LPs", "instances"), times.iter().map(|times| Cell::count(times.count())));
    let ratios =
        |ratio: fn(&Paired) -> Option<f64>| times.iter().map(move |t| Cell::ratio(ratio(t)));
    table.push(column("Geomean", "geometric_mean"), ratios(Paired::geometric_ratio));
    table.push(column("Total", "total"), ratios(Paired::total_ratio));
}

/// Such as "1.20 times as long as ipm in geometric mean, and 1.35 in total".
pub fn ratio_in_words(times: &Paired, other: &str) -> Option<String> {
    let [typical, total] = [times.geometric_ratio()?, times.total_ratio()?].map(text::decimal);
    Some(match times.count() {
        1 => format!("{total} times as long as {other}"),
        _ => format!("{typical} times as long as {other} in geometric mean, and {total} in total"),
    })
}

fn push_memory(table: &mut Table, duels: &[Duel]) {
    let column = Column::number("Memory").under("A / B").key("peak_memory");
    table.push(column, duels.iter().map(|duel| Cell::number(duel.memory_ratio, text::decimal)));
}

fn matrix(study: &Study) -> Table {
    let mut table = Table::default();
    let names = Vec::from_iter((0..study.solvers.len()).map(|solver| marked(study, solver)));
    table.push(Column::text("Solver"), names.iter().map(|name| Cell::text(name)));
    for (second, name) in names.iter().enumerate() {
        let cell = |first| {
            if first == second {
                return Cell::blank();
            }
            let both = Duel::new(study, Pair { first, second }).both_solved;
            Cell::ratio(both.geometric_ratio())
                .hint(&format!("{} solved by both", text::count(both.count())))
        };
        table.push(Column::number(name), (0..study.solvers.len()).map(cell));
    }
    table
}
