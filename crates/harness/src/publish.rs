//! How a verb ends: with a report in a folder, a summary on the terminal, and an exit code.

use std::path::Path;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use lpbench_console::terminal;
use lpbench_report::compare::{Comparison, Verdict};
use lpbench_report::{Results, summary, write_report};
use lpbench_results::earlier;
use lpbench_runner::out_of_memory;
use lpbench_suites::{input, places};

/// The exit code when there is no verified answer, or a wrong one.
pub const NOT_VERIFIED: u8 = 1;
/// The exit code for bad input or usage.
pub const BAD_INPUT: u8 = 2;
const REGRESSION: u8 = 1;
/// How many earlier results a default folder keeps. One that the user names keeps them all.
const EARLIER_KEPT: usize = 5;

/// From now on, running out of memory is an error about this model, and no abort.
pub fn blame_lack_of_memory_on(model: &Path) {
    out_of_memory::blame(&input::label(model), BAD_INPUT);
}

/// Writes the report, and prints its summary.
pub fn results(results: &Results, folder: &Path) -> Result<()> {
    keep_earlier(results, folder)?;
    write_report(results, folder)?;
    let page = folder.join("index.html");
    terminal::print(&format!("{}\nReport: {}\n", summary(results).trim_end(), page.display()))
}

fn keep_earlier(results: &Results, folder: &Path) -> Result<()> {
    let Some(copy) = earlier::keep(folder, results)? else { return Ok(()) };
    terminal::tell("note", format!("the folder's earlier results are kept as {}", copy.display()));
    if places::is_default_report(folder) {
        for gone in earlier::prune(folder, EARLIER_KEPT) {
            let rule = format!("a default folder keeps only the last {EARLIER_KEPT}");
            terminal::tell("note", format!("removed {}; {rule}", gone.display()));
        }
    }
    Ok(())
}

/// Writes the report, prints its summary, and gives the verdict as an exit code.
pub fn comparison(comparison: &Comparison, folder: Option<&Path>) -> Result<ExitCode> {
    terminal::print(&comparison.summary())?;
    if let Some(folder) = folder {
        comparison.write(folder)?;
        terminal::print(&format!("Report: {}\n", folder.join("index.html").display()))?;
    }
    ensure!(!comparison.solvers.is_empty(), "the two sides have no solver and LP in common");
    let is_regression = comparison.verdict == Verdict::Regression;
    Ok(if is_regression { REGRESSION.into() } else { ExitCode::SUCCESS })
}
