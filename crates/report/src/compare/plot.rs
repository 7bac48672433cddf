//! Each instance's ratio with its interval.

use lpbench_results::compare::{Case, Ratio};

use super::comparison::Comparison;
use super::words;
use crate::page::Figure;
use crate::plot::{Axis, BACKDROP, Chart, GREY, INK, Key, Layer, Stroke, Style};
use crate::{order, text};

/// The most instances that are named in a plot.
const MOST_NAMED: usize = 8;

pub fn ratios(comparison: &Comparison) -> Vec<Figure> {
    let caption = "Each instance with its interval, which is in colour where it shows a change. \
                   The dashed lines are the threshold.";
    let time = chart(comparison, "Time, head ÷ base", |case| case.time)
        .map(|chart| Figure::new("time", "Time", caption, chart.draw()));
    let work = chart(comparison, "Work, head ÷ base", |case| case.work)
        .filter(|_| comparison.cases().any(|case| case.counts_differ))
        .map(|chart| Figure::new("work", "Work", caption, chart.draw()));
    time.into_iter().chain(work).collect()
}

/// An axis that holds the ratios and 1, and is logarithmic where they are far apart.
pub fn ratio_axis(title: &str, ratios: &[f64], threshold: f64) -> Axis {
    let (low, high) = ratios.iter().fold((1.0_f64, 1.0_f64), |(l, h), &r| (l.min(r), h.max(r)));
    let margin = (high / low).powf(0.25).max(1.02 + 2.0 * threshold);
    let scale = if high > 2.0 * low { Axis::logarithmic } else { Axis::linear };
    scale(title, low / margin, high * margin, text::round)
}

fn chart(comparison: &Comparison, title: &str, of: fn(&Case) -> Option<Ratio>) -> Option<Chart> {
    let mut points = Vec::new();
    for (series, solver) in comparison.solvers.iter().enumerate() {
        let cases = solver.cases.iter();
        points.extend(cases.filter_map(|case| Some((series, case, case.base_seconds?, of(case)?))));
    }
    if points.is_empty() {
        return None;
    }
    let threshold = comparison.threshold;
    let x = Axis::around("Time of the base", points.iter().map(|p| p.2), text::round_duration);
    let y = ratio_axis(title, &Vec::from_iter(points.iter().map(|p| p.3.ratio)), threshold);
    let mut chart = Chart::new(x.clone(), y.clone());
    let has_moved = |ratio: Ratio| words::has_moved(ratio.change(threshold));

    for &(series, _, seconds, ratio) in &points {
        let colour = if has_moved(ratio) { Style::series(series).colour } else { BACKDROP };
        let ends = vec![(seconds, ratio.low.max(y.low)), (seconds, ratio.high.min(y.high))];
        chart.layers.push(Layer::Line(ends, Stroke::solid(colour, 1.2)));
    }
    let level = |at: f64, stroke| Layer::Line(vec![(x.low, at), (x.high, at)], stroke);
    chart.layers.push(level(1.0, Stroke::solid(INK, 0.8)));
    for at in [1.0 + threshold, 1.0 / (1.0 + threshold)] {
        chart.layers.push(level(at, Stroke::dashed(GREY, 0.8)));
    }
    for (series, solver) in comparison.solvers.iter().enumerate() {
        let own = points.iter().filter(|point| point.0 == series).map(|p| (p.2, p.3.ratio));
        chart.layers.push(Layer::Points(own.collect(), Style::series(series)));
        chart.keys.push(Key::marker(&solver.solver, Style::series(series)));
    }
    points.retain(|point| has_moved(point.3));
    order::sort(&mut points, &|point| -point.3.ratio.ln().abs());
    for (_, case, seconds, ratio) in points.into_iter().take(MOST_NAMED) {
        chart.label((seconds, ratio.ratio), &case.instance);
    }
    Some(chart)
}
