//! Turns a solver's word into a run: the limits first, then the verifier.

use anyhow::Result;
use lpbench_console::text;
use lpbench_model::solution_file::{ROUNDING_ADVICE, ROUNDING_ERROR};
use lpbench_model::{Lp, Solution, Status, TOLERANCE, Verdict, verify_against, verify_basis};
use lpbench_results::Run;

use crate::proof::{self, OwnAnswer};
use crate::protocol::Answer;
use crate::solvers::Solver;
use crate::task::{Conditions, Outcome, Task};

/// The most characters of a reason that are kept.
const REASON_LENGTH: usize = 600;

/// `own_answer` is called if an outside solver's claim needs our proof.
pub fn verify_answer<'a>(
    lp: &Lp,
    task: Task<'_>,
    mut answer: Answer,
    conditions: &Conditions,
    own_answer: impl FnOnce() -> Result<&'a OwnAnswer>,
) -> Result<Outcome> {
    enforce_limits(&mut answer, conditions);
    let instance = &task.model.instance;

    let mut solution = answer.take_solution();
    let mut verdict = verify_against(lp, &solution, instance.reference());
    let needs_our_proof = needs_our_proof(lp, &solution, task.solver, &verdict);
    let failed_proof = verdict.reason.clone().filter(|_| !proof::is_missing(lp, &solution));
    if needs_our_proof {
        // A basis belongs to the solver's own duals.
        solution.basis = None;
        verdict = proof::judge(lp, &mut solution, verdict, instance.reference(), own_answer)?;
    }
    if verdict.verified && solution.status == Status::Optimal {
        check_basis(lp, &solution, task.solver, &mut verdict);
    }

    let is_claim = answer.status.is_claim();
    let verified = is_claim && verdict.verified;
    let is_withdrawn = is_claim && !verified && answer.tentative;
    let has_no_optimum = verified && answer.status != Status::Optimal;
    let objective =
        verdict.objective.or(answer.objective).filter(|value| value.is_finite() && !has_no_optimum);
    let reasons = [answer.message, verdict.reason.filter(|_| is_claim)].into_iter().flatten();
    let reason: String =
        reasons.collect::<Vec<_>>().join("; ").chars().take(REASON_LENGTH).collect();
    let status = if is_withdrawn { Status::NumericalError } else { answer.status };

    let mut run = Run {
        repeat: task.repeat,
        seed: task.seed,
        verified,
        objective,
        iterations: answer.iterations,
        work: answer.work,
        seconds: answer.seconds,
        phases: answer.phases,
        primal_error: verdict.primal_error,
        dual_error: verdict.dual_error,
        gap: verdict.gap,
        objective_error: objective.and_then(|objective| instance.objective_error(objective)),
        cpu_seconds: answer.cpu_seconds,
        queued_seconds: answer.queued_seconds,
        instructions: answer.instructions,
        peak_memory: (answer.peak_memory)
            .map(|peak| peak.saturating_sub(answer.idle_memory.unwrap_or(0))),
        concurrent: 1,
        reason: Some(reason).filter(|reason| !verified && !reason.is_empty()),
        ..Run::new(&instance.name, &task.solver.label, status)
    };
    run.set_evidence(verdict.evidence);
    run.set_note(verdict.note);
    run.set_statistics(answer.statistics);
    if verified && solution.basis.is_some() {
        run.mark_verified_basis();
    }
    if verified && needs_our_proof {
        run.mark_proved_by_us();
        if let Some(fault) = failed_proof {
            run.add_note(&format!("the solver's own proof fails: {fault}"));
        }
    }
    Ok(Outcome { run, solution, worst: verdict.worst, trace: answer.trace })
}

/// A built-in solver must prove its own claims, and a proof that a peer sends must hold. A plain
/// program's is set aside if it fails, since its file's digits and signs are not ours to choose.
fn needs_our_proof(lp: &Lp, claim: &Solution, solver: &Solver, verdict: &Verdict) -> bool {
    let has_failed = solver.plain.is_some() && claim.status.is_claim() && !verdict.verified;
    !solver.is_built_in && (has_failed || proof::is_missing(lp, claim))
}

/// For a run whose solution had few digits: says so, if that may be why it was rejected.
pub fn mention_rounding(run: &mut Run) {
    let error = [run.primal_error, run.objective_error].into_iter().flatten().fold(0.0, f64::max);
    if run.status == Status::Optimal
        && (TOLERANCE..ROUNDING_ERROR).contains(&error)
        && let Some(reason) = &mut run.reason
    {
        reason.push_str("; ");
        reason.push_str(ROUNDING_ADVICE);
    }
}

/// A right optimum still fails if its basis is wrong, or if a crossover ends without one.
fn check_basis(lp: &Lp, solution: &Solution, solver: &Solver, verdict: &mut Verdict) {
    if let Some(basis) = &solution.basis {
        let Verdict { verified, reason, worst, .. } = verify_basis(lp, solution, basis);
        (verdict.verified, verdict.reason, verdict.worst) = (verified, reason, worst);
    } else if solver.crosses_over() {
        verdict.verified = false;
        verdict.reason = Some("crossover=on asks for a basis, and the answer has none".to_owned());
    }
}

/// A claim that came too late, or took too much memory between two checks, does not count.
fn enforce_limits(answer: &mut Answer, conditions: &Conditions) {
    if !answer.status.is_claim() {
        return;
    }
    let peak = answer.peak_memory.unwrap_or(0);
    if answer.seconds > conditions.time_limit.as_secs_f64() {
        answer.message = Some(format!("the answer came after {}", text::duration(answer.seconds)));
        answer.status = Status::TimeLimit;
    } else if conditions.memory_limit.is_some_and(|limit| peak > limit) {
        answer.message = Some(format!("the solver's process held {}", text::memory(peak as f64)));
        answer.status = Status::MemoryLimit;
    }
}
