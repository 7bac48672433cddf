//! What the methods themselves do on the members of a family that presolve solved.

use lpbench_results::Run;
use lpbench_results::study::Study;

use crate::page::Block;
use crate::table::{Cell, Column, Table, Tone};

pub fn blocks(study: &Study) -> Vec<Block> {
    let runs = study.results.papers.without_presolve();
    if runs.is_empty() {
        return Vec::new();
    }
    let mut solvers: Vec<&str> = Vec::new();
    for run in &runs {
        solvers.extend((!solvers.contains(&&*run.solver)).then_some(&*run.solver));
    }
    let names = study.rows.iter().map(|row| row.name);
    let names: Vec<&str> = names.filter(|&name| runs.iter().any(|r| r.instance == name)).collect();
    let mut table = Table::default();
    table.push(Column::text("Instance"), names.iter().map(|name| Cell::text(name)));
    for solver in solvers {
        let of = |name: &&str| runs.iter().find(|r| r.instance == *name && r.solver == solver);
        let column = Column::number(solver).under("Iterations");
        table.push(column, names.iter().map(|name| of(name).map_or(Cell::blank(), iterations)));
    }
    let words = "The LPs that presolve solved were solved once more with presolve off, to show \
                 what the methods themselves do. These solves are in no other table.";
    let table = Block::Export { stem: "without-presolve", table, data: None };
    vec![Block::Paragraph(words.to_owned()), table]
}

fn iterations(run: &Run) -> Cell {
    if run.is_solved() {
        return Cell::count(run.iterations as usize);
    }
    Cell::text(&run.shown_status().replace('_', " ")).tone(Tone::Failure)
}
