//! Time and work over commits, as a chain of comparisons of each with the one before.

use std::path::Path;

use lpbench_results::Error;
use lpbench_results::compare::{Change, Ratio, SolverComparison};
use serde::Serialize;

use super::comparison::{Comparison, FORMAT};
use super::output::{self, Part};
use super::{plot, words};
use crate::page::{Block, Figure, Page, Section};
use crate::plot::{Axis, Chart, Key, Layer, Stroke, Style};
use crate::table::{Cell, Column, Table, Tone};
use crate::{order, text};

/// The commits of a range, the oldest first.
#[derive(Clone, Debug, Serialize)]
pub struct History {
    format: u32,
    range: String,
    warnings: Vec<String>,
    commits: Vec<Commit>,
}

#[derive(Clone, Debug, Serialize)]
struct Commit {
    commit: String,
    subject: String,
    builds: bool,
    /// The changes that stand out from the noise, in words.
    steps: Vec<String>,
    solvers: Vec<Level>,
}

/// Where a solver stands at a commit.
#[derive(Clone, Debug, Serialize)]
struct Level {
    solver: String,
    /// Over that of the first commit.
    time: f64,
    work: f64,
    is_step: bool,
    /// Against the last commit before it that builds.
    time_ratio: Option<Ratio>,
    work_ratio: Option<Ratio>,
}

impl History {
    pub fn new(range: &str) -> Self {
        History { format: FORMAT, range: range.into(), warnings: Vec::new(), commits: Vec::new() }
    }

    /// Adds the first commit that builds, against which the others are drawn.
    pub fn push_start(&mut self, commit: &str, subject: &str) {
        self.commits.push(Commit::new(commit, subject, true));
    }

    pub fn push_unbuilt(&mut self, commit: &str, subject: &str) {
        self.commits.push(Commit::new(commit, subject, false));
    }

    /// Adds a commit, by its comparison with the last one before it that builds.
    pub fn push(&mut self, commit: &str, subject: &str, comparison: &Comparison) {
        let mut entry = Commit::new(commit, subject, true);
        for solver in &comparison.solvers {
            let before = self.levels(&solver.solver).last().map(|(_, level)| level);
            let (time, work) = before.map_or((1.0, 1.0), |level| (level.time, level.work));
            let step = step(solver, comparison.threshold);
            entry.solvers.push(Level {
                solver: solver.solver.clone(),
                time: time * solver.time.map_or(1.0, |time| time.ratio),
                work: work * solver.work.map_or(1.0, |work| work.ratio),
                is_step: step.is_some(),
                time_ratio: solver.time,
                work_ratio: solver.work,
            });
            entry.steps.extend(step);
        }
        for warning in &comparison.warnings {
            if !self.warnings.contains(warning) {
                self.warnings.push(warning.clone());
            }
        }
        self.commits.push(entry);
    }

    pub fn summary(&self) -> String {
        output::to_terminal(&[
            Part::Table(self.table()),
            Part::Lines(self.warnings.iter().map(|line| format!("Warning: {line}")).collect()),
            Part::Lines(self.findings()),
        ])
    }

