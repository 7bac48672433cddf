//! Checks what a dictionary seems to show, and says how to go on when it does not hold up.
//!
//! A claim is made only after a test on the unperturbed LP, and is given up only with fresh
//! factors. When the dual is infeasible, the method keeps the ray, drops the costs and goes on to
//! a feasible point.

use lpbench_model::Lp;
use lpbench_numerics::certificate::{farkas_ray, improving_ray};
use lpbench_numerics::{Errors, Goal, Grade, TerminationTest, Tolerance};

use crate::dictionary::Dictionary;
use crate::tolerances::{
    CLEAR_MARGIN, FEASIBILITY_PER_TOLERANCE, FEASIBILITY_TIGHTENING, LOOSEST_FEASIBILITY,
    MOST_SETBACKS, PATIENCE, PIVOT_RELAXATION, SETTLING_SETBACKS, SINGULAR_PIVOT, SMALL_PIVOT,
    TIGHTEST_FEASIBILITY, ZERO_IN_RATIO_TEST,
};

/// What a dictionary seems to show when there is no pivot to make.
#[derive(Clone, Copy, Debug)]
pub enum Claim {
    Optimal,
    /// Nothing can bring the variable at this position back to its bound.
    PrimalInfeasible(usize),
    /// Nothing stops this variable from improving the objective.
    DualInfeasible(usize),
}

impl Claim {
    /// Whether its proof might use a bound that the LP only implies.
    pub fn needs_own_bounds(self, dictionary: &Dictionary<'_>) -> bool {
        match self {
            Claim::Optimal => dictionary.rests_on_implied_bound(),
            Claim::PrimalInfeasible(_) => dictionary.has_implied_bounds(),
            Claim::DualInfeasible(_) => false,
        }
    }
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

/// What the method does after a check.
#[derive(Clone, Debug)]
pub enum Next {
    Stop(Outcome),
    /// The blocked variable proves nothing, and offers no pivot for now.
    RejectPivot,
    /// The tolerances or the costs have changed.
    Resume,
}

pub struct Termination<'a> {
    lp: &'a Lp,
    test: TerminationTest<'a>,
    wanted: Tolerance,
    /// The grade that ends the solve while there is patience for more.
    aim: Grade,
    /// The violation that counts as none.
    pub tolerance: f64,
    pub least_pivot: f64,
    /// Whether a pivot has been rejected since the last setback.
    pub has_rejected_pivot: bool,
    /// How many claims of optimality have failed their check.
    setbacks: u32,
    /// Found once the dual is infeasible. The LP is then unbounded if it is feasible.
    improving_ray: Option<Vec<f64>>,
    /// A Farkas ray that is too close to call, kept in case no better one turns up.
    doubtful_ray: Option<Vec<f64>>,
}

impl<'a> Termination<'a> {
    pub fn new(lp: &'a Lp, wanted: Tolerance) -> Self {
        Termination {
            lp,
            test: TerminationTest::new(lp),
            wanted,
            aim: Grade::Settled,
            tolerance: (FEASIBILITY_PER_TOLERANCE * wanted.value())
                .clamp(TIGHTEST_FEASIBILITY, LOOSEST_FEASIBILITY),
            least_pivot: SMALL_PIVOT,
            has_rejected_pivot: false,
            setbacks: 0,
            improving_ray: None,
            doubtful_ray: None,
        }
    }

    pub fn waive_settling(&mut self) {
        self.aim = Grade::sufficient_for(self.lp).max(Grade::Converged);
    }

    /// The size up to which a ratio test takes an entry for zero.
    pub fn zero(&self) -> f64 {
        ZERO_IN_RATIO_TEST.min(self.least_pivot / 10.0)
    }

    /// How far the book's ratio tests let each limit give.
    pub fn give(&self) -> f64 {
        self.tolerance / 2.0
    }

