//! Why a simplex method or an interior-point method wins on an LP, from what the two reported.
//!
//! In every [`Pair`] here, the simplex method is the first.

use lpbench_model::Statistic;

use crate::interval::{self, Interval};
use crate::stats;
use crate::study::{Pair, Row, Study};

/// A figure counts as a reason from this factor away from its usual value.
const TELLING: f64 = 1.5;

/// A figure of an LP or of its solves that may decide between the methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Rows,
    Nonzeros,
    ColumnsPerRow,
    PivotsPerRow,
    DegenerateShare,
    SolveDensity,
    /// The Cholesky factor's nonzeros over those of the matrix that it factors.
    Fill,
    /// The flops of a factorisation, for each nonzero of the presolved LP.
    FlopsPerNonzero,
    DenseColumns,
    Iterations,
}

impl Feature {
    pub const ALL: [Feature; 10] = [
        Feature::Rows,
        Feature::Nonzeros,
        Feature::ColumnsPerRow,
        Feature::PivotsPerRow,
        Feature::DegenerateShare,
        Feature::SolveDensity,
        Feature::Fill,
        Feature::FlopsPerNonzero,
        Feature::DenseColumns,
        Feature::Iterations,
    ];

    /// Sizes are those after presolve, where a solver reported them.
    pub fn of(self, row: &Row, pair: Pair) -> Option<f64> {
        let [simplex, ipm] = [pair.first, pair.second].map(|solver| row.outcomes[solver]);
        let of_simplex = |statistic| simplex?.run.statistic(statistic);
        let of_ipm = |statistic| ipm?.run.statistic(statistic);
        let size = || presolved_size(row, pair).or(size_as_read(row));
        // The count of a solve that was cut short says only how long it was let run.
        let iterations =
            |solver| row.seconds(solver).and(row.outcomes[solver]).map(|o| o.run.iterations as f64);
        let value = match self {
            Feature::Rows => size()?[0],
            Feature::Nonzeros => size()?[2],
            Feature::ColumnsPerRow => size()?[1] / size()?[0],
            Feature::PivotsPerRow => iterations(pair.first)? / of_simplex(Statistic::BasisRows)?,
            Feature::DegenerateShare => of_simplex(Statistic::DegenerateShare)?,
            Feature::SolveDensity => of_simplex(Statistic::SolveDensity)?,
            Feature::Fill => {
                of_ipm(Statistic::FactorNonzeros)? / of_ipm(Statistic::SystemNonzeros)?
            }
            Feature::FlopsPerNonzero => of_ipm(Statistic::FactorFlops)? / size()?[2],
            Feature::DenseColumns => of_ipm(Statistic::DenseColumns)?,
            Feature::Iterations => of_ipm(Statistic::FactorFlops).and(iterations(pair.second))?,
        };
        value.is_finite().then_some(value)
    }

    /// How far the value speaks for the simplex method, as a factor; below 1 it speaks against.
    ///
    /// The usual values are the medians over NETLIB, rounded. A square root tempers the figures that
    /// span many decades, so that they do not always come first.
    fn leaning(self, value: f64) -> f64 {
        match self {
            Feature::Rows => (280.0 / value).sqrt(),
            Feature::PivotsPerRow => 1.3 / value.max(0.05),
            Feature::DegenerateShare => (0.24 / value).min(1.0),
            Feature::SolveDensity => (0.25 / value).sqrt(),
            Feature::Fill => value / 1.5,
            Feature::FlopsPerNonzero => (value / 28.0).sqrt(),
            Feature::DenseColumns => (1.0 + value / 4.0).sqrt().min(2.0),
            Feature::Iterations => value / 12.0,
            Feature::Nonzeros | Feature::ColumnsPerRow => 1.0,
        }
    }
}

