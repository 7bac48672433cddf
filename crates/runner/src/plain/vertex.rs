//! A solution that is given as a basis, which fixes every digit of its vertex.

use std::ops::ControlFlow;

use anyhow::Result;
use lpbench_model::solution_file::Stated;
use lpbench_model::{Limit, Model, Progress, ReadOptions};

pub fn is_basis(text: &str) -> bool {
    let mut lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with('*'));
    lines.next().is_some_and(|line| line.starts_with("NAME")) && lines.any(|line| line == "ENDATA")
}

/// The values and duals of the basis as it stands. No pivot is made, so nothing is improved.
pub fn read(model: &Model, text: &str) -> Result<Stated> {
    let basis = ReadOptions::default().read_basis(text.as_bytes(), "the file", model)?;
    let mut at_once = |_: &Progress<'_>| ControlFlow::Break(Limit::Cancelled);
    let vertex = lpbench_simplex::solve_from(&model.lp, &basis, &Default::default(), &mut at_once);
    Ok(Stated::of_basis(vertex.x, vertex.y))
}
