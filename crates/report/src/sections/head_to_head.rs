//! Two solvers instance by instance: their times against each other, and their ratio against the
//! book's.

use lpbench_results::stats;
use lpbench_results::study::{Pair, Row, Study};

use super::whole_process::marked_pair;
use crate::page::Figure;
use crate::plot::{
    Axis, Chart, DISTINCT_STYLES, GREY, INK, Key, Layer, Marker, Point, Stroke, Style,
};
use crate::thresholds::FEWEST_CORRELATED;
use crate::{order, text};

/// How many outliers are named on each side of the diagonal.
const NAMED: usize = 6;
const TIE: Style = Style { colour: GREY, marker: Marker::Square };

/// A point with its instance.
type Named<'a> = (Point, &'a Row<'a>);

pub fn times(study: &Study, pair: Pair) -> Option<Figure> {
    let (first, second) = marked_pair(study, pair);
    let ran = || {
        study
            .rows
            .iter()
            .filter(|row| row.outcomes[pair.first].is_some() && row.outcomes[pair.second].is_some())
    };
    let times =
        || ran().flat_map(|row| [row.seconds(pair.first), row.seconds(pair.second)]).flatten();
    times().next()?;
    let has_failures = times().count() < 2 * ran().count();

    // Failures get a strip of their own past the longest time, since a far limit would squeeze the
    // rest.
    let scale = Axis::around("", times(), text::round_duration);
    let (low, high) = (scale.low, scale.high);
    let (extended, failed) = scale.with_strip("failed");
    let axis = if has_failures { extended } else { scale };
    let mut chart = Chart::new(
        axis.titled(&format!("Time of {first}")),
        axis.titled(&format!("Time of {second}")),
    );
    chart.layers.extend([
        guide((low, low), (high, high)),
        faint_guide((low, 10.0 * low), (high / 10.0, high)),
        faint_guide((10.0 * low, low), (high, high / 10.0)),
    ]);

    let (mut solved, mut failures): (Vec<Named>, Vec<Named>) = (Vec::new(), Vec::new());
    for row in ran() {
        match (row.seconds(pair.first), row.seconds(pair.second)) {
            (Some(x), Some(y)) => solved.push(((x, y), row)),
            (x, y) => failures.push(((x.unwrap_or(failed), y.unwrap_or(failed)), row)),
        }
    }
    push_by_winner(&mut chart, study, pair, &solved);
    name_outliers(&mut chart, &solved);
    if let Some(slowest) =
        solved.iter().max_by(|(a, _), (b, _)| (a.0 * a.1).total_cmp(&(b.0 * b.1)))
    {
        chart.label(slowest.0, slowest.1.name);
    }

    let mut caption = "One point for each instance. On the solid line both take the same time, \
                       and on the dashed lines one takes ten times as long."
        .to_owned();
    if has_failures {
        let edge = vec![(low, high), (high, high), (high, low)];
        chart.layers.push(Layer::Line(edge, Stroke::solid(GREY, 0.4)));
        push_points(
            &mut chart,
            &failures,
            |_| true,
            "failure",
            Style { colour: INK, marker: Marker::Cross },
        );
        if failures.len() <= 2 * NAMED {
            failures.iter().for_each(|&(point, row)| chart.label(point, row.name));
        }
        caption += " Failures stand in the margins, off the scale.";
    }
    Some(Figure::new("scatter", &format!("{first} against {second}"), &caption, chart.draw()))
}

