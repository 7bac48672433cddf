//! The LPs that presolve solved outright, whose times say nothing of a method.

use lpbench_results::study::{Row, Study};

use crate::text;

/// Names those of `rows` that presolve solved for some solver, if there are any.
pub fn sentence<'a>(study: &Study, rows: impl Iterator<Item = &'a Row<'a>>) -> Option<String> {
    let by = |row: &Row, solver: usize| {
        row.outcomes[solver].is_some_and(|outcome| outcome.run.is_solved_by_presolve())
    };
    let solvers = || 0..study.solvers.len();
    let rows: Vec<&Row> = rows.filter(|row| solvers().any(|solver| by(row, solver))).collect();
    let names: Vec<&str> = rows.iter().map(|row| row.name).collect();
    let solvers = solvers().filter(|&solver| rows.iter().any(|row| by(row, solver)));
    let whose = |solver: usize| match rows.iter().filter(|row| by(row, solver)).count() {
        count if count == rows.len() => study.solvers[solver].to_owned(),
        count => format!("{} (on {} of them)", study.solvers[solver], text::count(count)),
    };
    (!rows.is_empty()).then(|| {
        format!(
            "Presolve solved {} outright, and left no iteration to {}. Those times measure presolve \
             and not the method.",
            text::list(&names),
            text::list(&Vec::from_iter(solvers.map(whose))),
        )
    })
}
