//! Why a claim fails, and where.

use crate::tolerances::TOLERANCE;

/// A row or a column, by its index from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    Row(usize),
    Column(usize),
}

impl std::fmt::Display for Place {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Place::Row(i) => write!(formatter, "row {i}"),
            Place::Column(j) => write!(formatter, "column {j}"),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Rejection {
    pub reason: String,
    pub place: Option<Place>,
}

impl Rejection {
    pub fn new(reason: String) -> Self {
        Rejection { reason, place: None }
    }

    pub fn at(place: Option<Place>, reason: String) -> Self {
        match place {
            Some(worst) => Rejection { reason: format!("{reason} (worst at {worst})"), place },
            None => Rejection::new(reason),
        }
    }
}

/// The largest of some errors, and where it is.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Worst {
    pub size: f64,
    pub place: Option<Place>,
}

impl Worst {
    /// A NaN, which only overflow can cause, counts as infinite.
    pub fn note(&mut self, size: f64, place: Place) {
        let size = if size.is_nan() { f64::INFINITY } else { size };
        if size > self.size {
            *self = Worst { size, place: Some(place) };
        }
    }

    pub fn within(self, what: &str, limit: f64) -> Result<(), Rejection> {
        if self.size <= limit {
            return Ok(());
        }
        let reason = format!("the {what} is {:.2e}, above {limit:e}", self.size);
        Err(Rejection::at(self.place, reason))
    }
}

pub(super) fn agrees(objective: f64, what: &str, value: f64) -> Result<(), Rejection> {
    if (objective - value).abs() / value.abs().max(1.0) <= TOLERANCE {
        return Ok(());
    }
    Err(Rejection::new(format!("the objective at x is {objective}, but the {what} is {value}")))
}
