//! Growth with size, for instances that belong to families.
//!
//! - An exponent is a least-squares slope in logarithmic axes, over a solver's largest solved
//!   sizes: those within a factor of 150, without times under 1 ms or memory under 1 MiB. It needs
//!   three points.
//! - The size at which the winner changes is interpolated between the two nearest sizes with
//!   different clear winners, and both are given. Times within 10% or 0.1 ms are a tie. Every
//!   change is listed, or else that there was none.
//! - A size that presolve solved outright is named. It is in no fit, and has no winner.
//! - A time limit loses to a verified answer, is drawn as a cross, and is in no fit, so the true
//!   exponent may be higher. Any other failure leaves its size without a winner.

mod family;
mod without_presolve;

use lpbench_model::Status;
use lpbench_results::study::{Outcome, Study};

use super::whole_process;
use crate::page::{Block, Figure};
use crate::plot::{Axis, Chart, Key, Layer, Marker, Picture, Stroke, Style};
use crate::table::{Cell, Column, Table};
use crate::text;
use crate::thresholds::{
    FAMILY_FITTED_RANGE, LEAST_FITTED_MEBIBYTES, LEAST_FITTED_SECONDS, LEAST_MEBIBYTES, TIE,
    TIE_SECONDS,
};
use family::{Family, Fit};

/// Something that grows with the LP.
struct Measure {
    name: &'static str,
    value: fn(&Outcome) -> Option<f64>,
    /// Smaller values are mostly fixed costs, and are not fitted.
    least_fitted: f64,
    show: fn(f64) -> String,
}

const TIME: Measure = Measure {
    name: "Time",
    value: |outcome| outcome.seconds(),
    least_fitted: LEAST_FITTED_SECONDS,
    show: text::round_duration,
};
const ITERATIONS: Measure = Measure {
    name: "Iterations",
    value: |outcome| outcome.seconds().map(|_| outcome.run.iterations as f64),
    least_fitted: 1.0,
    show: text::round,
};
const MEMORY: Measure = Measure {
    name: "Memory",
    value: super::size::mebibytes,
    least_fitted: LEAST_FITTED_MEBIBYTES,
    show: |mebibytes| text::round(mebibytes) + " MiB",
};

fn rules() -> String {
    format!(
        "An exponent is the slope against nonzeros in logarithmic axes, so 1 is linear. It is \
         fitted to a solver's largest solved sizes, over up to a factor of {FAMILY_FITTED_RANGE}, \
         without times under {} or memory under {LEAST_FITTED_MEBIBYTES} MiB, and needs three \
         points. A size that was not solved is in no fit, so after a time limit the true exponent \
         may be higher. A size that presolve solved outright is in no fit either. Times within {} \
         or {} ms are a tie, and the size at which the winner changes is interpolated between the \
         nearest sizes with a clear winner.",
        text::round_duration(LEAST_FITTED_SECONDS),
        text::percent(TIE - 1.0),
        text::round(1e3 * TIE_SECONDS),
    )
}

/// For each family, the size at which the winner changes, or that it did not.
pub fn leads(study: &Study) -> Vec<String> {
    Family::all(study).iter().filter_map(|family| family.describe(study)).collect()
}

pub fn blocks(study: &Study) -> Vec<Block> {
    let families = Family::all(study);
    if families.is_empty() || study.solvers.is_empty() {
        return Vec::new();
    }
    let mut blocks: Vec<_> = leads(study).into_iter().map(Block::Paragraph).collect();
    let lines = "Each line is a fit, and spans the sizes that it was fitted to.";
    let time = draw(study, &families, &TIME, |outcome| {
        (outcome.run.status == Status::TimeLimit).then_some(outcome.run.seconds)
    });
    let time = time.map(|picture| {
        let caption = format!("{lines} A cross is a solve that the time limit stopped.");
        Figure::new("scaling-time", "Time by family", &caption, picture)
    });
    let memory = draw(study, &families, &MEMORY, |_| None).map(|picture| {
        let caption = format!("{lines} Less than {LEAST_MEBIBYTES} MiB is drawn as that.");
        Figure::new("scaling-memory", "Peak memory by family", &caption, picture)
    });
    blocks.extend(Block::figures([time, memory]));
    blocks.push(Block::Export { stem: "scaling", table: exponents(study, &families), data: None });
    blocks.push(Block::Paragraph(rules()));
    blocks.extend(without_presolve::blocks(study));
    blocks
}

