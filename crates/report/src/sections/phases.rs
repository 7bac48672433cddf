//! Where each solver's time goes.

use lpbench_model::Phase;
use lpbench_results::Run;
use lpbench_results::study::Study;

use crate::page::{Block, Figure};
use crate::plot::{BACKDROP, Marker, Style, stacked_bars};
use crate::table::{Cell, Column, Table};
use crate::thresholds::LEAST_UNCHARGED;
use crate::{order, text};

/// The order of a solve. Phases with other names follow these.
const ORDER: [Phase; 7] = [
    Phase::Presolve,
    Phase::Setup,
    Phase::Ordering,
    Phase::Factor,
    Phase::Iterate,
    Phase::Crossover,
    Phase::Postsolve,
];
/// The series that colours each of them, such that neighbours contrast.
const SERIES: [usize; 7] = [2, 5, 3, 4, 0, 6, 1];

/// A solver's time on its verified answers, by phase, and last the time charged to no phase.
struct Breakdown<'a> {
    solver: &'a str,
    seconds: Vec<f64>,
    /// The mean over the instances of each phase's share.
    mean_shares: Vec<f64>,
}

impl<'a> Breakdown<'a> {
    fn new(study: &Study<'a>, solver: usize, phases: &[&str]) -> Option<Self> {
        let runs: Vec<&Run> = study
            .outcomes_of(solver)
            .map(|outcome| outcome.run)
            .filter(|run| has_phases(run))
            .collect();
        let (mut seconds, mut mean_shares) =
            (vec![0.0; phases.len() + 1], vec![0.0; phases.len() + 1]);
        for run in &runs {
            let charged =
                |phase: &&str| run.phases.get(*phase).map_or(0.0, |cost| cost.seconds.max(0.0));
            let mut parts: Vec<f64> = phases.iter().map(charged).collect();
            parts.push((run.seconds - parts.iter().sum::<f64>()).max(0.0));
            for (index, share) in shares(&parts).into_iter().enumerate() {
                seconds[index] += parts[index];
                mean_shares[index] += share / runs.len() as f64;
            }
        }
        (!runs.is_empty()).then_some(Breakdown {
            solver: study.solvers[solver],
            seconds,
            mean_shares,
        })
    }
}

fn has_phases(run: &Run) -> bool {
    run.is_solved() && run.phases.values().any(|cost| cost.seconds > 0.0)
}

fn shares(parts: &[f64]) -> Vec<f64> {
    let whole: f64 = parts.iter().sum();
    parts.iter().map(|part| part / whole).collect()
}

pub fn blocks(study: &Study) -> Vec<Block> {
    let runs = study.outcomes().map(|outcome| outcome.run).filter(|run| has_phases(run));
    let position = |name: &str| ORDER.iter().position(|phase| phase.name() == name);
    let mut phases = order::distinct(runs.flat_map(|run| run.phases.keys()).map(String::as_str));
    order::sort(&mut phases, &|name| position(name).unwrap_or(ORDER.len()) as f64);
    let breakdowns: Vec<Breakdown> = (0..study.solvers.len())
        .filter_map(|solver| Breakdown::new(study, solver, &phases))
        .collect();
    if breakdowns.is_empty() {
        return Vec::new();
    }

    let style = |(index, name): (usize, &&str)| {
        Style::series(position(name).map_or(index, |known| SERIES[known]))
    };
    let mut parts: Vec<(String, Style)> = phases
        .iter()
        .map(|&name| name.to_owned())
        .zip(phases.iter().enumerate().map(style))
        .collect();
    if breakdowns.iter().any(|breakdown| breakdown.mean_shares[phases.len()] >= LEAST_UNCHARGED) {
        parts.push(("uncharged".to_owned(), Style { colour: BACKDROP, marker: Marker::Square }));
    }

    let mut table = Table::default();
    table.push(
        Column::text("Solver"),
        breakdowns.iter().map(|breakdown| Cell::text(breakdown.solver)),
    );
    for (index, (name, _)) in parts.iter().enumerate() {
        let cell = |breakdown: &Breakdown| {
            Cell::number(
                Some(breakdown.seconds[index]).filter(|seconds| *seconds > 0.0),
                text::duration,
            )
        };
        table.push(
            Column::number(name).key(&format!("{name}_seconds")),
            breakdowns.iter().map(cell),
        );
    }

    let group = |heading, shares: fn(&Breakdown) -> Vec<f64>| {
        let bar = |breakdown: &Breakdown| (breakdown.solver.to_owned(), shares(breakdown));
        (heading, breakdowns.iter().map(bar).collect())
    };
    let groups = [
        group("Share of the total time", |breakdown| shares(&breakdown.seconds)),
        group("Mean share on an instance", |breakdown| breakdown.mean_shares.clone()),
    ];
    let caption = "The few longest solves decide the total. In the mean share every instance \
                   weighs the same, as it does in a geometric mean.";
    let figure =
        Figure::new("phases", "Shares of the phases", caption, stacked_bars(&parts, &groups));
    vec![
        Block::Paragraph(
            "Summed over the verified answers of each solver that times its phases.".to_owned(),
        ),
        Block::Export { stem: "phases", table, data: None },
        Block::Figures(vec![figure]),
    ]
}
