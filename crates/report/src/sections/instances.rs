//! A line for each instance, after Vanderbei's Table 22.1.

use lpbench_results::study::{Outcome, Pair, Row, Study};
use lpbench_results::{BookTime, BookTimes, Instance, Run};

use super::whole_process::{self, marked};
use crate::page::Block;
use crate::table::{Cell, Column, Table, Tone};
use crate::{order, text};

/// The solvers stop at a relative error of 1e-8, so later digits would be noise.
const OBJECTIVE_DIGITS: usize = 8;

pub fn blocks(study: &Study) -> Vec<Block> {
    if study.rows.is_empty() {
        return Vec::new();
    }
    // Three solvers' details no longer fit beside their times.
    let details_fit = study.solvers.len() <= 2;
    let error = ErrorMeasure::of(study);

    let mut table = names(study);
    push_sizes(&mut table, study);
    push_times(&mut table, study);
    if details_fit {
        push_by_solver(&mut table, study, "Iterations", iterations);
        push_by_solver(&mut table, study, error.name(), |outcome| error.cell(outcome));
    }
    table.push(Column::text("Status"), study.rows.iter().map(status));
    push_answer(&mut table, study);
    push_book(&mut table, study);

    let mut blocks = vec![
        Block::Paragraph(legend(study)),
        Block::Export { stem: "table", table, data: Some(data(study)) },
    ];
    let mut fold = |title: &str, cell: &dyn Fn(&Outcome) -> Cell| {
        if study.outcomes().any(|outcome| !cell(outcome).is_blank()) {
            let mut table = names(study);
            push_by_solver(&mut table, study, "", cell);
            blocks.push(Block::Folded { title: title.to_owned(), table });
        }
    };
    if !details_fit {
        fold("Iterations", &iterations);
        fold(error.name(), &|outcome| error.cell(outcome));
    }
    fold("Peak memory (MiB)", &|outcome| {
        let mebibytes = outcome.peak_memory.map(|bytes| bytes as f64 / text::MEBIBYTE);
        Cell::number(mebibytes, |mebibytes| text::fixed(mebibytes, 2))
    });
    blocks
}

fn legend(study: &Study) -> String {
    let mut legend = match study.outcomes().map(|outcome| outcome.repeats).max() {
        Some(2..) => "Each time is the best of its repeats.",
        _ => "Each time comes from one solve.",
    }
    .to_owned();
    if let Some((first, second)) = study.main_pair().map(|pair| study.names(pair)) {
        legend += &format!(" A winner is bold, a tie is not, and the ratio is {first} / {second}.");
    }
    if study.rows.iter().any(|row| book(row).is_some()) {
        legend += " The book's columns are Table 22.1 of Vanderbei's Linear Programming, from \
                   another machine and other programs: compare its ratios with ours, not its \
                   times. A word there says that its program failed, from numerical trouble or for \
                   want of memory.";
    }
    legend
}

fn names(study: &Study) -> Table {
    let mut table = Table::default();
    table.push(Column::text("Instance"), study.rows.iter().map(|row| Cell::text(row.name)));
    table
}

fn push_sizes(table: &mut Table, study: &Study) {
    let mut push = |name, size: fn(&Instance) -> usize| {
        let cell = |row: &Row| {
            let readable = row.instance.filter(|instance| instance.error.is_none());
            readable.map_or(Cell::blank(), |instance| Cell::count(size(instance)))
        };
        table.push(Column::number(name), study.rows.iter().map(cell));
    };
    push("Rows", |instance| instance.rows);
    push("Columns", |instance| instance.columns);
    push("Nonzeros", |instance| instance.nonzeros);
}

/// The order of the solvers' columns: a lone pair stands as in its ratio.
fn solver_order(study: &Study) -> Vec<usize> {
    match study.main_pair() {
        Some(Pair { first, second }) if study.solvers.len() == 2 => vec![first, second],
        _ => (0..study.solvers.len()).collect(),
    }
}

