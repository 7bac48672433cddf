//! Iterations and time against the order of a power series.

use lpbench_results::study::{Row, Study};
use lpbench_results::{Run, stats};

use crate::page::{Block, Figure};
use crate::plot::{Axis, BACKDROP, Chart, GREY, Key, Layer, Marker, Point, Stroke, Style};
use crate::text;

const METHODS: [&str; 3] = ["primal-affine", "dual-affine", "primal-dual"];

/// The solver that is `method` at `order`, with no other option.
pub fn of_order(study: &Study, method: &str, order: u32) -> Option<usize> {
    orders(study, method).into_iter().find(|&(known, _)| known == order).map(|(_, solver)| solver)
}

/// Each order at which `method` ran, from the lowest, with its solver.
fn orders(study: &Study, method: &str) -> Vec<(u32, usize)> {
    let order = |name: &str| match name.strip_prefix(method)? {
        "" => Some(1),
        options => options.strip_prefix(":order=")?.parse().ok(),
    };
    let solvers = study.solvers.iter().zip(0..);
    let mut orders: Vec<_> = solvers.filter_map(|(name, k)| Some((order(name)?, k))).collect();
    crate::order::sort(&mut orders, &|&(order, _)| f64::from(order));
    orders
}

pub fn blocks(study: &Study, is_dense: &dyn Fn(&Row) -> bool) -> Vec<Block> {
    let figures = [
        figure(study, is_dense, "order-iterations", "Iterations", |run| run.iterations as f64),
        figure(study, is_dense, "order-time", "Time", |run| run.seconds),
    ];
    Block::figures(figures)
}

fn figure(
    study: &Study,
    is_dense: &dyn Fn(&Row) -> bool,
    stem: &'static str,
    what: &str,
    figure: fn(&Run) -> f64,
) -> Option<Figure> {
    // For each method, a curve for each instance that it solved at every order.
    let curves = METHODS.map(|method| {
        let orders = orders(study, method);
        let curve = |row: &Row| {
            let at =
                |solver: usize| row.seconds(solver).and(Some(figure(row.outcomes[solver]?.run)));
            let first = at(of_order(study, method, 1)?).filter(|&first| first > 0.0)?;
            let point =
                |&(order, solver): &(u32, usize)| Some((f64::from(order), at(solver)? / first));
            let points: Vec<Point> = orders.iter().map(point).collect::<Option<_>>()?;
            (points.len() > 1).then_some((is_dense(row), points))
        };
        study.rows.iter().filter_map(curve).collect::<Vec<_>>()
    });
    let points = || curves.iter().flatten().flat_map(|(_, points)| points);
    let highest_order = points().map(|point| point.0).reduce(f64::max)?;
    let top = points().map(|point| point.1).fold(1.0, f64::max).min(3.0);
    let x = Axis::linear("Order of the series", 0.5, highest_order + 0.5, text::round);
    let y = Axis::linear(&format!("{what} over order 1's"), 0.0, 1.05 * top, text::round);

    let panel = |(method, curves): (&str, &Vec<(bool, Vec<Point>)>)| {
        let mut chart = Chart::new(x.clone(), y.clone());
        let backdrop = |(_, points): &(bool, Vec<Point>)| {
            Layer::Line(points.clone(), Stroke::solid(BACKDROP, 0.8))
        };
        chart.layers.extend(curves.iter().map(backdrop));
        chart
            .layers
            .push(Layer::Line(vec![(x.low, 1.0), (x.high, 1.0)], Stroke::dashed(GREY, 0.8)));
        for (dense, name) in [(false, "sparse LPs"), (true, "dense LPs")] {
            let style = Style::series(usize::from(dense));
            let group = curves.iter().filter(|curve| curve.0 == dense).map(|curve| &curve.1[..]);
            let mean = mean(&group.collect::<Vec<_>>());
            chart.layers.push(Layer::Line(mean.clone(), Stroke::solid(style.colour, 1.8)));
            chart.layers.push(Layer::Points(mean, style));
            chart.keys.push(Key::line(name, style));
        }
        chart.keys.push(Key::line("each LP", Style { colour: BACKDROP, marker: Marker::Circle }));
        (format!("{method} ({})", text::counted(curves.len(), "LP")), chart)
    };
    let panels = METHODS.into_iter().zip(&curves).map(panel);
    let caption = "Lower is better. The coloured lines are geometric means, over the LPs that the \
                   method solved at every order.";
    Some(Figure::new(stem, &format!("{what} against order"), caption, Chart::draw_grid(panels)))
}

/// The geometric mean of curves that have the same orders.
fn mean(curves: &[&[Point]]) -> Vec<Point> {
    let at = |k: usize| {
        let ratios: Vec<f64> = curves.iter().map(|curve| curve[k].1).collect();
        Some((curves[0][k].0, stats::geometric_mean(&ratios)?))
    };
    (0..curves.first().map_or(0, |curve| curve.len())).filter_map(at).collect()
}
