//! The LP as it was before presolve, on which an answer must hold in the end.

use lpbench_model::{Lp, Solution};
use lpbench_numerics::{Errors, Grade, TerminationTest, Tolerance};

use crate::postsolve::Postsolve;
use crate::problem::Problem;
use crate::tolerances::POSTSOLVE_GROWTH;

/// Lets a method see whether its answer to the reduced LP survives postsolve. If not, one more
/// iteration is far cheaper than solving the original or refining.
pub struct Original<'a> {
    lp: &'a Lp,
    tolerance: Tolerance,
    postsolve: Postsolve<'a>,
    test: TerminationTest<'a>,
    /// The last answer that was tried, and what it came to.
    tried: Option<(Solution, (Solution, Errors))>,
}

impl<'a> Original<'a> {
    pub(crate) fn new(lp: &'a Lp, problem: &'a Problem, tolerance: Tolerance) -> Self {
        let (postsolve, test) = (Postsolve::new(problem), TerminationTest::new(lp));
        Original { lp, tolerance, postsolve, test, tried: None }
    }

    /// Whether `answer` would need no more work once it is restored.
    pub fn accepts(&mut self, answer: &Solution) -> bool {
        let (restored, errors) = self.restore(answer.clone());
        self.tried = Some((answer.clone(), (restored, errors)));
        let errors = errors.without_hidden_gap();
        stands(&errors, self.tolerance)
            && forgiven(errors).grade(self.tolerance) >= Grade::sufficient_for(self.lp)
    }

    /// An answer to the reduced LP in terms of the original, with its errors there.
    pub(crate) fn restore(&mut self, mut answer: Solution) -> (Solution, Errors) {
        if let Some((tried, (mut restored, errors))) = self.tried.take()
            && (tried.status, &tried.x, &tried.y) == (answer.status, &answer.x, &answer.y)
        {
            restored.iterations = answer.iterations;
            return (restored, errors);
        }
        self.postsolve.restore(self.lp, &mut answer);
        let errors = self.test.errors_of(&answer);
        (answer, errors)
    }

    /// The operations done since the last call.
    pub(crate) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.postsolve.work) + self.test.take_work()
    }
}

/// Whether a restored answer is near enough that the method need not run on the original.
pub(crate) fn stands(errors: &Errors, tolerance: Tolerance) -> bool {
    errors.largest() <= POSTSOLVE_GROWTH * tolerance.value().max(Tolerance::default().value())
}

/// The errors without the residual that postsolve may add.
pub(crate) fn forgiven(errors: Errors) -> Errors {
    Errors { residual: errors.residual / POSTSOLVE_GROWTH, ..errors }
}
