//! What a method shows to the termination test, and what ends its run.

use std::convert::Infallible;

use lpbench_model::{Limit, Status};

use crate::breakdown::Breakdown;

/// An iterate, which stands for the point `(x, y) / tau` of the problem.
#[derive(Clone, Copy)]
pub struct State<'a> {
    pub x: &'a [f64],
    pub y: &'a [f64],
    pub tau: f64,
    /// The mean complementarity, or whatever else the method drives to zero.
    pub mu: f64,
}

/// A main loop has no exit of its own: it goes on until one of its steps gives an [`End`].
pub type Ending = Result<Infallible, End>;

/// Why a method stops.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    /// The termination test holds the vectors that prove it.
    Proved(Status),
    Limit(Limit),
    Breakdown(Breakdown),
    /// A full step would leave the positive orthant.
    NotInterior,
}

impl From<Breakdown> for End {
    fn from(breakdown: Breakdown) -> Self {
        End::Breakdown(breakdown)
    }
}
