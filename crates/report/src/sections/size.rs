//! Time and memory against the size of the LP.

use lpbench_results::stats::PowerLaw;
use lpbench_results::study::{Outcome, Row, Study};

use super::whole_process::marked;
use crate::page::Figure;
use crate::plot::{
    Axis, BACKDROP, Chart, DISTINCT_STYLES, INK, Key, Layer, MOST_SHOWN, Marker, Picture, Point,
    Stroke, Style,
};
use crate::thresholds::{FEWEST_FITTED, LEAST_FITTED_RANGE, LEAST_MEBIBYTES};
use crate::{order, text};

/// More solvers than this get a panel each, as their points would bury one another.
const MOST_OVERLAID: usize = 2;
/// The grey points of all panels together. A thinned backdrop shows the same cloud in a small SVG.
const BACKDROP_POINTS: usize = 6000;

pub fn time(study: &Study) -> Option<Figure> {
    let mut series = series(study, Outcome::seconds);
    let of_method =
        |outcome: &Outcome| outcome.seconds().filter(|_| !outcome.run.is_solved_by_presolve());
    for series in &mut series {
        series.fit(&points(study, series.solver, of_method).0);
    }
    let picture = draw(study, &series, "Time", text::round_duration)?;
    let mut caption = format!("One point for each verified answer{}.", backdrop_note(study));
    if series.iter().any(|series| series.law.is_some()) {
        caption += " The lines are least-squares fits; a slope of 1 means time in proportion to \
                    the nonzeros. They describe these instances, and predict little about others.";
        if study.outcomes().any(|outcome| outcome.run.is_solved_by_presolve()) {
            caption += " They leave out what presolve solved outright.";
        }
    }
    Some(Figure::new("size", "Time against nonzeros", &caption, picture))
}

pub fn memory(study: &Study) -> Option<Figure> {
    let picture = draw(study, &series(study, mebibytes), "Peak memory (MiB)", text::round)?;
    let caption = format!(
        "The most resident memory that each verified solve added to its process{}. Less than \
         {LEAST_MEBIBYTES} MiB is drawn as that.",
        backdrop_note(study)
    );
    Some(Figure::new("memory", "Peak memory against nonzeros", &caption, picture))
}

/// The peak memory of a verified answer.
pub fn mebibytes(outcome: &Outcome) -> Option<f64> {
    Some((outcome.solved_peak_memory()? / text::MEBIBYTE).max(LEAST_MEBIBYTES))
}

fn backdrop_note(study: &Study) -> &'static str {
    if study.solvers.len() > MOST_OVERLAID { ", with the other solvers' in grey" } else { "" }
}

struct Series<'a> {
    solver: usize,
    points: Vec<Point>,
    instances: Vec<&'a str>,
    /// The fit, and the range of sizes that it covers.
    law: Option<(PowerLaw, f64, f64)>,
}

/// A series for each solver that has a value.
fn series<'a>(study: &Study<'a>, value: impl Fn(&Outcome<'a>) -> Option<f64>) -> Vec<Series<'a>> {
    let of_solver = |solver: usize| {
        let (points, instances) = points(study, solver, &value);
        Series { solver, points, instances, law: None }
    };
    (0..study.solvers.len()).map(of_solver).filter(|series| !series.points.is_empty()).collect()
}

/// A solver's values against the nonzeros, and their instances.
fn points<'a>(
    study: &Study<'a>,
    solver: usize,
    value: impl Fn(&Outcome<'a>) -> Option<f64>,
) -> (Vec<Point>, Vec<&'a str>) {
    let point = |row: &Row<'a>| {
        let nonzeros = row.instance?.nonzeros.max(1) as f64;
        Some(((nonzeros, value(row.outcomes[solver].as_ref()?)?), row.name))
    };
    study.rows.iter().filter_map(point).unzip()
}

impl<'a> Series<'a> {
    fn fit(&mut self, points: &[Point]) {
        let sizes = || points.iter().map(|point| point.0);
        let (low, high) = (sizes().fold(f64::INFINITY, f64::min), sizes().fold(0.0, f64::max));
        if points.len() >= FEWEST_FITTED && high >= LEAST_FITTED_RANGE * low {
            self.law = PowerLaw::fit(points).map(|law| (law, low, high));
        }
    }

    /// The highest points, and those furthest above the fit.
    fn outliers(&self) -> Vec<(Point, &'a str)> {
        let top = |count, height: &dyn Fn(Point) -> f64| {
            let mut named: Vec<_> =
                self.points.iter().copied().zip(self.instances.iter().copied()).collect();
            order::sort(&mut named, &|&(point, _)| -height(point));
            named.truncate(count);
            named
        };
        let above_fit = self.law.map(|(law, ..)| top(2, &|(x, y)| y / law.at(x)));
        [top(3, &|(_, y)| y), above_fit.unwrap_or_default()].concat()
    }

    fn title(&self, study: &Study) -> String {
        let name = marked(study, self.solver);
        self.law.map_or(name.clone(), |(law, ..)| {
            format!("{name} (slope {})", text::fixed(law.exponent, 2))
        })
    }

    fn line(&self, stroke: Stroke) -> Option<Layer> {
        let ends =
            self.law.map(|(law, low, high)| vec![(low, law.at(low)), (high, law.at(high))])?;
        Some(Layer::Line(ends, stroke))
    }
}

fn draw(study: &Study, series: &[Series], title: &str, show: fn(f64) -> String) -> Option<Picture> {
    let points = || series.iter().flat_map(|series| &series.points).copied();
    points().next()?;
    let laws = series.iter().filter_map(|series| series.law);
    let line_ends = laws.flat_map(|(law, low, high)| [law.at(low), law.at(high)]);
    let x = Axis::around("Nonzeros", points().map(|point| point.0), text::round_count);
    let y = Axis::around(title, points().map(|point| point.1).chain(line_ends), show);
    let mut chart = Chart::new(x, y);
    let style = |series: &Series| {
        Style::series(if study.solvers.len() <= DISTINCT_STYLES { series.solver } else { 0 })
    };

    if study.solvers.len() > MOST_OVERLAID {
        let most = BACKDROP_POINTS.div_ceil(series.len().min(MOST_SHOWN));
        let backdrop = points().step_by(points().count().div_ceil(most)).collect();
        chart
            .layers
            .push(Layer::Points(backdrop, Style { colour: BACKDROP, marker: Marker::Circle }));
        let panel = |series: &Series| {
            let mut chart = chart.clone();
            chart.layers.push(Layer::Points(series.points.clone(), style(series)));
            chart.layers.extend(series.line(Stroke::solid(INK, 0.8)));
            (series.title(study), chart)
        };
        return Some(Chart::draw_grid(series.iter().map(panel)));
    }

    for series in series {
        chart.layers.extend(series.line(Stroke::solid(style(series).colour, 1.0)));
        chart.layers.push(Layer::Points(series.points.clone(), style(series)));
        chart.keys.push(Key::marker(&series.title(study), style(series)));
    }
    // An instance that stands out in two series is named at its higher point.
    let mut outliers: Vec<_> = series.iter().flat_map(Series::outliers).collect();
    order::sort(&mut outliers, &|((_, y), _)| -y);
    for (point, name) in outliers {
        chart.label(point, name);
    }
    Some(chart.draw())
}
