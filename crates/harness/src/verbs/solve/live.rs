//! What `lpbench solve` shows while the solver works: a status line, and the rows of `--trace`.

use anyhow::Result;
use lpbench_console::progress::{self, ProgressBar};
use lpbench_console::terminal;
use lpbench_runner::interrupt;
use lpbench_runner::protocol::Iteration;

const TITLES: [&str; 7] = ["iteration", "objective", "primal", "dual", "gap", "mu", "step"];

pub struct Live {
    line: ProgressBar,
    /// How many rows of the trace are printed. `None` if it is not to be printed.
    rows: Option<usize>,
    has_seen_interrupt: bool,
}

impl Live {
    pub fn start(prints_trace: bool) -> Self {
        Live {
            line: progress::line("solving"),
            rows: prints_trace.then_some(0),
            has_seen_interrupt: false,
        }
    }

    pub fn has_audience(&self) -> bool {
        self.rows.is_some() || !self.line.is_hidden()
    }

    pub fn show(&mut self, news: &[Iteration]) {
        if interrupt::is_stopping() && !std::mem::replace(&mut self.has_seen_interrupt, true) {
            let note = "stopping after this iteration; Ctrl-C again ends at once";
            self.line.suspend(|| terminal::tell("note", note));
        }
        if let Some(latest) = news.last() {
            self.line.set_message(latest.summary());
            // If standard output fails, so does the printing of the answer.
            let _ = self.print_rows(news);
        }
    }

    /// Prints what is left of the whole `trace`.
    pub fn finish(mut self, trace: &[Iteration]) -> Result<()> {
        self.line.finish_and_clear();
        let Some(printed) = self.rows else { return Ok(()) };
        self.print_rows(trace.get(printed..).unwrap_or_default())?;
        if self.rows == Some(0) { Ok(()) } else { terminal::print("\n") }
    }

    fn print_rows(&mut self, records: &[Iteration]) -> Result<()> {
        let Some(printed) = self.rows.filter(|_| !records.is_empty()) else { return Ok(()) };
        let titles = (printed == 0).then(|| aligned(TITLES));
        let rows: String = titles.into_iter().chain(records.iter().map(row)).collect();
        self.rows = Some(printed + records.len());
        self.line.suspend(|| terminal::print(&rows))
    }
}

fn row(record: &Iteration) -> String {
    let show = |value: Option<f64>, digits| value.map_or("-".into(), |v| format!("{v:.digits$e}"));
    let step = match record.pivot {
        Some((entering, leaving)) if entering == leaving => format!("{entering} flips"),
        Some((entering, leaving)) => format!("{entering} enters, {leaving} leaves"),
        None => record.step.map_or("-".into(), |step| format!("{step:.4}")),
    };
    aligned([
        &record.iteration.to_string(),
        &show(record.objective, 9),
        &show(record.primal_residual, 2),
        &show(record.dual_residual, 2),
        &show(record.gap, 2),
        &show(record.mu, 2),
        &step,
    ])
}

fn aligned([iteration, objective, primal, dual, gap, mu, last]: [&str; 7]) -> String {
    format!("{iteration:>9} {objective:>17} {primal:>10} {dual:>10} {gap:>10} {mu:>10}  {last}\n")
}
