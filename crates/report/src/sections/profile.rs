//! The performance profile.

use lpbench_results::stats;
use lpbench_results::study::{Row, Study};

use super::whole_process::marked;
use crate::page::Figure;
use crate::plot::{
    Axis, BACKDROP, Chart, DISTINCT_STYLES, Key, Layer, MOST_SHOWN, Point, Stroke, Style,
};
use crate::text;

/// Markers along each curve, to tell it from the others without colour.
const MARKERS: usize = 5;

pub fn figure(study: &Study) -> Option<Figure> {
    let solvers = study.solvers.len();
    let instances = study.complete_rows().count();
    let profile = |solver| {
        let ratio = |row: &Row| Some(row.seconds(solver)? / row.best_seconds()?);
        stats::profile(&study.complete_rows().filter_map(ratio).collect::<Vec<_>>(), instances)
    };
    let profiles: Vec<Vec<Point>> = (0..solvers).map(profile).collect();
    let worst = profiles
        .iter()
        .flatten()
        .map(|(ratio, _)| *ratio)
        .reduce(f64::max)
        .filter(|_| solvers > 1)?;

    let x = Axis::logarithmic(
        "Time as a multiple of the fastest solver's",
        1.0,
        worst.powf(1.05),
        text::round,
    );
    let y = Axis::linear("Instances solved within that time", 0.0, 1.0, text::percent);
    let empty = Chart::new(x, y);
    let curve = |solver: usize, stroke| Layer::Line(steps(&profiles[solver], &empty.x), stroke);

    let picture = if solvers <= DISTINCT_STYLES {
        let mut chart = empty.clone();
        chart.layers.extend(
            (0..solvers)
                .rev()
                .map(|solver| curve(solver, Stroke::solid(Style::series(solver).colour, 1.6))),
        );
        for (solver, profile) in profiles.iter().enumerate() {
            let stagger = (solver as f64 + 0.5) / solvers as f64;
            let ratios = (0..MARKERS)
                .map(|marker| chart.x.value_at((marker as f64 + stagger) / MARKERS as f64));
            let markers = ratios.map(|ratio| (ratio, share_within(profile, ratio))).collect();
            chart.layers.push(Layer::Points(markers, Style::series(solver)));
            chart.keys.push(Key::line(&marked(study, solver), Style::series(solver)));
        }
        chart.draw()
    } else {
        let panel = |solver: usize| {
            let mut chart = empty.clone();
            let others = 0..solvers.min(MOST_SHOWN);
            chart.layers.extend(others.map(|other| curve(other, Stroke::solid(BACKDROP, 0.8))));
            chart.layers.push(curve(solver, Stroke::solid(Style::series(0).colour, 2.0)));
            (marked(study, solver), chart)
        };
        Chart::draw_grid((0..solvers).map(panel))
    };

    let mut caption = format!(
        "Higher is better. A curve starts at the share of the {} on which its solver is the \
         fastest, and ends at the share that it solved.",
        text::counted(instances, "instance")
    );
    if solvers > DISTINCT_STYLES {
        caption += " Each panel shows one solver, with the others in grey.";
    }
    if solvers > 2 {
        caption +=
            " A profile ranks only the winner: to compare two others, see the pairwise ratios.";
    }
    Some(Figure::new("profile", "Performance profile", &caption, picture))
}

fn share_within(profile: &[Point], ratio: f64) -> f64 {
    profile.iter().take_while(|corner| corner.0 <= ratio).last().map_or(0.0, |corner| corner.1)
}

/// The staircase through a profile's corners, across the whole axis.
fn steps(profile: &[Point], axis: &Axis) -> Vec<Point> {
    let mut share = share_within(profile, axis.low);
    let mut path = vec![(axis.low, share)];
    for &(ratio, next) in profile {
        path.extend([(ratio, share), (ratio, next)]);
        share = next;
    }
    path.push((axis.high, share));
    path
}