fn exponents(study: &Study, families: &[Family]) -> Table {
    let solvers = 0..study.solvers.len();
    let lines: Vec<(&Family, usize)> =
        families.iter().flat_map(|family| solvers.clone().map(move |s| (family, s))).collect();
    let mut table = Table::default();
    let mut push = |column, cell: &dyn Fn(&Family, usize) -> Cell| {
        table.push(column, lines.iter().map(|&(family, solver)| cell(family, solver)));
    };
    push(Column::text("Family"), &|family, _| Cell::text(family.name));
    push(Column::text("Solver"), &|_, solver| Cell::text(study.solvers[solver]));
    for measure in [TIME, ITERATIONS, MEMORY] {
        let key = format!("{}_exponent", measure.name.to_lowercase());
        push(Column::number(measure.name).under("Exponent").key(&key), &|family, solver| {
            let fit = family.fit(solver, measure.value, measure.least_fitted);
            Cell::number(fit.map(|fit| fit.law.exponent), |exponent| text::fixed(exponent, 2))
        });
    }
    let largest = |family: &Family, solver| family.points(solver, TIME.value).pop();
    let column = |name, key| Column::number(name).under("Largest solved").key(key);
    push(column("Nonzeros", "largest_nonzeros"), &|family, solver| {
        Cell::number(largest(family, solver).map(|point| point.0), |size| text::fixed(size, 0))
    });
    push(column("Time", "largest_seconds"), &|family, solver| {
        Cell::number(largest(family, solver).map(|point| point.1), text::duration)
    });
    push(Column::text("Not solved").key("not_solved"), &|family, solver| match family
        .failures(solver)
        .as_slice()
    {
        [] => Cell::blank(),
        failures => Cell::text(&text::list(failures)),
    });
    push(
        Column::number("Sizes solved by presolve").key("solved_by_presolve"),
        &|family, solver| Cell::count(family.presolved(solver)),
    );
    let clocks = lines.iter().map(|&(_, solver)| whole_process::clock(study, solver));
    let clocks = clocks.map(|clock| clock.map_or(Cell::blank(), Cell::text));
    table.push_unless_blank(Column::text("Timed"), clocks);
    table
}

/// A panel for each family. `lower_bound` is what is known of a solve that has no value.
fn draw(
    study: &Study,
    families: &[Family],
    measure: &Measure,
    lower_bound: fn(&Outcome) -> Option<f64>,
) -> Option<Picture> {
    let solvers = 0..study.solvers.len();
    let mut all = Vec::new();
    for family in families {
        for value in [measure.value, lower_bound] {
            all.extend(solvers.clone().flat_map(|solver| family.points(solver, value)));
        }
    }
    all.first()?;
    let x = Axis::around("Nonzeros", all.iter().map(|point| point.0), text::round_count);
    let y = Axis::around(measure.name, all.iter().map(|point| point.1), measure.show);
    let panel = |family: &Family| {
        let mut chart = Chart::new(x.clone(), y.clone());
        let mut slopes = Vec::new();
        for solver in solvers.clone() {
            let (style, points) = (Style::series(solver), family.points(solver, measure.value));
            let fit = family.fit(solver, measure.value, measure.least_fitted);
            if let Some(Fit { law, range }) = fit {
                let ends = range.map(|size| (size, law.at(size))).to_vec();
                chart.layers.push(Layer::Line(ends, Stroke::solid(style.colour, 1.0)));
                slopes.push(format!("{} {}", study.solvers[solver], text::fixed(law.exponent, 2)));
            }
            let cross = Style { marker: Marker::Cross, ..style };
            chart.layers.push(Layer::Points(points, style));
            chart.layers.push(Layer::Points(family.points(solver, lower_bound), cross));
            chart.keys.push(Key::marker(&whole_process::marked(study, solver), style));
        }
        match slopes.len() {
            0 if family.is_all_presolved() => {
                (format!("{}: solved by presolve", family.name), chart)
            }
            1 | 2 => (format!("{}: {}", family.name, slopes.join(", ")), chart),
            _ => (family.name.to_owned(), chart),
        }
    };
    Some(Chart::draw_grid(families.iter().map(panel)))
}
