//! What is wrong with a model: extreme numbers, constraints in conflict, or columns that run away.
//!
//! A conflict is narrowed until no row or bound can be left out, or its time is up. The same goes
//! for the runaway columns. Each step is verified by tolerance, and a conflict is then confirmed in
//! rational arithmetic if that is quick. A model can have further conflicts, and shorter ones.

mod conflict;
mod irreducible;
pub mod names;
mod ranges;
mod runaway;

use lpbench_console::text::quoted;
use lpbench_model::{Model, Place, Solution, Status};
use serde::Serialize;

pub use ranges::Ranges;

/// The most names of one kind in a line of text. JSON has them all.
const NAMES_SHOWN: usize = 10;

/// Why an LP has no optimum, by name.
#[derive(Default, Serialize)]
pub struct Diagnosis {
    /// These rows and the bounds of these columns are infeasible by themselves.
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict: Option<Conflict>,
    /// Moving these columns alone improves the objective for ever.
    #[serde(skip_serializing_if = "Option::is_none")]
    runaway: Option<Runaway>,
}

#[derive(Default, Serialize)]
struct Conflict {
    rows: Vec<String>,
    columns: Vec<String>,
}

#[derive(Serialize)]
struct Runaway {
    columns: Vec<String>,
}

impl Diagnosis {
    /// The answer must be verified. It solves further LPs, so it belongs off the clock.
    pub fn new(model: &Model, answer: &Solution) -> Self {
        let (lp, ray) = (&model.lp, &answer.ray);
        match answer.status {
            Status::Infeasible => {
                Diagnosis { conflict: Some(named(model, conflict::find(lp, ray))), runaway: None }
            }
            Status::Unbounded => {
                let Conflict { columns, .. } = named(model, runaway::find(lp, ray));
                Diagnosis { conflict: None, runaway: Some(Runaway { columns }) }
            }
            _ => Diagnosis::default(),
        }
    }

    /// The labels and lines for a terminal.
    pub fn facts(&self) -> [(&'static str, Option<String>); 2] {
        let conflict = self.conflict.as_ref().map(|Conflict { rows, columns }| {
            let bounds = listed("column", columns).map(|columns| format!("bounds of {columns}"));
            Vec::from_iter(listed("row", rows).into_iter().chain(bounds)).join("; ")
        });
        let runaway = self.runaway.as_ref().and_then(|runaway| listed("column", &runaway.columns));
        [("conflict", conflict), ("runaway", runaway)]
    }
}

fn named(model: &Model, places: Vec<Place>) -> Conflict {
    let mut names = Conflict::default();
    for place in places {
        match place {
            Place::Row(i) => names.rows.push(model.row_names[i].clone()),
            Place::Column(j) => names.columns.push(model.column_names[j].clone()),
        }
    }
    names
}

fn listed(kind: &str, names: &[String]) -> Option<String> {
    let shown = Vec::from_iter(names.iter().take(NAMES_SHOWN).map(|name| quoted(name))).join(", ");
    match names.len() {
        0 => None,
        1 => Some(format!("{kind} {shown}")),
        2..=NAMES_SHOWN => Some(format!("{kind}s {shown}")),
        count => Some(format!("{kind}s {shown} and {} more", count - NAMES_SHOWN)),
    }
}