/// `pair` is a simplex method and an interior-point method, in that order.
pub fn against_book(study: &Study, pair: Pair) -> Option<Figure> {
    let named: Vec<Named> = study
        .rows
        .iter()
        .filter_map(|row| Some((row.book_ratio().zip(row.ratio(pair))?, row)))
        .collect();
    let points: Vec<Point> = named.iter().map(|(point, _)| *point).collect();
    if points.is_empty() {
        return None;
    }
    let (simplex, ipm) = marked_pair(study, pair);
    let axis = |title: &str, ratio: fn(&Point) -> f64| {
        Axis::around(title, points.iter().map(ratio).chain([1.0]), text::round)
    };
    let x = axis("Time of simplex / interior point in Table 22.1", |point| point.0);
    let y = axis(&format!("Time of {simplex} / {ipm} here"), |point| point.1);
    let (low, high) = (x.low.max(y.low), x.high.min(y.high));
    let guides = [
        faint_guide((low, low), (high, high)),
        guide((x.low, 1.0), (x.high, 1.0)),
        guide((1.0, y.low), (1.0, y.high)),
    ];
    let mut chart = Chart::new(x, y);
    chart.layers.extend(guides);

    let in_book = |row: &Row| if row.book_ratio() < Some(1.0) { pair.first } else { pair.second };
    let agrees = |row: &Row| row.winner(pair) == Some(in_book(row));
    let wins_both = |solver| move |row: &Row| agrees(row) && in_book(row) == solver;
    let differs = |row: &Row| row.winner(pair).is_some() && !agrees(row);
    let styles = pair_styles(study, pair);
    push_points(&mut chart, &named, wins_both(pair.first), "simplex wins in both", styles.0);
    push_points(
        &mut chart,
        &named,
        wins_both(pair.second),
        "interior point wins in both",
        styles.1,
    );
    push_points(
        &mut chart,
        &named,
        differs,
        "winner differs",
        Style { colour: INK, marker: Marker::Diamond },
    );
    push_points(&mut chart, &named, |row| row.winner(pair).is_none(), "tie here", TIE);
    name_outliers(&mut chart, &named);

    let mut caption = format!(
        "Below 1, the simplex method is the faster. We find the same winner as the book on {} of \
         the {} with all four times; on the dashed line the margin is the same too.",
        named.iter().filter(|(_, row)| agrees(row)).count(),
        text::counted(points.len(), "instance"),
    );
    if let Some(correlation) =
        stats::rank_correlation(&points).filter(|_| points.len() >= FEWEST_CORRELATED)
    {
        caption +=
            &format!(" The rank correlation of the two ratios is {}.", text::fixed(correlation, 2));
    }
    let title = format!("The ratio of {simplex} to {ipm} against the book's");
    Some(Figure::new("book", &title, &caption, chart.draw()))
}

/// The solvers' own styles, where every solver has one.
fn pair_styles(study: &Study, pair: Pair) -> (Style, Style) {
    let has_own = study.solvers.len() <= DISTINCT_STYLES;
    let (first, second) = if has_own { (pair.first, pair.second) } else { (0, 1) };
    (Style::series(first), Style::series(second))
}

pub fn guide(from: Point, to: Point) -> Layer {
    Layer::Line(vec![from, to], Stroke::solid(GREY, 0.8))
}

fn faint_guide(from: Point, to: Point) -> Layer {
    Layer::Line(vec![from, to], Stroke::dashed(GREY, 0.6))
}

/// Adds the points of instances that both solved, each in its winner's style.
pub fn push_by_winner(chart: &mut Chart, study: &Study, pair: Pair, named: &[Named]) {
    let styles = pair_styles(study, pair);
    for (solver, style) in [(pair.first, styles.0), (pair.second, styles.1)] {
        let meaning = format!("{} faster", study.solvers[solver]);
        push_points(chart, named, |row| row.winner(pair) == Some(solver), &meaning, style);
    }
    push_points(chart, named, |row| row.winner(pair).is_none(), "tie", TIE);
}

/// Adds the points that pass `test`, and a key with their count.
fn push_points(
    chart: &mut Chart,
    named: &[Named],
    test: impl Fn(&Row) -> bool,
    meaning: &str,
    style: Style,
) {
    let points: Vec<Point> =
        named.iter().filter(|(_, row)| test(row)).map(|(point, _)| *point).collect();
    if !points.is_empty() {
        chart.keys.push(Key::marker(&format!("{meaning} ({})", text::count(points.len())), style));
        chart.layers.push(Layer::Points(points, style));
    }
}

/// Names the points that lie furthest from the diagonal, on either side in turn.
fn name_outliers(chart: &mut Chart, named: &[Named]) {
    name_extremes(chart, named, NAMED, |(x, y)| y / x);
}

/// Names the `count` points at each end of the order by `key`, the lowest and the highest in turn.
pub fn name_extremes(chart: &mut Chart, named: &[Named], count: usize, key: fn(Point) -> f64) {
    let mut sorted = named.to_vec();
    order::sort(&mut sorted, &|&(point, _)| key(point));
    for (low, high) in sorted.iter().zip(sorted.iter().rev()).take(count) {
        chart.label(low.0, low.1.name);
        chart.label(high.0, high.1.name);
    }
}
