//! Two solvers instance by instance: their times against each other, and their ratio against the book's.

use crate::page::Figure;
use crate::plot::{
    Axis, Chart, Corner, DISTINCT_STYLES, GREY, INK, Key, Layer, Marker, Point, Stroke, Style,
};
use crate::study::{Pair, Study};
use crate::{stats, text};

/// How many outliers are named on each side of the diagonal, and how many failures.
const NAMED: usize = 6;

/// A point with its instance's name.
type Named<'a> = (Point, &'a str);

pub fn times(study: &Study, pair: Pair) -> Option<Figure> {
    let (first, second) = study.names(pair);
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

    // Failures get a strip of their own past the longest time, since a far limit would squeeze the rest.
    let mut axis = Axis::around("", times(), text::round_duration);
    let (strip, failed) = (axis.high, axis.value_at(1.03));
    if has_failures {
        axis.high = axis.value_at(1.06);
    }
    let mut chart = Chart::new(
        axis.titled(&format!("Time of {first}")),
        axis.titled(&format!("Time of {second}")),
    );
    push_diagonals(&mut chart, axis.low, strip);

    let (mut solved, mut failures): (Vec<Named>, Vec<Named>) = (Vec::new(), Vec::new());
    for row in ran() {
        match (row.seconds(pair.first), row.seconds(pair.second)) {
            (Some(x), Some(y)) => solved.push(((x, y), row.name)),
            (x, y) => failures.push(((x.unwrap_or(failed), y.unwrap_or(failed)), row.name)),
        }
    }
    let styles = pair_styles(study, pair);
    push_points(&mut chart, &solved, |(x, y)| x < y, &format!("{first} faster"), styles.0);
    push_points(&mut chart, &solved, |(x, y)| x > y, &format!("{second} faster"), styles.1);
    push_points(
        &mut chart,
        &solved,
        |(x, y)| x == y,
        "tie",
        Style { colour: GREY, marker: Marker::Square },
    );
    name_outliers(&mut chart, &solved);
    if let Some(slowest) =
        solved.iter().max_by(|(a, _), (b, _)| (a.0 * a.1).total_cmp(&(b.0 * b.1)))
    {
        chart.label(slowest.0, slowest.1);
    }

    let mut caption = "One point for each instance. On the solid line both take the same time, and on the dashed lines one takes ten times as long.".to_owned();
    if has_failures {
        let edge = vec![(axis.low, strip), (strip, strip), (strip, axis.low)];
        chart.layers.push(Layer::Line(edge, Stroke::solid(GREY, 0.4)));
        push_points(
            &mut chart,
            &failures,
            |_| true,
            "failure",
            Style { colour: INK, marker: Marker::Cross },
        );
        failures.iter().take(NAMED).for_each(|&(point, name)| chart.label(point, name));
        caption += &format!(
            " Failures stand off the scale: {first}'s in the right margin, and {second}'s in the top one."
        );
    }
    Some(Figure::new("scatter", &format!("{first} against {second}"), &caption, chart.draw()))
}

/// `pair` is a simplex method and an interior-point method, in that order.
pub fn against_book(study: &Study, pair: Pair) -> Option<Figure> {
    let named: Vec<Named> = study
        .rows
        .iter()
        .filter_map(|row| Some((row.book_ratio().zip(row.ratio(pair))?, row.name)))
        .collect();
    let points: Vec<Point> = named.iter().map(|(point, _)| *point).collect();
    if points.is_empty() {
        return None;
    }
    let (simplex, ipm) = study.names(pair);
    let axis =
        Axis::around("", points.iter().flat_map(|&(book, ours)| [book, ours, 1.0]), text::round);
    let (low, high) = (axis.low, axis.high);
    let mut chart = Chart::new(
        axis.titled("Simplex / interior point in Table 22.1"),
        axis.titled(&format!("{simplex} / {ipm} here")),
    );
    chart.layers.extend([
        Layer::Line(vec![(low, low), (high, high)], Stroke::dashed(GREY, 0.6)),
        Layer::Guide((low, 1.0), (high, 1.0)),
        Layer::Guide((1.0, low), (1.0, high)),
    ]);

    let agrees = |(book, ours): Point| (book < 1.0) == (ours < 1.0);
    let styles = pair_styles(study, pair);
    push_points(
        &mut chart,
        &named,
        |point| agrees(point) && point.1 < 1.0,
        "simplex wins in both",
        styles.0,
    );
    push_points(
        &mut chart,
        &named,
        |point| agrees(point) && point.1 >= 1.0,
        "interior point wins in both",
        styles.1,
    );
    push_points(
        &mut chart,
        &named,
        |point| !agrees(point),
        "winner differs",
        Style { colour: GREY, marker: Marker::Square },
    );
    chart.notes.extend([
        (Corner::TopLeft, "simplex wins only in the book".to_owned()),
        (Corner::BottomRight, "simplex wins only here".to_owned()),
    ]);
    name_outliers(&mut chart, &named);

    let mut caption = format!(
        "The winner is the book's on {} of the {} with all four times; on the dashed line the margin is the same too.",
        points.iter().filter(|point| agrees(**point)).count(),
        text::counted(points.len(), "instance"),
    );
    if let Some(correlation) = stats::rank_correlation(&points).filter(|_| points.len() >= 10) {
        caption +=
            &format!(" The rank correlation of the two ratios is {}.", text::fixed(correlation, 2));
    }
    Some(Figure::new("book", "Our ratio against the book's", &caption, chart.draw()))
}

/// The solvers' own styles, where every solver has one.
fn pair_styles(study: &Study, pair: Pair) -> (Style, Style) {
    let has_own = study.solvers.len() <= DISTINCT_STYLES;
    let (first, second) = if has_own { (pair.first, pair.second) } else { (0, 1) };
    (Style::series(first), Style::series(second))
}

fn push_diagonals(chart: &mut Chart, low: f64, high: f64) {
    chart.layers.push(Layer::Guide((low, low), (high, high)));
    let tenfold =
        [[(low, 10.0 * low), (high / 10.0, high)], [(10.0 * low, low), (high, high / 10.0)]];
    chart.layers.extend(tenfold.map(|ends| Layer::Line(ends.to_vec(), Stroke::dashed(GREY, 0.6))));
}

/// Adds the points that pass `test`, and a key with their count.
fn push_points(
    chart: &mut Chart,
    named: &[Named],
    test: impl Fn(Point) -> bool,
    meaning: &str,
    style: Style,
) {
    let points: Vec<Point> =
        named.iter().map(|(point, _)| *point).filter(|point| test(*point)).collect();
    if !points.is_empty() {
        chart.keys.push(Key::marker(&format!("{meaning} ({})", text::count(points.len())), style));
        chart.layers.push(Layer::Points(points, style));
    }
}

/// Names the points that lie furthest from the diagonal, on either side in turn.
fn name_outliers(chart: &mut Chart, named: &[Named]) {
    let mut sorted = named.to_vec();
    sorted.sort_by(|(a, _), (b, _)| (a.1 / a.0).total_cmp(&(b.1 / b.0)));
    for (below, above) in sorted.iter().zip(sorted.iter().rev()).take(NAMED) {
        chart.label(below.0, below.1);
        chart.label(above.0, above.1);
    }
}
