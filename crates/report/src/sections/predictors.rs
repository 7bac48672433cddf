//! Which figure best foretells the winner, over all the LPs.

use lpbench_results::explanation::{self, Feature, Predictor};
use lpbench_results::interval::LEVEL;
use lpbench_results::study::Study;

use super::head_to_head::{guide, name_extremes, push_by_winner};
use crate::page::{Block, Figure};
use crate::plot::{Axis, Chart};
use crate::table::{Cell, Column, Table};
use crate::text;

/// Any two points are perfectly correlated.
const FEWEST_PLOTTED: usize = 3;
/// How many LPs are named at each end of the ratio.
const NAMED: usize = 4;

/// The predictors of a study's simplex method against its interior point, from the best.
pub struct Predictors<'a>(Vec<Predictor<'a>>);

impl<'a> Predictors<'a> {
    pub fn of(study: &'a Study<'a>) -> Self {
        let pair = study.simplex_and_ipm();
        let mut all = pair.map(|pair| explanation::predictors(study, pair)).unwrap_or_default();
        all.retain(|predictor| predictor.points.len() >= FEWEST_PLOTTED);
        Predictors(all)
    }

    /// The trend, if the best predictor's interval shows one.
    pub fn sentence(&self, study: &Study) -> Option<String> {
        let (best, (simplex, ipm)) = (self.0.first()?, study.names(study.simplex_and_ipm()?));
        best.interval.filter(|interval| !interval.contains(0.0))?;
        let (gainer, other) = if best.correlation > 0.0 { (ipm, simplex) } else { (simplex, ipm) };
        Some(format!(
            "The best predictor is {}: as that grows, {gainer} gains on {other} (rank correlation \
             {}).",
            name(best.feature),
            correlation(best)
        ))
    }

    pub fn blocks(&self, study: &Study) -> Vec<Block> {
        let Some(figure) = self.figure(study) else { return Vec::new() };
        let mut table = Table::default();
        let mut push = |column, cell: fn(&Predictor) -> Cell| {
            table.push_unless_blank(column, self.0.iter().map(cell));
        };
        fn number(value: Option<f64>) -> Cell {
            Cell::number(value, |value| text::fixed(value, 2))
        }
        let interval = format!("{} interval", text::percent(LEVEL));
        push(Column::text("Predictor"), |of| Cell::text(name(of.feature)));
        push(Column::number("LPs"), |of| Cell::count(of.points.len()));
        push(Column::number("Rank correlation").key("correlation"), |of| {
            number(Some(of.correlation))
        });
        push(Column::number("low").under(&interval), |of| number(of.interval.map(|ends| ends.low)));
        push(Column::number("high").under(&interval), |of| {
            number(of.interval.map(|ends| ends.high))
        });
        vec![Block::Figures(vec![figure]), Block::Export { stem: "predictors", table, data: None }]
    }

    fn figure(&self, study: &Study) -> Option<Figure> {
        let (best, pair) = (self.0.first()?, study.simplex_and_ipm()?);
        let (simplex, ipm) = super::whole_process::marked_pair(study, pair);
        let values = || best.points.iter().map(|((value, _), _)| *value);
        let mut title = name(best.feature).to_owned();
        title[..1].make_ascii_uppercase();
        let is_share = matches!(best.feature, Feature::DegenerateShare | Feature::SolveDensity);
        let show: fn(f64) -> String = match is_share {
            true => |share| format!("{}%", text::round(100.0 * share)),
            false => text::round_count,
        };
        let x = if values().all(|value| value > 0.0) {
            Axis::around(&title, values(), show)
        } else {
            let largest = values().fold(0.0, f64::max);
            Axis::linear(&title, -0.03 * largest, 1.05 * largest, show)
        };
        let ratios = best.points.iter().map(|((_, ratio), _)| *ratio).chain([1.0]);
        let y = Axis::around(&format!("Time of {simplex} / {ipm}"), ratios, text::round);

        let tie = guide((x.low, 1.0), (x.high, 1.0));
        let mut chart = Chart::new(x, y);
        chart.layers.push(tie);
        push_by_winner(&mut chart, study, pair, &best.points);
        name_extremes(&mut chart, &best.points, NAMED, |(_, ratio)| -ratio);
        let caption = format!(
            "Of {} figures, this one ranks the {} most nearly as their time ratio does: the rank \
             correlation is {}. The best of several flatters itself, so expect less on other LPs. \
             Sizes are those after presolve, where a solver reports them.",
            self.0.len(),
            text::counted(best.points.len(), "LP"),
            correlation(best),
        );
        Some(Figure::new(
            "predictor",
            "Time ratio against its best predictor",
            &caption,
            chart.draw(),
        ))
    }
}

fn correlation(predictor: &Predictor) -> String {
    let fixed = |value| text::fixed(value, 2);
    match predictor.interval {
        Some(ends) => format!(
            "{}, with a {} interval of {} to {}",
            fixed(ends.estimate),
            text::percent(LEVEL),
            fixed(ends.low),
            fixed(ends.high)
        ),
        None => format!("{}, from too few LPs for an interval", fixed(predictor.correlation)),
    }
}

fn name(feature: Feature) -> &'static str {
    match feature {
        Feature::Rows => "the number of rows",
        Feature::Nonzeros => "the number of nonzeros",
        Feature::ColumnsPerRow => "the number of columns per row",
        Feature::PivotsPerRow => "the number of pivots per row",
        Feature::DegenerateShare => "the share of degenerate pivots",
        Feature::SolveDensity => "the density of the simplex method's solves",
        Feature::Fill => "the fill of the Cholesky factor",
        Feature::FlopsPerNonzero => "the factorisation's flops per nonzero",
        Feature::DenseColumns => "the number of dense columns",
        Feature::Iterations => "the number of interior iterations",
    }
}
