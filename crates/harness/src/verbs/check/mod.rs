//! `lpbench check`: the verifier on anyone's solution.

mod finding;
mod objection;

use std::mem::take;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use lpbench_console::terminal;
use lpbench_model::solution_file::{Draft, Stated};
use lpbench_model::{Lp, Model, Reference, Solution, Status, Unmonitored, verify_against};
use lpbench_runner::process::Guard;
use lpbench_runner::proof;
use lpbench_runner::reference::{self, Subject};
use lpbench_suites::input;
use lpbench_suites::original::Original;

use crate::arguments::{OnlyReadLimits, ProofBudget};
use crate::publish::{self, NOT_VERIFIED};
use finding::{Finding, Question};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lpbench check model.mps model.sol               from lpbench, HiGHS, CLP, CBC, glpsol -w or lp_solve
  lpbench check model.mps gurobi.sol --complete   name-value lines, without duals
  lpbench check model.mps plan.txt --feasible     only whether the point is feasible

Exit codes: 0 verified; 1 not verified; 2 bad input or usage.")]
pub struct Arguments {
    /// An MPS or LP file, or - for standard input
    model: PathBuf,
    /// The solution, in a form that is told from its content, or - for standard input
    solution: PathBuf,
    /// Name-value lines with the rows' duals
    #[arg(long, value_name = "FILE")]
    duals: Option<PathBuf>,
    /// Change the sign of the duals, for a solver whose reduced costs are not c − Aᵀy
    #[arg(long)]
    negate_duals: bool,
    /// Solve the LP for the duals or the ray, and take only x from the file
    #[arg(long, conflicts_with_all = ["duals", "negate_duals"])]
    complete: bool,
    /// Ask only whether x is feasible and has the stated objective
    #[arg(long, conflicts_with = "complete")]
    feasible: bool,
    /// Print the finding as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    proof: ProofBudget,
    #[command(flatten)]
    limits: OnlyReadLimits,
}

pub fn main(arguments: Arguments) -> Result<ExitCode> {
    let inputs = [&arguments.model, &arguments.solution].into_iter().chain(&arguments.duals);
    let piped = inputs.filter(|path| input::is_standard(path)).count();
    ensure!(piped <= 1, "only one file can come from standard input");

    publish::blame_lack_of_memory_on(&arguments.model);
    let (model, original) = arguments.limits.get().read_and_warn(&arguments.model)?;
    let mut stated = read(&arguments, &model)?;
    if arguments.negate_duals {
        stated.y.iter_mut().for_each(|y| *y = -*y);
    }
    let reference = exact_reference(&original, arguments.proof.get().for_lp(&model.lp));
    if arguments.complete {
        complete(&model.lp, &mut stated, reference);
    }
    let question = if arguments.feasible { Question::Feasibility } else { Question::Claim };
    let finding = Finding::new(&model, stated, question, reference);
    let text = if arguments.json { finding.as_json()? } else { finding.as_text() };
    terminal::print(&text)?;
    Ok(if finding.verified { ExitCode::SUCCESS } else { NOT_VERIFIED.into() })
}

fn read(arguments: &Arguments, model: &Model) -> Result<Stated> {
    let Arguments { solution, duals, limits, .. } = arguments;
    let label = || input::label(solution);
    let mut draft = match Draft::read_binary(model, solution).with_context(label)? {
        Some(draft) => draft,
        None => Draft::read(model, &limits.get().read_text(solution)?).with_context(label)?,
    };
    if let Some(duals) = duals {
        draft.read_duals(&limits.get().read_text(duals)?).with_context(|| input::label(duals))?;
    }
    Ok(draft.finish())
}

/// Nothing else here needs a scratch folder, so the lack of one costs only the reference.
fn exact_reference(original: &Original, budget: Duration) -> Option<Reference> {
    let guard = (!budget.is_zero()).then(Guard::start)?.ok()?;
    reference::prove(Subject::Decimals(original), budget, &guard).map(Reference::Exact)
}

/// Supplies a claim's certificate, from the simplex method's verified answer.
fn complete(lp: &Lp, stated: &mut Stated, reference: Option<Reference>) {
    let ours = lpbench_simplex::solve(lp, &lpbench_simplex::Options::default(), &mut Unmonitored);
    let verdict = verify_against(lp, &ours, reference);
    stated.notes.push(match (ours.status, verdict.objective) {
        _ if !verdict.verified => "lpbench's simplex found no verified answer".to_owned(),
        (Status::Optimal, Some(optimum)) => {
            format!("the duals are from lpbench's simplex, whose optimum is {optimum:?}")
        }
        (status, _) => format!("lpbench's simplex finds the LP {status}"),
    });
    if verdict.verified {
        // A point is measured against our duals even if its file claims nothing.
        let mut claim = Solution::new(stated.claim().unwrap_or(Status::Optimal));
        [claim.x, claim.y, claim.ray] = [&mut stated.x, &mut stated.y, &mut stated.ray].map(take);
        proof::complete(&mut claim, &ours);
        (stated.x, stated.y, stated.ray) = (claim.x, claim.y, claim.ray);
    }
}
