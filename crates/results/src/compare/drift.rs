//! Tells the machine's drift from the solver's, where two runs did not take turns.

use std::collections::BTreeSet;

use serde::Serialize;

use super::estimate::{Estimate, Ratio};
use super::pairing::{Pair, Samples, log_times};
use super::tolerances::{
    CASE_DRIFT, FALSE_ALARM_RATE, INSTANCES_TO_MEASURE_SPREAD, PAIRS_TO_SEE_STEADINESS,
    SENSITIVITY_DOUBT, SOLVER_DRIFT, STEADIEST_FOLLOWER, UNSEEN_CASE_DRIFT, UNSEEN_SOLVER_DRIFT,
};
use crate::{Results, stats};

/// How the machine's speed moved between two saved runs, by the calibration workload.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Drift {
    /// The workload's time, head over base: the geometric mean over the cases.
    pub ratio: f64,
    /// The least and the greatest such ratio of one case.
    pub least: f64,
    pub greatest: f64,
}

impl Drift {
    /// There is none unless one workload was timed on one machine beside every pair of solves.
    pub(super) fn measure(base: &Results, head: &Results, samples: &[Samples]) -> Option<Self> {
        let parts = [base, head].map(|side| &side.environment);
        let parts = parts.into_iter().flat_map(|whole| whole.merged.iter().chain([whole]));
        // Another compiler may make another workload of the same source.
        let machines = parts.map(|part| (&part.cpu, part.cores, &part.os, &part.compiler));
        let runs = samples.iter().flat_map(|case| &case.pairs).flat_map(|p| [p.base, p.head]);
        let versions: Option<BTreeSet<_>> =
            runs.map(|run| Some(run.calibration()?.version)).collect();
        if versions?.len() != 1 || BTreeSet::from_iter(machines).len() != 1 {
            return None;
        }
        let drifts = Vec::from_iter(samples.iter().filter_map(drift_of_case));
        Some(Drift {
            ratio: stats::mean(&drifts)?.exp(),
            least: drifts.iter().copied().reduce(f64::min)?.exp(),
            greatest: drifts.iter().copied().reduce(f64::max)?.exp(),
        })
    }
}

fn drift_of_case(samples: &Samples) -> Option<f64> {
    stats::mean(&Vec::from_iter(samples.pairs.iter().filter_map(|pair| pair.log_drift())))
}

/// The range in which a solver's reaction to the machine lies: 1 if its time moves as the
/// workload's does, and 0 if it does not move at all.
#[derive(Clone, Copy)]
pub(super) struct Sensitivity {
    least: f64,
    most: f64,
}

impl Sensitivity {
    /// `samples` are those of one solver, before any correction.
    pub fn of(samples: &[Samples]) -> Self {
        let pairs = Vec::from_iter(samples.iter().flat_map(|case| case.pairs.iter().copied()));
        // Only the time spent computing follows the machine, and that may be any of it if unknown.
        let shares = Vec::from_iter(pairs.iter().filter_map(|pair| pair.computing_share()));
        let share = stats::mean(&shares);
        let least = share.unwrap_or(0.0) * (1.0 - SENSITIVITY_DOUBT);
        let most = share.unwrap_or(1.0) * (1.0 + SENSITIVITY_DOUBT);
        // Times that stay put while the workload's jump about do not follow the machine.
        match relative_scatter(&pairs).map(|scatter| scatter / STEADIEST_FOLLOWER) {
            Some(bound) if bound < 1.0 => Sensitivity { least: least * bound, most: most * bound },
            _ => Sensitivity { least, most },
        }
    }

    /// Takes the machine's likely part out of every ratio of times.
    pub fn correct(self, samples: &mut [Samples]) {
        let likely = (self.least + self.most) / 2.0;
        for pair in samples.iter_mut().flat_map(|s| s.pairs.iter_mut().chain(&mut s.controls)) {
            pair.log_correction = likely * pair.log_drift().unwrap_or(0.0);
        }
    }

    /// How far off the correction for this drift may be.
    fn doubt(self, drift: Option<f64>) -> f64 {
        (self.most - self.least) / 2.0 * drift.unwrap_or(0.0).abs()
    }
}

/// How much the ratios of times scatter, as a multiple of how much the workload's do.
fn relative_scatter(pairs: &[Pair]) -> Option<f64> {
    let scatter = |values: Vec<f64>| stats::mean(&deviations(&values));
    let times = scatter(pairs.iter().filter_map(|pair| pair.log_time()).collect())?;
    let drifts = scatter(pairs.iter().filter_map(|pair| pair.log_drift()).collect())?;
    (pairs.len() >= PAIRS_TO_SEE_STEADINESS && drifts > 0.0).then(|| times / drifts)
}

