//! Fourer's two-variable example: his tables of iterates, and the paths of several methods.

use lpbench_results::study::Study;
use lpbench_results::verdict::Verdict;
use lpbench_results::{Example, Iterate, IteratePath};

use super::claim::{Claim, Found};
use super::geometry::Window;
use crate::page::{Block, Figure, Section};
use crate::plot::{
    Axis, BACKDROP, Chart, GREY, INK, Key, Layer, Marker, Point, REGION, Stroke, Style,
};
use crate::table::{Cell, Column, Table, Tone};
use crate::text;

/// The columns of Fourer's tables, each with its key.
const COLUMNS: [(&str, &str); 5] =
    [("x₁", "x1"), ("x₂", "x2"), ("θ", "theta"), ("μ", "mu"), ("max xσ", "product")];
/// In units of the last printed decimal. Rounding accounts for half of it.
const TOLERANCE: f64 = 1.0;
/// Darvay's Lemma 4.4 keeps the proximity to the target within this.
const MOST_PROXIMITY: f64 = 0.5;

/// The whole feasible region, and the vertex at which affine scaling jams (Figure 10-6).
const WHOLE: Window = Window { x: (-0.6, 16.0), y: (-0.6, 16.0) };
const DETAIL: Window = Window { x: (4.0, 6.0), y: (1.9, 3.7) };

/// A path with more iterates than this is drawn without markers.
const MOST_MARKERS: u64 = 50;

fn agrees(ours: &Iterate, printed: Option<&Iterate>, column: usize) -> bool {
    printed.is_some_and(|printed| ours.deviations(printed)[column] <= TOLERANCE)
}

fn iterations(iterates: &[Iterate]) -> u64 {
    iterates.last().map_or(0, |last| last.iteration)
}

fn title(path: &IteratePath) -> String {
    let start = path.start.as_ref().map(|start| format!(" from the {start} start"));
    format!("{}{}", path.method, start.unwrap_or_default())
}

pub fn claims(study: &Study) -> Vec<Claim> {
    let Some(example) = &study.results.papers.example else { return Vec::new() };
    let tables = example.paths.iter().filter(|path| !path.printed.is_empty()).map(fourers_table);
    tables.chain(example.paths.iter().filter_map(darvays_bounds)).collect()
}

fn fourers_table(path: &IteratePath) -> Claim {
    let largest = |deviations: [f64; 5]| deviations.into_iter().fold(0.0, f64::max);
    let lines = path.iterates.iter().zip(&path.printed);
    let lines: Vec<f64> = lines.map(|(ours, printed)| largest(ours.deviations(printed))).collect();
    let (same, all) = (lines.iter().filter(|&&line| line <= TOLERANCE).count(), path.printed.len());
    let worst = text::fixed(lines.into_iter().fold(0.0, f64::max), 2);
    let found = Found {
        figure: format!("{} iterations; {same} of {all} lines agree", iterations(&path.iterates)),
        interval: format!(
            "off by 0 to {worst} units of the last decimal, with a tolerance of {TOLERANCE}"
        ),
        verdict: Verdict::exact(same == all && path.iterates.len() == all),
    };
    Claim::new(
        &format!("Fourer's table for {}", title(path)),
        "as many lines, and every figure within the tolerance",
        Some(format!("{} iterations", iterations(&path.printed))),
        Some(found),
    )
}

fn darvays_bounds(path: &IteratePath) -> Option<Claim> {
    let (bound, proximity, count) =
        (path.bound?, path.largest_proximity?, iterations(&path.iterates));
    let found = Found {
        figure: format!("{count} iterations; proximity at most {}", text::fixed(proximity, 3)),
        interval: "the same in every run, with a tolerance of 0".to_owned(),
        verdict: Verdict::exact(count <= bound && proximity <= MOST_PROXIMITY),
    };
    Some(Claim::new(
        &format!("Darvay's bounds for {}", title(path)),
        "Theorem 4.6 for the count, and Lemma 4.4 at every step",
        Some(format!("at most {bound} iterations; proximity at most {MOST_PROXIMITY}")),
        Some(found),
    ))
}

pub fn sections(study: &Study) -> Vec<Section> {
    let Some(example) = &study.results.papers.example else { return Vec::new() };
    vec![
        Section { title: "Paths", blocks: Block::figures(figures(example)) },
        Section { title: "Iterates", blocks: tables(example) },
    ]
}

