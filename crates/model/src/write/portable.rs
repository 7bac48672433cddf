//! Restates a model in the terms that a format has, and that its readers agree on.

use super::options::WriteOptions;
use crate::builder::{Entry, assemble};
use crate::read::as_bound;
use crate::{Format, InvalidLp, Lp, Model, Sense};

/// An equivalent model, whose warnings say what has changed.
pub(super) fn portable(
    model: &Model,
    format: Format,
    options: &WriteOptions,
) -> Result<Model, InvalidLp> {
    let mut draft = Draft::new(model)?;
    let (mut sense, mut constant) = (model.lp.sense(), model.lp.constant());

    if sense == Sense::Maximize && options.always_minimize {
        (sense, constant) = (Sense::Minimize, -constant);
        draft.cost.iter_mut().for_each(|cost| *cost = -*cost);
        draft.note("the objective is negated and minimised, so the optimum changes sign");
    } else if sense == Sense::Maximize && format == Format::Mps {
        draft.note("the maximisation needs OBJSENSE, which GLPK refuses; it reads the LP format");
    }
    if constant != 0.0 && options.constant_as_column {
        draft.add_column("~constant".to_owned(), std::mem::take(&mut constant), (1.0, 1.0));
        draft.note("the objective's constant is the cost of an added column, fixed at 1");
    }
    for i in 0..draft.rows.len() {
        let (lower, upper) = draft.rows[i];
        let is_free = lower == f64::NEG_INFINITY && upper == f64::INFINITY;
        if is_free && format == Format::Mps {
            draft.note("a row without bounds is an N row, which readers drop");
        } else if !can_state(format, lower, upper) {
            let j = draft.add_column(format!("~r{}", i + 1), 0.0, (lower, upper));
            draft.entries.push((i as u32, j, -1.0));
            draft.rows[i] = (0.0, 0.0);
            draft.note("bounds that the format cannot put on a row are on an added column");
        }
    }
    if draft.columns.is_empty() {
        draft.add_column("~none".to_owned(), 0.0, (0.0, 0.0));
        draft.note("an empty column is added, since other solvers need a column");
    }
    if format == Format::Lp && draft.rows.is_empty() {
        draft.rows.push((0.0, f64::INFINITY));
        draft.row_names.push("~none".to_owned());
        draft.note("an empty row is added, since GLPK needs a row");
    }

    let Draft { cost, entries, rows, columns, row_names, column_names, notes } = draft;
    let matrix = assemble(rows.len(), columns.len(), &entries)?;
    let (rows, columns) = (rows.into_iter().collect(), columns.into_iter().collect());
    Ok(Model {
        decimals: None,
        name: model.name.clone(),
        lp: Lp::new(sense, constant, cost, matrix, rows, columns)?,
        objective_name: model.objective_name.clone(),
        row_names,
        column_names,
        warnings: notes.into_iter().map(str::to_owned).collect(),
    })
}

/// Whether the format can put these bounds on one row.
fn can_state(format: Format, lower: f64, upper: f64) -> bool {
    match (lower.is_finite(), upper.is_finite()) {
        (true, true) if format == Format::Lp => lower == upper,
        (true, true) => lower <= upper && as_bound(upper - lower).is_finite(),
        (false, false) => false,
        _ => lower < upper,
    }
}

struct Draft {
    cost: Vec<f64>,
    entries: Vec<Entry>,
    rows: Vec<(f64, f64)>,
    columns: Vec<(f64, f64)>,
    row_names: Vec<String>,
    column_names: Vec<String>,
    notes: Vec<&'static str>,
}

impl Draft {
    fn new(model: &Model) -> Result<Self, InvalidLp> {
        let lp = &model.lp;
        let names = |what, names: &[String], expected| match names.len() {
            found if found == expected => Ok(names.to_vec()),
            found => Err(InvalidLp::Length { what, expected, found }),
        };
        let as_read = |(lower, upper)| (as_bound(lower), as_bound(upper));
        let mut draft = Draft {
            cost: lp.cost().to_vec(),
            entries: lp.matrix().iter().map(|(&value, (i, j))| (i, j, value)).collect(),
            rows: lp.row_bounds().iter().map(as_read).collect(),
            columns: lp.column_bounds().iter().map(as_read).collect(),
            row_names: names("row names", &model.row_names, lp.rows())?,
            column_names: names("column names", &model.column_names, lp.columns())?,
            notes: Vec::new(),
        };
        let mut bounds = lp.row_bounds().iter().chain(lp.column_bounds().iter());
        if bounds.any(|bounds| as_read(bounds) != bounds) {
            draft.note("a bound of size 1e20 or more is infinite in a file");
        }
        Ok(draft)
    }

    fn add_column(&mut self, name: String, cost: f64, bounds: (f64, f64)) -> u32 {
        self.column_names.push(name);
        self.cost.push(cost);
        self.columns.push(bounds);
        self.columns.len() as u32 - 1
    }

    fn note(&mut self, text: &'static str) {
        if !self.notes.contains(&text) {
            self.notes.push(text);
        }
    }
}
