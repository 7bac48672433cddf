//! `lpbench solve --exact`: the exact solver's proof as an answer.

use anyhow::Result;
use lpbench_model::{Evidence, Lp, Reference, Status, verify_against};
use lpbench_results::Run;
use lpbench_suites::original::Original;

use super::child::Reply;
use super::prover::{self, Subject};
use crate::process::{Guard, memory};
use crate::{Conditions, Outcome};

/// What results call the exact solver.
const SOLVER: &str = "exact";

/// The outcome, and the optimum as a fraction.
pub fn solve(
    name: &str,
    lp: &Lp,
    original: &Original,
    Conditions { time_limit, memory_limit, .. }: Conditions,
    guard: &Guard,
) -> Result<(Outcome, Option<String>)> {
    memory::check_limit(memory_limit)?;
    let Reply { truth, exact_objective, mut answer } =
        prover::solve(Subject::Decimals(original), time_limit, memory_limit, guard);
    let solution = answer.take_solution();
    // The proof stands by itself. The verifier only measures what rounding did to the vectors.
    let verdict = verify_against(lp, &solution, truth.map(Reference::Exact));
    let mut run = Run {
        verified: truth.is_some(),
        objective: answer.objective.filter(|_| answer.status == Status::Optimal),
        iterations: answer.iterations,
        seconds: answer.seconds,
        primal_error: verdict.primal_error,
        dual_error: verdict.dual_error,
        gap: verdict.gap,
        concurrent: 1,
        reason: answer.message.filter(|_| truth.is_none()),
        ..Run::new(name, SOLVER, answer.status)
    };
    run.set_evidence(truth.map_or(Evidence::Tolerance, |_| Evidence::Exact));
    run.set_note(verdict.note);
    Ok((Outcome { run, solution, worst: None, trace: Vec::new() }, exact_objective))
}