fn figures(example: &Example) -> Vec<Option<Figure>> {
    let mut starts: Vec<&str> = Vec::new();
    for start in example.paths.iter().filter_map(|path| path.start.as_deref()) {
        starts.extend((!starts.contains(&start)).then_some(start));
    }
    let figure = |stem, title: &str, caption, start: Option<&&str>, window| {
        let start = *start?;
        let picture = chart(example, start, window).draw();
        Some(Figure::new(stem, &format!("{title} the {start} start"), caption, picture))
    };
    let caption = "The shaded region is feasible, and the legend gives each method's iterations. \
                   The weighted method's steps are too many to mark. The simplex method takes no \
                   start: it begins at the origin, outside the region, and moves between \
                   intersections of constraints.";
    let detail = "The same paths near the vertex (5, 2.5), after Fourer's Figure 10-6.";
    vec![
        figure("paths-1", "From", caption, starts.first(), WHOLE),
        figure("paths-2", "From", caption, starts.get(1), WHOLE),
        figure("paths-detail", "A detail of the paths from", detail, starts.get(1), DETAIL),
    ]
}

fn chart(example: &Example, start: &str, window: Window) -> Chart {
    let axis = |title, (low, high)| Axis::linear(title, low, high, text::round);
    let mut chart = Chart::new(axis("x₁", window.x), axis("x₂", window.y));
    let lines = |path: &[Point], stroke| -> Vec<Layer> {
        window.segments(path).map(|ends| Layer::Line(ends.to_vec(), stroke)).collect()
    };
    let signs = [[-1.0, 0.0, 0.0], [0.0, -1.0, 0.0]];
    let mut region = window.region(example.constraints.iter().copied().chain(signs));
    chart.layers.push(Layer::Area(region.clone(), REGION));
    region.extend(region.first().copied());
    chart.layers.push(Layer::Line(region, Stroke::solid(GREY, 0.8)));
    let central: Vec<Point> = example.central_path.iter().map(|&x| x.into()).collect();
    chart.layers.extend(lines(&central, Stroke::solid(BACKDROP, 5.0)));
    chart.layers.extend(lines(&central, Stroke::solid(INK, 0.6)));

    let paths = example.paths.iter().filter(|path| path.start.as_ref().is_none_or(|s| s == start));
    let paths: Vec<_> = paths.zip((0..).map(Style::series)).collect();
    for (path, style) in paths.iter().rev() {
        let mut points: Vec<Point> = path.iterates.iter().map(|iterate| iterate.x.into()).collect();
        chart.layers.extend(lines(&points, Stroke::solid(style.colour, 1.4)));
        points.retain(|&point| window.contains(point));
        if iterations(&path.iterates) <= MOST_MARKERS {
            chart.layers.push(Layer::Points(points, *style));
        }
    }
    for (path, style) in paths {
        let name = format!("{} ({})", path.method, iterations(&path.iterates));
        chart.keys.push(Key::line(&name, style));
    }
    chart.keys.push(Key::line("central path", Style { colour: BACKDROP, marker: Marker::Circle }));
    for (point, name) in [(central.last(), "optimum"), (central.first(), "analytic centre")] {
        point.filter(|&&point| window.contains(point)).inspect(|&&point| chart.label(point, name));
    }
    chart
}

fn tables(example: &Example) -> Vec<Block> {
    const STEMS: [&str; 4] = ["iterates-1", "iterates-2", "iterates-3", "iterates-4"];
    let mut blocks = Vec::new();
    for (path, stem) in example.paths.iter().filter(|path| !path.printed.is_empty()).zip(STEMS) {
        let lines = 0..path.iterates.len().max(path.printed.len());
        let mut table = Table::default();
        table.push(Column::number("Iteration"), lines.clone().map(Cell::count));
        for (group, iterates) in [("computed", &path.iterates), ("printed", &path.printed)] {
            for (k, (name, key)) in COLUMNS.into_iter().enumerate() {
                let cell = |line: usize| {
                    let figure = iterates.get(line).and_then(|iterate| iterate.figures()[k]);
                    let ours = path.iterates.get(line);
                    let is_same = ours.is_some_and(|ours| agrees(ours, path.printed.get(line), k));
                    Cell::number(figure, |f| text::fixed(f, Iterate::DECIMALS[k]))
                        .tone_if(!is_same, Tone::Failure)
                };
                let column = Column::number(name).under(&format!("As {group}"));
                table.push_unless_blank(
                    column.key(&format!("{group}_{key}")),
                    lines.clone().map(cell),
                );
            }
        }
        blocks
            .push(Block::Paragraph(format!("{}, with one step for primal and dual:", title(path))));
        blocks.push(Block::Export { stem, table, data: None });
    }
    blocks
}
