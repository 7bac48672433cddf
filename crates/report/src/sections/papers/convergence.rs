//! The gap and the residuals by iteration.

use lpbench_results::Trace;
use lpbench_results::study::Study;

use crate::page::{Block, Figure};
use crate::plot::{Axis, Chart, GREY, Key, Layer, Stroke, Style};
use crate::text;

/// A figure for each of the first instances that were traced.
const STEMS: [&str; 3] = ["convergence", "convergence-2", "convergence-3"];

/// The errors that the plots span. Those outside are drawn at the edge.
const ERRORS: (f64, f64) = (1e-12, 1e4);

pub fn blocks(study: &Study) -> Vec<Block> {
    let traces = study.results.papers.traces.iter().filter(|trace| !trace.points.is_empty());
    let mut instances: Vec<Vec<&Trace>> = Vec::new();
    for trace in traces {
        match instances.iter_mut().find(|known| known[0].instance == trace.instance) {
            Some(known) => known.push(trace),
            None => instances.push(vec![trace]),
        }
    }
    Block::figures(STEMS.iter().zip(&instances).map(|(stem, t)| Some(figure(stem, t))))
}

fn figure(stem: &'static str, traces: &[&Trace]) -> Figure {
    let last = |trace: &Trace| trace.points.last().map_or(0, |point| point.0);
    let longest = traces.iter().map(|trace| last(trace)).max().unwrap_or(0) as f64;
    let x = Axis::logarithmic("Iteration", 1.0, 1.2 * longest.max(10.0), text::round);
    let y = Axis::logarithmic("Relative error", ERRORS.0, ERRORS.1, |error| format!("{error:.0e}"));
    let panel = |trace: &&Trace| {
        let mut chart = Chart::new(x.clone(), y.clone());
        let tolerance = [x.low, x.high].map(|x| (x, lpbench_model::TOLERANCE));
        chart.layers.push(Layer::Line(tolerance.to_vec(), Stroke::dashed(GREY, 0.8)));
        for (k, name) in ["gap", "primal residual", "dual residual"].into_iter().enumerate() {
            let points = trace.points.iter().filter(|point| point.0 > 0);
            let line: Vec<_> = points.map(|&(i, g, p, d)| (i as f64, [g, p, d][k])).collect();
            let (style, stride) = (Style::series(k), line.len() / 4 + 1);
            let markers = line.iter().rev().skip(k * stride / 3).step_by(stride).copied().collect();
            chart.layers.push(Layer::Line(line, Stroke::solid(style.colour, 1.3)));
            chart.layers.push(Layer::Points(markers, style));
            chart.keys.push(Key::line(name, style));
        }
        (format!("{} ({})", trace.solver, text::count(last(trace) as usize)), chart)
    };
    let picture = Chart::draw_grid(traces.iter().map(panel));
    let caption = "From a traced solve that is not among the timed ones; each title gives its \
                   iterations. The dashed line is the verifier's tolerance, and errors beyond the \
                   axis are drawn at its edge. The classical interior-point methods measure on the \
                   LP as read, and the others on their own form of it.";
    Figure::new(stem, &format!("Convergence on {}", traces[0].instance), caption, picture)
}
