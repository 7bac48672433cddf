//! The verifier's rows and columns, by the names that the model gives them.

use lpbench_console::text::quoted;
use lpbench_model::{Model, Place};

/// The kind, index and name of a row or column.
pub fn identify(model: &Model, place: Place) -> (&'static str, usize, &str) {
    match place {
        Place::Row(i) => ("row", i, &model.row_names[i]),
        Place::Column(j) => ("column", j, &model.column_names[j]),
    }
}

/// Such as ``row `clay` ``.
pub fn describe(model: &Model, place: Place) -> String {
    let (kind, _, name) = identify(model, place);
    format!("{kind} {}", quoted(name))
}

/// The verifier's reason, with the worst place's name for its number.
pub fn with_name(reason: &str, model: &Model, worst: Option<Place>) -> String {
    match worst {
        Some(place) => {
            reason.replace(&format!("at {place})"), &format!("at {})", describe(model, place)))
        }
        None => reason.to_owned(),
    }
}
