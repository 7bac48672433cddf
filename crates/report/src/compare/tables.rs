//! The tables of a comparison.

use lpbench_results::compare::{Case, Change, FirstDivergence, Ratio, SolverComparison};

use super::comparison::Comparison;
use super::words::{self, Attribution};
use crate::table::{Cell, Column, Table, Tone};
use crate::text;

fn change_cell(change: Change) -> Cell {
    Cell::text(change.name()).tone_if(change.is_regression(), Tone::Failure)
}

fn text_or_blank(text: Option<impl AsRef<str>>) -> Cell {
    text.map_or_else(Cell::blank, |text| Cell::text(text.as_ref()))
}

/// A ratio and its interval, unless no row has one.
fn push_ratios(table: &mut Table, signal: &str, ratios: impl Iterator<Item = Option<Ratio>>) {
    let ratios: Vec<_> = ratios.collect();
    let value = |ratio: &Option<Ratio>| Cell::number(ratio.map(|r| r.ratio), words::factor);
    let interval = |ratio: &Option<Ratio>| text_or_blank(ratio.map(words::interval));
    let column = |name: &str| {
        Column::number(name).under(signal).key(&format!("{signal}_{name}").to_lowercase())
    };
    table.push_unless_blank(column("Ratio"), ratios.iter().map(value));
    table.push_unless_blank(column("Interval"), ratios.iter().map(interval));
}

pub fn solvers(comparison: &Comparison) -> Table {
    let solvers = || comparison.solvers.iter();
    let count = |change| {
        move |solver: &SolverComparison| {
            Cell::count(solver.cases.iter().filter(|case| case.change == change).count())
        }
    };
    let mut table = Table::default();
    table.push(Column::text("Solver"), solvers().map(|solver| Cell::text(&solver.solver)));
    table.push(Column::text("Verdict"), solvers().map(|solver| change_cell(solver.change)));
    push_ratios(&mut table, "Time", solvers().map(|solver| solver.time));
    push_ratios(&mut table, "Work", solvers().map(|solver| solver.work));
    push_ratios(&mut table, "Instructions", solvers().map(|solver| solver.instructions));
    let noise = || solvers().map(|solver| solver.noise);
    let spread = |spread: f64| format!("{}%", text::fixed(100.0 * spread, 1));
    table.push_unless_blank(
        Column::number("Pair").under("Noise"),
        noise().map(|noise| Cell::number(noise.map(|noise| noise.spread), spread)),
    );
    table.push_unless_blank(
        Column::number("Mean").under("Noise"),
        noise().map(|noise| Cell::number(noise.map(|noise| noise.ratio), words::factor)),
    );
    let column = |name| Column::number(name).under("Instances");
    table.push(column("All"), solvers().map(|solver| Cell::count(solver.cases.len())));
    for (name, change) in
        [("Broken", Change::Broken), ("Slower", Change::Slower), ("Unclear", Change::Unclear)]
    {
        if comparison.cases().any(|case| case.change == change) {
            table.push(column(name), solvers().map(count(change)));
        }
    }
    table
}

pub fn cases(cases: &[&Case], in_full: bool, threshold: f64) -> Table {
    let cases = || cases.iter().copied();
    let mut table = Table::default();
    table.push(Column::text("Instance"), cases().map(|case| Cell::text(&case.instance)));
    table.push(Column::text("Solver"), cases().map(|case| Cell::text(&case.solver)));
    table.push(Column::text("Verdict"), cases().map(|case| change_cell(case.change)));
    push_ratios(&mut table, "Time", cases().map(|case| case.time));
    if in_full {
        push_ratios(&mut table, "Work", cases().map(|case| case.work));
        push_ratios(&mut table, "Instructions", cases().map(|case| case.instructions));
    } else {
        let work = |case: &Case| Cell::number(case.work.map(|work| work.ratio), words::factor);
        table.push_unless_blank(Column::number("Work"), cases().map(work));
    }
    let iterations =
        |case: &Case| Cell::number(case.cause.as_ref().map(|c| c.iterations), words::factor);
    table.push_unless_blank(Column::number("Iterations"), cases().map(iterations));
    let phase = |case: &Case| {
        let known = case.time.zip(case.cause.as_ref()).filter(|_| words::has_moved(case.change));
        text_or_blank(
            known.and_then(|(t, cause)| Attribution::new(t, case.work, cause, threshold).phase),
        )
    };
    table.push_unless_blank(Column::text("Phase"), cases().map(phase));
    let parting = |case: &Case| match case.parting {
        Some(FirstDivergence::Iteration(at)) => Cell::count(at as usize),
        Some(FirstDivergence::Never) => Cell::text("never"),
        None => Cell::blank(),
    };
    table.push_unless_blank(Column::number("Parts at").key("parts_at"), cases().map(parting));
    if in_full {
        let base = |case: &Case| Cell::number(case.base_seconds, text::duration);
        table.push(Column::number("Base time").key("base_seconds"), cases().map(base));
        table.push(Column::number("Pairs"), cases().map(|case| Cell::count(case.pairs)));
        table.push(Column::number("Seeds"), cases().map(|case| Cell::count(case.seeds)));
    }
    table
}

fn of_texts<const N: usize>(names: [&str; N], rows: &[[String; N]]) -> Table {
    let mut table = Table::default();
    for (index, name) in names.into_iter().enumerate() {
        let cell = |row: &[String; N]| Cell::text(&row[index]).tone_if(index + 1 == N, Tone::Prose);
        table.push(Column::text(name), rows.iter().map(cell));
    }
    table
}

pub fn losses(comparison: &Comparison) -> Table {
    let row = |case: &Case| {
        Some([case.instance.clone(), case.solver.clone(), words::loss(case.loss.as_ref()?)])
    };
    let rows: Vec<_> = comparison.cases().filter_map(row).collect();
    of_texts(["Instance", "Solver", "The head gives"], &rows)
}

pub fn one_sided(comparison: &Comparison) -> Table {
    let mut rows = Vec::new();
    for (side, solves) in [("base", &comparison.only_base), ("head", &comparison.only_head)] {
        rows.extend(solves.iter().map(|s| [s.instance.clone(), s.solver.clone(), side.to_owned()]));
    }
    of_texts(["Instance", "Solver", "Run only by"], &rows)
}

pub fn phases(comparison: &Comparison) -> Table {
    let mut rows = Vec::new();
    for solver in &comparison.solvers {
        let Some(cause) = &solver.cause else { continue };
        for (phase, &time) in &cause.time_by_phase {
            rows.push((&solver.solver, phase, time, cause.work_by_phase.get(phase).copied()));
        }
    }
    let column = |name| Column::number(name).under("Gain, as a share of the base's whole");
    let mut table = Table::default();
    table.push(Column::text("Solver"), rows.iter().map(|row| Cell::text(row.0)));
    table.push(Column::text("Phase"), rows.iter().map(|row| Cell::text(row.1)));
    table.push(column("Time"), rows.iter().map(|row| Cell::number(Some(row.2), words::gain)));
    table.push(column("Work"), rows.iter().map(|row| Cell::number(row.3, words::gain)));
    table
}
