//! What it costs an interior-point method to end at a basis.

use lpbench_model::Phase;

use crate::label;
use crate::score::Paired;
use crate::study::{Pair, Study};

const CROSSOVER: &str = "crossover";

/// A solver with `crossover=on`, beside the two that it should be measured against. Times are on
/// the LPs that both solvers solved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BasisCost {
    /// Its position in [`Study::solvers`].
    pub solver: usize,
    /// The LPs on which it ended at a verified basis.
    pub bases: usize,
    /// The LPs that it ran.
    pub ran: usize,
    /// The share of its time on those bases that went to the crossover, if it times that phase.
    pub phase_share: Option<f64>,
    /// It against the same solver without crossover.
    pub against_interior: Option<(Pair, Paired)>,
    /// The simplex method of the same makers against it: `highs-simplex` for `highs-ipm`.
    pub simplex_against: Option<(Pair, Paired)>,
}

impl BasisCost {
    /// One for each solver with `crossover=on` that ended at a basis somewhere.
    pub fn all(study: &Study) -> Vec<BasisCost> {
        let solvers =
            (0..study.solvers.len()).filter(|&solver| crosses_over(study.solvers[solver]));
        solvers.map(|solver| BasisCost::new(study, solver)).filter(|cost| cost.bases > 0).collect()
    }

    fn new(study: &Study, solver: usize) -> Self {
        let runs = || study.outcomes_of(solver).map(|outcome| outcome.run);
        let at_basis = || runs().filter(|run| run.has_verified_basis());
        let phases = at_basis().filter_map(|run| run.phases.get(Phase::Crossover.name()));
        let in_crossover: f64 = phases.map(|cost| cost.seconds).sum();
        let in_all: f64 = at_basis().map(|run| run.seconds).sum();

        let own = study.solvers[solver];
        let interior = label::twin(&study.solvers, own, CROSSOVER, |other| !crosses_over(other));
        let times = |pair| Some((pair, Paired::both_solved(&study.rows, pair)));
        let compared = |first, second| times(Pair { first, second }).filter(|(_, t)| t.count() > 0);
        BasisCost {
            solver,
            bases: at_basis().count(),
            ran: runs().count(),
            phase_share: (in_crossover > 0.0 && in_all > 0.0).then(|| in_crossover / in_all),
            against_interior: interior.and_then(|interior| compared(solver, interior)),
            simplex_against: simplex_beside(study, own)
                .and_then(|simplex| compared(simplex, solver)),
        }
    }
}

fn crosses_over(solver: &str) -> bool {
    matches!(label::option(solver, CROSSOVER), Some("on" | "true"))
}

/// With its default options, if it ran so. A warm one had a head start, and does not count.
fn simplex_beside(study: &Study, interior: &str) -> Option<usize> {
    let name = match label::name(interior).rsplit_once('-') {
        Some((makers, _)) => format!("{makers}-simplex"),
        None => "simplex".to_owned(),
    };
    let is_variant = |other: &&str| label::name(other) == name && !label::is_warm(other);
    let plain = study.solvers.iter().position(|other| *other == name);
    plain.or_else(|| study.solvers.iter().position(is_variant))
}