fn push_times(table: &mut Table, study: &Study) {
    const GROUP: &str = "Time (ms)";
    for solver in solver_order(study) {
        let cell = |row: &Row| match &row.outcomes[solver] {
            None if row.read_error().is_some() => Cell::blank(),
            None => Cell::text("not run").tone(Tone::Blank),
            Some(outcome) => match outcome.seconds() {
                None => failure(outcome),
                Some(seconds) => Cell::number(Some(1e3 * seconds), text::decimal)
                    .tone_if(study.solvers.len() > 1 && row.unbeaten() == [solver], Tone::Best),
            },
        };
        table
            .push(Column::number(&marked(study, solver)).under(GROUP), study.rows.iter().map(cell));
    }
    if let Some(pair) = study.main_pair() {
        let ratios = study.rows.iter().map(|row| Cell::ratio(row.ratio(pair)));
        let (first, second) = study.names(pair);
        let name = if study.solvers.len() == 2 {
            "ratio".to_owned()
        } else {
            format!("{first} / {second}")
        };
        table.push_unless_blank(Column::number(&name).under(GROUP), ratios);
    }
}

fn failure(outcome: &Outcome) -> Cell {
    // As short as the book's word, so that one failure does not widen a column of times.
    let word = outcome.status().trim_end_matches("_error").replace('_', " ");
    Cell::text(&word).tone(Tone::Failure).hint(&super::failures::reason(outcome))
}

/// A column for each solver, unless they would all be blank.
fn push_by_solver(table: &mut Table, study: &Study, group: &str, cell: impl Fn(&Outcome) -> Cell) {
    if study.outcomes().all(|outcome| cell(outcome).is_blank()) {
        return;
    }
    for solver in solver_order(study) {
        let cell = |row: &Row| match &row.outcomes[solver] {
            Some(outcome) => cell(outcome).tone_if(!outcome.run.is_solved(), Tone::Failure),
            None => Cell::blank(),
        };
        table.push(Column::number(study.solvers[solver]).under(group), study.rows.iter().map(cell));
    }
}

fn iterations(outcome: &Outcome) -> Cell {
    // A solver that was killed has told us nothing.
    let is_known = outcome.run.iterations > 0 || outcome.run.status.is_claim();
    Cell::number(is_known.then_some(outcome.run.iterations as f64), |count| text::fixed(count, 0))
}

/// One column of errors must mean one thing.
#[derive(Clone, Copy)]
enum ErrorMeasure {
    /// Against the known optimum.
    Objective,
    /// The largest of the primal error, the dual error and the gap.
    Verifier,
}

impl ErrorMeasure {
    fn of(study: &Study) -> Self {
        let mut optima = study.outcomes().filter(|outcome| outcome.is_optimal());
        let all_known = optima.all(|outcome| outcome.run.objective_error.is_some());
        if all_known { ErrorMeasure::Objective } else { ErrorMeasure::Verifier }
    }

    fn name(self) -> &'static str {
        match self {
            ErrorMeasure::Objective => "Objective error",
            ErrorMeasure::Verifier => "Largest residual",
        }
    }

    fn cell(self, outcome: &Outcome) -> Cell {
        let run = outcome.run;
        let error = match self {
            ErrorMeasure::Objective => run.objective_error,
            ErrorMeasure::Verifier => {
                [run.primal_error, run.dual_error, run.gap].into_iter().flatten().reduce(f64::max)
            }
        };
        Cell::number(error, text::error)
    }
}

/// What the verified answers say of the LP. There is more than one only if it lies within tolerance
/// of both.
fn status(row: &Row) -> Cell {
    if let Some(error) = row.read_error() {
        let word = if row.is_left_out() { "left out" } else { "unreadable" };
        return Cell::text(word).tone(Tone::Failure).hint(error);
    }
    let solved = row.outcomes.iter().flatten().filter(|outcome| outcome.run.is_solved());
    let claims = order::distinct(solved.map(Outcome::status));
    match claims.as_slice() {
        [] if row.outcomes.iter().all(Option::is_none) => Cell::text("not run").tone(Tone::Aside),
        [] => Cell::text("unsolved").tone(Tone::Failure),
        _ => Cell::text(&claims.join(" or ")).tone_if(claims.len() > 1, Tone::Failure),
    }
}

