//! The first iteration at which two revisions diverge.

use lpbench_results::compare::{Case, FirstDivergence, SolverComparison};
use lpbench_runner::protocol::Iteration;

/// Iterates that agree to this share differ only by rounding.
const SAME_ITERATE: f64 = 1e-9;

/// The cases whose sides may have diverged: regressions first, and of those the quickest.
pub fn worth_tracing(solver: &SolverComparison) -> Vec<&Case> {
    let may_diverge = |case: &&Case| case.counts_differ || case.loss.is_some();
    let mut cases: Vec<_> = solver.cases.iter().filter(may_diverge).collect();
    let seconds = |case: &Case| case.base_seconds.unwrap_or(0.0);
    cases.sort_by(|a, b| a.change.cmp(&b.change).then(seconds(a).total_cmp(&seconds(b))));
    cases
}

/// None if a side gave no trace.
pub fn find(base: &[Iteration], head: &[Iteration]) -> Option<FirstDivergence> {
    if base.is_empty() || head.is_empty() {
        return None;
    }
    let shared = base.iter().zip(head).take_while(|(ours, theirs)| agree(ours, theirs)).count();
    let next = [base, head].into_iter().filter_map(|trace| Some(trace.get(shared)?.iteration));
    Some(next.min().map_or(FirstDivergence::Never, FirstDivergence::Iteration))
}

/// A simplex method's path is its pivots, and an interior point's is its iterates.
fn agree(ours: &Iteration, theirs: &Iteration) -> bool {
    if ours.pivot.is_some() || theirs.pivot.is_some() {
        return ours.pivot == theirs.pivot;
    }
    let is_near =
        |(a, b): (f64, f64)| (a - b).abs() <= SAME_ITERATE * a.abs().max(b.abs()).max(1.0);
    ours.mu.zip(theirs.mu).is_none_or(is_near)
        && ours.objective.zip(theirs.objective).is_none_or(is_near)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn traces_diverge_where_they_differ_or_one_ends() {
        let trace = |mus: &[f64]| -> Vec<_> {
            let record =
                |(iteration, &mu)| Iteration { iteration, mu: Some(mu), ..Default::default() };
            (0..).zip(mus).map(record).collect()
        };
        let base = trace(&[9.0, 3.0, 1.0]);
        assert_eq!(find(&base, &trace(&[9.0, 3.0 + 1e-14, 1.0])), Some(FirstDivergence::Never));
        assert_eq!(find(&base, &trace(&[9.0, 3.1, 1.0])), Some(FirstDivergence::Iteration(1)));
        assert_eq!(find(&base, &trace(&[9.0, 3.0])), Some(FirstDivergence::Iteration(2)));
        assert_eq!(find(&base, &[]), None);
    }
}