/// The rows, columns and nonzeros that presolve left, for the first of the pair that says.
pub fn presolved_size(row: &Row, pair: Pair) -> Option<[f64; 3]> {
    [pair.first, pair.second].into_iter().find_map(|solver| {
        let size = |statistic| row.outcomes[solver]?.run.statistic(statistic);
        let (rows, columns) = (size(Statistic::PresolvedRows)?, size(Statistic::PresolvedColumns)?);
        Some([rows, columns, size(Statistic::PresolvedNonzeros)?])
    })
}

/// The shares of the rows, columns and nonzeros that presolve removed.
pub fn removed_by_presolve(row: &Row, pair: Pair) -> Option<[f64; 3]> {
    let (left, all) = (presolved_size(row, pair)?, size_as_read(row)?);
    Some([0, 1, 2].map(|k| if all[k] > 0.0 { 1.0 - left[k] / all[k] } else { 0.0 }))
}

fn size_as_read(row: &Row) -> Option<[f64; 3]> {
    row.instance.map(|lp| [lp.rows, lp.columns, lp.nonzeros].map(|size| size as f64))
}

/// The figures that speak for the `winner`, with their values, from the most telling.
pub fn reasons(row: &Row, pair: Pair, winner: usize) -> Vec<(Feature, f64)> {
    let strength = |&(feature, value): &(Feature, f64)| {
        feature.leaning(value).powi(if winner == pair.first { 1 } else { -1 })
    };
    let values = Feature::ALL.iter().filter_map(|&feature| Some((feature, feature.of(row, pair)?)));
    let mut reasons = Vec::from_iter(values.filter(|reason| strength(reason) >= TELLING));
    reasons.sort_by(|a, b| strength(b).total_cmp(&strength(a)));
    reasons
}

/// How well a figure foretells the ratio of the two times.
pub struct Predictor<'a> {
    pub feature: Feature,
    /// The figure and the ratio on each LP that both solved, with its row.
    pub points: Vec<((f64, f64), &'a Row<'a>)>,
    /// Spearman's.
    pub correlation: f64,
    /// `None` for a handful of LPs.
    pub interval: Option<Interval>,
}

/// The figures that vary among the LPs, from the best predictor to the worst. LPs that presolve
/// solves are left out, since neither method runs.
pub fn predictors<'a>(study: &'a Study<'a>, pair: Pair) -> Vec<Predictor<'a>> {
    let predictor = |feature: Feature| {
        let rows = study.rows.iter().filter(|row| Feature::Rows.of(row, pair) != Some(0.0));
        let point = |row: &'a Row<'a>| Some((feature.of(row, pair).zip(row.ratio(pair))?, row));
        let points = Vec::from_iter(rows.filter_map(point));
        let sample = Vec::from_iter(points.iter().map(|(point, _)| *point));
        let correlation = stats::rank_correlation(&sample)?;
        Some(Predictor {
            feature,
            points,
            correlation,
            interval: interval_of(correlation, sample.len()),
        })
    };
    let mut predictors = Vec::from_iter(Feature::ALL.into_iter().filter_map(predictor));
    // A figure that only a few LPs have could correlate by chance.
    let most = predictors.iter().map(|predictor| predictor.points.len()).max().unwrap_or(0);
    predictors.retain(|predictor| 2 * predictor.points.len() > most);
    predictors.sort_by(|a, b| b.correlation.abs().total_cmp(&a.correlation.abs()));
    predictors
}

/// By Fisher's transformation, with the variance that Bonett and Wright (2000) give for Spearman's.
fn interval_of(correlation: f64, count: usize) -> Option<Interval> {
    const NORMAL_QUANTILE: f64 = 1.96;
    let degrees = count.checked_sub(3).filter(|_| count >= interval::FEWEST_RESAMPLED)? as f64;
    let reach = NORMAL_QUANTILE * ((1.0 + correlation.powi(2) / 2.0) / degrees).sqrt();
    let end = |shift: f64| (correlation.clamp(-1.0, 1.0).atanh() + shift).tanh();
    Some(Interval { estimate: correlation, low: end(-reach), high: end(reach) })
}