    /// Writes `history.json`, and `index.html` with its plots and table.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let folder = folder.as_ref();
        output::write_json(self, folder, "history.json")?;
        let caption = "Geometric means over the instances. A marker with a name is a step.";
        let figure = |stem, title: &str, of| {
            let chart = self.chart(&format!("{title} ÷ that of the first commit"), of);
            Figure::new(stem, title, caption, chart.draw())
        };
        let figures =
            vec![figure("time", "Time", |level| level.time), figure("work", "Work", |l| l.work)];
        let table = Block::Export { stem: "commits", table: self.table(), data: None };
        let page = Page {
            title: format!("History of {}", self.range),
            subtitle: "Each commit took turns with the one before it. The levels multiply those \
                       ratios, so their noise adds up; a step is judged on its own ratio."
                .to_owned(),
            notices: self.warnings.clone(),
            finding: self.findings(),
            sections: vec![
                Section { title: "Time and work", blocks: vec![Block::Figures(figures)] },
                Section { title: "Commits", blocks: vec![table] },
            ],
        };
        page.write(folder)
    }

    fn solvers(&self) -> Vec<&str> {
        let levels = self.commits.iter().flat_map(|commit| &commit.solvers);
        order::distinct(levels.map(|level| level.solver.as_str()))
    }

    /// The solver's levels, each with the number of its commit.
    fn levels(&self, solver: &str) -> impl Iterator<Item = (usize, &Level)> {
        let commits = self.commits.iter().enumerate();
        commits.filter_map(move |(index, commit)| Some((index, commit.level(solver)?)))
    }

    fn findings(&self) -> Vec<String> {
        let stepped = self.commits.iter().filter(|commit| !commit.steps.is_empty());
        let steps: Vec<String> = stepped
            .map(|c| format!("Step at {} ({}): {}.", c.short(), c.subject, c.steps.join("; ")))
            .collect();
        let count = format!(
            "{} found in {}.",
            text::counted(steps.len(), "step"),
            text::counted(self.commits.len(), "commit")
        );
        [vec![count], steps].concat()
    }

    fn table(&self) -> Table {
        let commits = || self.commits.iter();
        let mut table = Table::default();
        table.push(Column::number("No.").key("number"), (0..self.commits.len()).map(Cell::count));
        table.push(Column::text("Commit"), commits().map(|commit| Cell::text(commit.short())));
        let subject = |commit: &Commit| Cell::text(&text::shortened(&commit.subject, 40));
        table.push(Column::text("Subject"), commits().map(subject));
        for solver in self.solvers() {
            let levels = || commits().map(|commit| commit.level(solver));
            let column = |name: &str| {
                Column::number(name).under(solver).key(&format!("{solver} {name}").to_lowercase())
            };
            let cell = |value| Cell::number(value, words::factor);
            table.push(column("Time"), levels().map(|level| cell(level.map(|level| level.time))));
            table.push(column("Work"), levels().map(|level| cell(level.map(|level| level.work))));
        }
        let note = |commit: &Commit| match (commit.builds, commit.steps.is_empty()) {
            (false, _) => Cell::text("does not build").tone(Tone::Failure),
            (true, false) => Cell::text("step"),
            (true, true) if commit.solvers.is_empty() => Cell::text("start"),
            (true, true) => Cell::blank(),
        };
        table.push(Column::text("Note"), commits().map(note));
        table
    }

    fn chart(&self, title: &str, of: fn(&Level) -> f64) -> Chart {
        let values: Vec<f64> = self.commits.iter().flat_map(|c| &c.solvers).map(of).collect();
        let whole = |x: f64| if x.fract() == 0.0 { text::fixed(x, 0) } else { String::new() };
        let x = Axis::linear("Number of the commit", -0.3, self.commits.len() as f64 - 0.7, whole);
        let mut chart = Chart::new(x, plot::ratio_axis(title, &values, 0.0));
        for (series, solver) in self.solvers().into_iter().enumerate() {
            let style = Style::series(series);
            let (mut path, mut steps) = (Vec::new(), Vec::new());
            for (index, level) in self.levels(solver) {
                if path.is_empty() {
                    let start = self.commits[..index].iter().rposition(|commit| commit.builds);
                    path.extend(start.map(|start| (start as f64, 1.0)));
                }
                let point = (index as f64, of(level));
                path.push(point);
                if level.is_step {
                    steps.push(point);
                    chart.label(point, self.commits[index].short());
                }
            }
            chart.layers.push(Layer::Line(path, Stroke::solid(style.colour, 1.6)));
            chart.layers.push(Layer::Points(steps, style));
            chart.keys.push(Key::line(solver, style));
        }
        chart
    }
}

impl Commit {
    fn new(commit: &str, subject: &str, builds: bool) -> Self {
        let (commit, subject) = (commit.to_owned(), subject.to_owned());
        Commit { commit, subject, builds, steps: Vec::new(), solvers: Vec::new() }
    }

    fn short(&self) -> &str {
        self.commit.get(..8).unwrap_or(&self.commit)
    }

    fn level(&self, solver: &str) -> Option<&Level> {
        self.solvers.iter().find(|level| level.solver == solver)
    }
}

fn step(solver: &SolverComparison, threshold: f64) -> Option<String> {
    let name = &solver.solver;
    let fixed = solver.cases.iter().filter(|case| case.change == Change::Fixed).count();
    let does_less = solver.work.is_some_and(|work| work.change(threshold) == Change::Faster);
    let mut words = words::fault(solver)
        .or_else(|| (fixed > 0).then(|| format!("{name} solves {fixed} more")))
        .or_else(|| (solver.change == Change::Faster).then(|| format!("{name} is faster")))
        .or_else(|| does_less.then(|| format!("{name} does less work")))?;
    for (signal, ratio) in [("time", solver.time), ("work", solver.work)] {
        words.extend(ratio.map(|ratio| format!(", {signal} {}", words::gain(ratio.ratio - 1.0))));
    }
    Some(words)
}
