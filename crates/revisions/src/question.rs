//! The task of one comparison.

use std::time::Duration;

/// What one comparison should find out, and what it may spend on that.
#[derive(Clone, Debug)]
pub struct Question {
    /// The solvers and instances to run, by name; all of them if it is empty.
    pub only: Vec<(String, String)>,
    pub threshold: f64,
    pub budget: Duration,
    /// The rounds that every case gets, whatever the budget.
    pub rounds: u32,
    /// Whether to permute the LPs even if the sides agree on them as they are given.
    pub always_permutes: bool,
    /// Whether each instance needs a verdict, or only each solver.
    pub is_by_instance: bool,
}

impl Question {
    /// About every solver on every instance.
    pub fn new(threshold: f64, budget: Duration, rounds: u32) -> Self {
        Question {
            only: Vec::new(),
            threshold,
            budget,
            rounds,
            always_permutes: false,
            is_by_instance: true,
        }
    }
}
