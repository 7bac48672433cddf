//! Rules on what a dictionary seems to show, and says how to go on when it does not hold up.

use crate::certificate::{farkas_ray, improving_ray};
use crate::dictionary::Dictionary;
use crate::optimality::refined_error;
use crate::tolerances::{
    ACCEPTABLE_ERROR, FEASIBILITY, SINGULAR_PIVOT, SMALL_PIVOT, TIGHTEST_FEASIBILITY, WANTED_ERROR,
    ZERO_IN_RATIO_TEST,
};

/// The referee settles for [`ACCEPTABLE_ERROR`], or a doubtful ray, after this many setbacks.
const PATIENCE: u32 = 2;
/// It gives up after this many, by when every tolerance is at its limit.
const MOST_SETBACKS: u32 = 10;

/// What a dictionary seems to show when there is no pivot to make.
#[derive(Clone, Copy, Debug)]
pub enum Claim {
    Optimal,
    /// Nothing can bring the variable at this position back to its bound.
    PrimalInfeasible(usize),
    /// Nothing stops this variable from improving the objective.
    DualInfeasible(usize),
}

/// How a solve ends.
#[derive(Clone, Debug)]
pub enum Outcome {
    Optimal,
    Infeasible(Vec<f64>),
    Unbounded(Vec<f64>),
    Stopped(lpbench_model::Limit),
    /// No stable pivot lowers this error.
    Stuck(f64),
}

#[derive(Clone, Debug)]
pub enum Ruling {
    Final(Outcome),
    /// The blocked variable proves nothing, and offers no pivot for now.
    PassOver,
    /// The tolerances or the costs have changed.
    GoOn,
}

pub struct Referee {
    /// The violation that counts as none.
    pub tolerance: f64,
    pub least_pivot: f64,
    /// Whether a variable has been passed over since the last setback.
    pub has_passed_over: bool,
    /// How many claims of optimality have failed their check.
    setbacks: u32,
    /// Found once the dual is infeasible. The LP is then unbounded if it is feasible.
    improving_ray: Option<Vec<f64>>,
    /// A Farkas ray that is too close to call, kept in case no better one turns up.
    doubtful_ray: Option<Vec<f64>>,
}

impl Referee {
    pub fn new() -> Self {
        Referee {
            tolerance: FEASIBILITY,
            least_pivot: SMALL_PIVOT,
            has_passed_over: false,
            setbacks: 0,
            improving_ray: None,
            doubtful_ray: None,
        }
    }

    /// The size up to which a ratio test takes an entry for zero.
    pub fn zero(&self) -> f64 {
        ZERO_IN_RATIO_TEST.min(self.least_pivot / 10.0)
    }

    /// Checks `claim` against the unperturbed LP. The dictionary's factors must be fresh.
    pub fn rule(&mut self, claim: Claim, dictionary: &mut Dictionary<'_>) -> Ruling {
        debug_assert!(dictionary.is_fresh);
        match claim {
            Claim::Optimal => self.rule_on_optimum(dictionary),
            Claim::PrimalInfeasible(position) => match farkas_ray(dictionary, position) {
                Some(ray) if ray.is_clear => Ruling::Final(Outcome::Infeasible(ray.entries)),
                Some(ray) => {
                    self.doubtful_ray = Some(ray.entries);
                    Ruling::PassOver
                }
                None => Ruling::PassOver,
            },
            Claim::DualInfeasible(j) => match improving_ray(dictionary, j) {
                // Dual infeasible is not yet unbounded: go on without costs, to a feasible point.
                Some(ray) => {
                    self.improving_ray = Some(ray);
                    dictionary.drop_objective();
                    Ruling::GoOn
                }
                None => Ruling::PassOver,
            },
        }
    }

    fn rule_on_optimum(&mut self, dictionary: &mut Dictionary<'_>) -> Ruling {
        let error = refined_error(dictionary, self.improving_ray.is_none());
        let is_patient = self.setbacks < PATIENCE;
        if error <= if is_patient { WANTED_ERROR } else { ACCEPTABLE_ERROR } {
            return Ruling::Final(
                self.improving_ray.take().map_or(Outcome::Optimal, Outcome::Unbounded),
            );
        }
        if !is_patient && let Some(ray) = self.doubtful_ray.take() {
            return Ruling::Final(Outcome::Infeasible(ray));
        }
        if self.setbacks == MOST_SETBACKS {
            return Ruling::Final(Outcome::Stuck(error));
        }

        // The error wants a smaller pivot, or hides within the tolerance, or is rounding.
        self.setbacks += 1;
        let wants_pivot = std::mem::take(&mut self.has_passed_over);
        if wants_pivot {
            self.least_pivot = SINGULAR_PIVOT.max(self.least_pivot / 100.0);
        }
        if !wants_pivot || !is_patient {
            self.tolerance = TIGHTEST_FEASIBILITY.max(self.tolerance / 50.0);
        }
        if !is_patient && self.improving_ray.is_none() {
            dictionary.lean_from_far_bounds(4.0 * self.tolerance);
        }
        Ruling::GoOn
    }
}
