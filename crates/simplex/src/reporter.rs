//! Counts iterations and work for the monitor, and turns an outcome into an answer.

use std::ops::ControlFlow;

use lpbench_model::{
    Limit, Lp, Monitor, Phase, Progress, Solution, StandardForm, Statistic, Status,
};
use lpbench_numerics::TerminationTest;

use crate::dictionary::Dictionary;
use crate::statistics::PivotStatistics;
use crate::statuses::basis_of;
use crate::termination::Outcome;
use crate::tolerances::{FACTOR_WORK_WEIGHT, MOST_ITERATIONS_PER_VARIABLE};

pub struct Reporter<'a> {
    lp: &'a Lp,
    monitor: &'a mut dyn Monitor,
    /// Present once the monitor has wanted an iterate measured.
    detail: Option<TerminationTest<'a>>,
    iterations: u64,
    refactor_work: u64,
    pub pivots: PivotStatistics,
}

impl<'a> Reporter<'a> {
    /// Charges the work so far to the set-up, and gives the dictionary its first values.
    pub fn start(
        lp: &'a Lp,
        monitor: &'a mut dyn Monitor,
        dictionary: &mut Dictionary<'a>,
    ) -> Self {
        monitor.charge(Phase::Setup, dictionary.form.scaling.work + dictionary.take_work());
        let pivots = PivotStatistics::default();
        let mut reporter =
            Reporter { lp, monitor, detail: None, iterations: 0, refactor_work: 0, pivots };
        reporter.refactor(dictionary);
        reporter
    }

    /// Whether the updates have by now cost as much as fresh factors would. With a cost that grows
    /// steadily, that is when the mean cost of an iteration is least.
    pub fn is_refactor_due(&self, dictionary: &Dictionary<'_>) -> bool {
        dictionary.factors.is_full()
            || dictionary.factors.overhead() > FACTOR_WORK_WEIGHT * self.refactor_work
    }

    /// [`Dictionary::refactor`], charged to its phase.
    pub fn refactor(&mut self, dictionary: &mut Dictionary<'a>) -> bool {
        self.charge_factors(dictionary, Dictionary::refactor)
    }

    /// Likewise [`Dictionary::factorize`].
    pub fn factorize(&mut self, dictionary: &mut Dictionary<'a>) {
        self.charge_factors(dictionary, Dictionary::factorize);
    }

    fn charge_factors(
        &mut self,
        dictionary: &mut Dictionary<'a>,
        factorize: fn(&mut Dictionary<'a>) -> bool,
    ) -> bool {
        self.monitor.charge(Phase::Iterate, dictionary.take_work());
        let is_repaired = factorize(dictionary);
        self.refactor_work = dictionary.take_work();
        self.monitor.charge(Phase::Factor, self.refactor_work);
        is_repaired
    }

    /// Counts and reports an iteration, in which the first of `pivot` entered and the second left.
    pub fn count(
        &mut self,
        dictionary: &mut Dictionary<'_>,
        mu: f64,
        pivot: Option<(usize, usize)>,
    ) -> ControlFlow<Outcome> {
        self.iterations += 1;
        self.observe(dictionary, mu, pivot)
    }

    /// Reports the dictionary as it is.
    pub fn observe(
        &mut self,
        dictionary: &mut Dictionary<'_>,
        mu: f64,
        pivot: Option<(usize, usize)>,
    ) -> ControlFlow<Outcome> {
        if self.iterations
            > MOST_ITERATIONS_PER_VARIABLE * (dictionary.form.variables() as u64 + 100)
        {
            return ControlFlow::Break(Outcome::Stopped(Limit::Iterations));
        }
        let mut progress = Progress::new(self.iterations, mu);
        progress.pivot = pivot;
        let x;
        if self.monitor.wants_detail() {
            let test = self.detail.get_or_insert_with(|| TerminationTest::new(self.lp));
            let (point, y) = dictionary.unperturbed_values();
            x = dictionary.form.unscale_columns(&point);
            let y = dictionary.form.unscale_rows(&y, 1.0 / dictionary.form.cost_scale.abs());
            progress.measures = Some(test.errors(&x, &y, 1.0).measures(self.lp.objective(&x)));
            progress.x = Some(&x);
        }
        self.monitor.observe(&progress).map_break(Outcome::Stopped)
    }

    /// The answer, in the LP's own terms.
    pub fn finish(&mut self, dictionary: &mut Dictionary<'_>, outcome: Outcome) -> Solution {
        let mut solution = Solution::new(Status::Optimal);
        match outcome {
            Outcome::Optimal => {}
            Outcome::Infeasible(ray) => (solution.status, solution.ray) = (Status::Infeasible, ray),
            Outcome::Unbounded(ray) => (solution.status, solution.ray) = (Status::Unbounded, ray),
            Outcome::Stopped(limit) => solution.status = limit.into(),
            Outcome::Stuck(error) => {
                solution.status = Status::NumericalError;
                solution.message = Some(format!("no stable pivot lowers the error of {error:.1e}"));
            }
        }
        let form = dictionary.form;
        let (point, y) = if solution.status.is_claim() {
            (dictionary.point(), dictionary.y.clone())
        } else {
            dictionary.unperturbed_values()
        };
        if solution.status != Status::Infeasible {
            solution.x = form.unscale_columns(&point);
            solution.objective = Some(self.lp.objective(&solution.x));
        }
        if !matches!(solution.status, Status::Infeasible | Status::Unbounded) {
            solution.y = form.unscale_rows(&y, 1.0 / form.cost_scale);
        }
        solution.basis = (solution.status == Status::Optimal).then(|| basis_of(dictionary));
        solution.iterations = self.iterations;
        self.pivots.report(form.rows, self.monitor);
        self.monitor.charge(Phase::Iterate, dictionary.take_work());
        solution
    }
}

/// Passes on the progress of a solve in standard form, in terms of the LP that was converted.
pub struct InOriginalTerms<'a> {
    standard: &'a StandardForm<'a>,
    monitor: &'a mut dyn Monitor,
    x: Vec<f64>,
}

impl<'a> InOriginalTerms<'a> {
    pub fn new(standard: &'a StandardForm<'a>, monitor: &'a mut dyn Monitor) -> Self {
        InOriginalTerms { standard, monitor, x: Vec::new() }
    }
}

impl Monitor for InOriginalTerms<'_> {
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<Limit> {
        let mut progress = *progress;
        if let Some(x) = progress.x {
            self.standard.values(x, &mut self.x);
            progress.x = Some(&self.x);
        }
        if let Some(measures) = &mut progress.measures {
            measures.objective = self.standard.objective(measures.objective);
        }
        self.monitor.observe(&progress)
    }

    fn charge(&mut self, phase: Phase, work: u64) {
        self.monitor.charge(phase, work);
    }

    fn report(&mut self, statistic: Statistic, value: f64) {
        self.monitor.report(statistic, value);
    }

    fn wants_detail(&self) -> bool {
        self.monitor.wants_detail()
    }
}