/// The distances from the median.
fn deviations(values: &[f64]) -> Vec<f64> {
    let median = stats::median(values).unwrap_or(0.0);
    values.iter().map(|value| (value - median).abs()).collect()
}

/// What the intervals of one solver's times must allow for the machine.
pub(super) struct Allowances {
    solver: f64,
    /// The solver's mean, with the variance that the scatter among its cases gives.
    among_cases: Option<Estimate>,
    /// The error of the correction that all cases share, and that no scatter shows.
    shared_error: Option<Estimate>,
    /// In the order of the samples.
    pub cases: Vec<f64>,
}

impl Allowances {
    fn fixed(samples: &[Samples], solver: f64, case: f64) -> Self {
        Allowances {
            solver,
            among_cases: None,
            shared_error: None,
            cases: vec![case; samples.len()],
        }
    }

    pub fn interleaved(samples: &[Samples]) -> Self {
        Allowances::fixed(samples, 0.0, 0.0)
    }

    /// For a drift that was not measured.
    pub fn assumed(samples: &[Samples]) -> Self {
        Allowances::fixed(samples, SOLVER_DRIFT, CASE_DRIFT)
    }

    /// What the correction of `samples` leaves unexplained. A case's repeats fall within one spell
    /// of the machine, so only the scatter among the cases shows that.
    pub fn measured(samples: &[Samples], sensitivity: Sensitivity, case_error: f64) -> Self {
        let centre = |case: &Samples| Some(Estimate::trimmed(&log_times(&case.pairs))?.centre);
        let ratios = Vec::from_iter(samples.iter().filter_map(centre));
        let drifts = Vec::from_iter(samples.iter().map(drift_of_case));
        let mean_drift = stats::mean(&Vec::from_iter(drifts.iter().copied().flatten()));
        let doubt = sensitivity.doubt(mean_drift);
        let mut allowances = if ratios.len() < INSTANCES_TO_MEASURE_SPREAD {
            Allowances::fixed(samples, SOLVER_DRIFT + doubt, CASE_DRIFT)
        } else {
            let unexplained = usual_reach(&ratios, case_error) + worst_miss(samples);
            let case = (UNSEEN_CASE_DRIFT + unexplained).min(CASE_DRIFT);
            let shared = doubt.hypot(UNSEEN_SOLVER_DRIFT);
            Allowances {
                among_cases: among_cases(&ratios),
                shared_error: Some(Estimate::error_within(shared, FALSE_ALARM_RATE)),
                ..Allowances::fixed(samples, 0.0, case)
            }
        };
        for (allowance, drift) in allowances.cases.iter_mut().zip(drifts) {
            *allowance += sensitivity.doubt(drift);
        }
        allowances
    }

    /// The solver's ratio of times, from the mean of its cases' own estimates.
    pub fn solver_ratio(&self, mean: Estimate, error: f64) -> Ratio {
        let wider = self.among_cases.filter(|among| among.variance > mean.variance);
        let mean = Estimate { centre: mean.centre, ..wider.unwrap_or(mean) };
        let whole = self.shared_error.map_or(mean, |shared| Estimate::sum(&[mean, shared]));
        whole.ratio(error, self.solver)
    }
}

/// A case that is far out has changed by itself. It is drawn in, so that it cannot hide the rest.
fn among_cases(ratios: &[f64]) -> Option<Estimate> {
    let median = stats::median(ratios)?;
    let near = ratios.iter().map(|ratio| ratio.clamp(median - CASE_DRIFT, median + CASE_DRIFT));
    Estimate::mean(&Vec::from_iter(near))
}

/// How far one of the `ratios` strays with the chance `error`, to judge by the bulk of them.
fn usual_reach(ratios: &[f64], error: f64) -> f64 {
    /// A normal distribution's standard deviation over its median absolute deviation.
    const NORMAL_SCALE: f64 = 1.4826;
    let spread = NORMAL_SCALE * stats::median(&deviations(ratios)).unwrap_or(0.0);
    let one =
        Estimate { centre: 0.0, variance: spread * spread, freedom: ratios.len() as f64 - 1.0 };
    one.ratio(error, 0.0).high.ln()
}

/// The most by which two corrected repeats of the base differ. That shows the rare spells which
/// the workload misses, and without repeats nothing does.
fn worst_miss(samples: &[Samples]) -> f64 {
    let misses = samples.iter().flat_map(|case| log_times(&case.controls));
    misses.map(f64::abs).reduce(f64::max).unwrap_or(CASE_DRIFT)
}