/// The optimum, the strongest evidence for the answer, and the range of the matrix's entries.
fn push_answer(table: &mut Table, study: &Study) {
    let mut push = |column, cell: &dyn Fn(&Row) -> Option<Cell>| {
        let cells = study.rows.iter().map(|row| cell(row).unwrap_or_else(Cell::blank));
        table.push_unless_blank(column, cells);
    };
    push(Column::number("Objective"), &|row| {
        let shown = |value| text::exact(text::rounded(value, OBJECTIVE_DIGITS));
        Some(Cell::number(row.best_answer()?.objective, shown))
    });
    push(Column::text("Evidence"), &|row| Some(Cell::text(row.best_answer()?.evidence().name())));
    for (end, name) in ["smallest", "largest"].into_iter().enumerate() {
        let column = Column::number(name).under("Coefficients").key(&format!("{name}_coefficient"));
        push(column, &|row| {
            Some(Cell::number(Some(row.instance?.coefficient_range()?[end]), text::error))
        });
    }
}

fn book<'a>(row: &Row<'a>) -> Option<&'a BookTimes> {
    row.instance?.book.as_ref()
}

fn push_book(table: &mut Table, study: &Study) {
    let column = |name, key| Column::number(name).under("The book (s)").key(key);
    let mut push = |name, key, time: fn(&BookTimes) -> &BookTime| {
        let cell = |row: &Row| match book(row).map(time) {
            Some(BookTime::Seconds(seconds)) => {
                Cell::number(Some(*seconds), |seconds| text::fixed(seconds, 2))
            }
            Some(BookTime::Failure(kind)) => Cell::text(kind).tone(Tone::Failure),
            None => Cell::blank(),
        };
        table.push_unless_blank(column(name, key), study.rows.iter().map(cell));
    };
    push("simplex", "book_simplex_seconds", |book| &book.simplex);
    push("ipm", "book_ipm_seconds", |book| &book.ipm);
    table.push_unless_blank(
        column("ratio", "book_ratio"),
        study.rows.iter().map(|row| Cell::ratio(row.book_ratio())),
    );
}

/// The table for programs: every measure of every solver, with times in seconds.
fn data(study: &Study) -> Table {
    let exact = |value: Option<f64>| Cell::number(value, |_| String::new());
    let mut table = names(study);
    push_sizes(&mut table, study);
    table.push(Column::text("Status"), study.rows.iter().map(status));
    for solver in solver_order(study) {
        let mut push = |key: &str, cell: &dyn Fn(&Outcome, &Run) -> Cell| {
            let cell = |row: &Row| {
                row.outcomes[solver].map_or(Cell::blank(), |outcome| cell(&outcome, outcome.run))
            };
            let key = format!("{} {key}", study.solvers[solver]);
            table.push(Column::number(&key).key(&key), study.rows.iter().map(cell));
        };
        push("status", &|outcome, _| Cell::text(outcome.status()));
        push("seconds", &|outcome, _| exact(outcome.seconds()));
        push("iterations", &|outcome, _| iterations(outcome));
        push("objective", &|_, run| exact(run.objective));
        push("objective_error", &|_, run| exact(run.objective_error));
        push("largest_residual", &|outcome, _| ErrorMeasure::Verifier.cell(outcome));
        push("peak_memory_bytes", &|outcome, _| {
            exact(outcome.peak_memory.map(|bytes| bytes as f64))
        });
    }
    if let Some(pair) = study.main_pair() {
        let (first, second) = study.names(pair);
        let column = Column::number("ratio").key(&format!("{first} / {second}"));
        table.push(column, study.rows.iter().map(|row| exact(row.ratio(pair))));
    }
    push_book(&mut table, study);
    push_answer(&mut table, study);
    let winner = |row: &Row| match row.unbeaten()[..] {
        [] => Cell::blank(),
        [solver] => Cell::text(study.solvers[solver]),
        _ => Cell::text("tie"),
    };
    table.push(Column::text("Winner"), study.rows.iter().map(winner));
    for (solver, name) in study.solvers.iter().enumerate() {
        let clock = whole_process::clock(study, solver).map_or(Cell::blank(), Cell::text);
        let key = format!("{name} timed");
        table.push_unless_blank(
            Column::text(&key).key(&key),
            study.rows.iter().map(|_| clock.clone()),
        );
    }
    table
}
