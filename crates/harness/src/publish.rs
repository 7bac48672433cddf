//! How a verb ends: with a report in a folder, a summary on the terminal, and an exit code.

use std::path::Path;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use lpbench_console::terminal;
use lpbench_report::compare::{Comparison, Verdict};
use lpbench_report::{Results, summary, write_report};

/// The exit code when there is no verified answer, or a wrong one.
pub const NOT_VERIFIED: u8 = 1;
/// The exit code for bad input or usage.
pub const BAD_INPUT: u8 = 2;
const REGRESSION: u8 = 1;

/// Writes the report, and prints its summary.
pub fn results(results: &Results, folder: &Path) -> Result<()> {
    write_report(results, folder)?;
    let page = folder.join("index.html");
    terminal::print(&format!("{}\nReport: {}\n", summary(results).trim_end(), page.display()))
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