    /// Checks `claim` against the unperturbed LP. The dictionary's factors must be fresh.
    pub fn check(&mut self, claim: Claim, dictionary: &mut Dictionary<'_>) -> Next {
        debug_assert!(dictionary.is_fresh);
        match claim {
            Claim::Optimal => self.check_optimum(dictionary),
            Claim::PrimalInfeasible(position) => {
                let mut ray = dictionary.row_multipliers(position);
                match farkas_ray(self.lp, &mut ray, &mut dictionary.work) {
                    Some(margin) if margin > CLEAR_MARGIN => {
                        return Next::Stop(Outcome::Infeasible(ray));
                    }
                    Some(_) => self.doubtful_ray = Some(ray),
                    None => {}
                }
                Next::RejectPivot
            }
            Claim::DualInfeasible(j) => {
                let mut ray = dictionary.edge(j);
                if !improving_ray(self.lp, &mut ray, &mut dictionary.work) {
                    return Next::RejectPivot;
                }
                // Dual infeasible is not yet unbounded: go on without costs, to a feasible point.
                self.improving_ray = Some(ray);
                dictionary.drop_objective();
                Next::Resume
            }
        }
    }

    /// Whether the values, computed again from factors that have updates, are a settled optimum.
    pub fn is_settled(&mut self, dictionary: &mut Dictionary<'_>) -> bool {
        self.improving_ray.is_none() && {
            dictionary.compute_primal();
            dictionary.compute_dual();
            self.refined_errors(dictionary).grade(self.wanted) == Grade::Settled
        }
    }

    fn check_optimum(&mut self, dictionary: &mut Dictionary<'_>) -> Next {
        let errors = self.refined_errors(dictionary);
        let is_patient = self.setbacks < PATIENCE;
        let enough = match self.setbacks {
            0..PATIENCE => self.aim,
            PATIENCE..SETTLING_SETBACKS if self.doubtful_ray.is_none() => {
                Grade::sufficient_for(self.lp)
            }
            _ => Grade::Acceptable,
        };
        if errors.grade(self.wanted) >= enough {
            return Next::Stop(
                self.improving_ray.take().map_or(Outcome::Optimal, Outcome::Unbounded),
            );
        }
        if !is_patient && let Some(ray) = self.doubtful_ray.take() {
            return Next::Stop(Outcome::Infeasible(ray));
        }
        if self.setbacks == MOST_SETBACKS {
            return Next::Stop(Outcome::Stuck(errors.largest().max(errors.violation)));
        }

        // The error wants a smaller pivot, or hides within the tolerance, or is rounding.
        self.setbacks += 1;
        let wants_pivot = std::mem::take(&mut self.has_rejected_pivot);
        if wants_pivot {
            self.least_pivot = SINGULAR_PIVOT.max(self.least_pivot / PIVOT_RELAXATION);
        }
        if !wants_pivot || !is_patient {
            self.tolerance = TIGHTEST_FEASIBILITY.max(self.tolerance / FEASIBILITY_TIGHTENING);
        }
        Next::Resume
    }

    /// The errors of the unperturbed dictionary, after a step of refinement if it needs one.
    fn refined_errors(&mut self, dictionary: &mut Dictionary<'_>) -> Errors {
        let errors = self.errors(dictionary);
        if errors.grade(self.wanted) == Grade::Settled {
            return errors;
        }
        dictionary.refine_primal();
        dictionary.refine_dual();
        self.errors(dictionary)
    }

    /// Once the dual is infeasible, only feasibility counts.
    fn errors(&mut self, dictionary: &mut Dictionary<'_>) -> Errors {
        let form = dictionary.form;
        let x = form.unscale_columns(&dictionary.point());
        let y = form.unscale_rows(&dictionary.y, 1.0 / form.cost_scale.abs());
        let goal = if self.improving_ray.is_some() { Goal::FeasiblePoint } else { Goal::Optimum };
        let errors = self.test.errors_towards(goal, &x, &y);
        dictionary.work += self.test.take_work();
        errors
    }
}
