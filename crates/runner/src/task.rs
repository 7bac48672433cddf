//! One solve: what is asked, and what comes of it.

use std::time::Duration;

use lpbench_model::{Place, Solution};
use lpbench_results::Run;

use crate::protocol::Iteration;
use crate::solvers::Solver;
use crate::stage::Staged;

/// What is the same for every solve of a run.
#[derive(Clone, Copy, Debug)]
pub struct Conditions {
    pub time_limit: Duration,
    pub memory_limit: Option<u64>,
    pub threads: usize,
    pub trace: bool,
}

/// One solve to do.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub model: &'a Staged,
    pub solver: &'a Solver,
    pub repeat: u32,
    pub seed: u64,
}

/// Someone who follows a solve while it goes on.
#[derive(Default)]
pub struct Audience<'a> {
    /// Takes the iterations since its last call, perhaps none, many times a second.
    pub on_news: Option<OnNews<'a>>,
    /// Whether Ctrl-C has a built-in solver answer with its last iterate.
    pub wants_last_iterate: bool,
}

pub type OnNews<'a> = &'a mut dyn FnMut(&[Iteration]);

/// A solve, with the verifier's verdict.
pub struct Outcome {
    pub run: Run,
    pub solution: Solution,
    /// The row or column that does most to fail the claim.
    pub worst: Option<Place>,
    pub trace: Vec<Iteration>,
}
