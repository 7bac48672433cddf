//! What the harness and the report cost beside the solves, measured from outside the binary.
//!
//! `cargo bench -p lpbench --bench scale`. `LPBENCH_BINARY` names another build to measure.
//!
//! The overhead of a solve is all the time of the jobs that went to anything else, from reading the
//! model to writing the report, over the number of solves.

use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use lpbench_report::Results;

const TINY_LP: &str = "Maximize\n x + 2 y\nSubject To\n 2 x + y <= 4\n x + 3 y <= 6\nEnd\n";

struct Cost {
    seconds: f64,
    /// Of lpbench and all its children.
    cpu_seconds: f64,
}

fn main() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    println!("  runs  jobs  run (s)  report (s)  overhead (ms a solve)  index.html (MB)");
    for runs in [1_000, 10_000] {
        many_tiny_solves(&scratch.path().join(runs.to_string()), runs)?;
    }
    generated_suite(scratch.path())
}

/// Each run is its own cell of the report, which is the most that a report can have to show.
fn many_tiny_solves(folder: &Path, runs: usize) -> Result<()> {
    fs::create_dir_all(folder.join("models"))?;
    for model in 0..runs / 2 {
        fs::write(folder.join(format!("models/{model}.lp")), TINY_LP)?;
    }
    let run = lpbench(folder, "run models --solvers simplex,ipm --repeats 1 --out out")?;
    let report = lpbench(folder, "report out/results.json --out again")?;
    let results = verified_results(folder)?;
    ensure!(results.runs.len() == runs, "there are {} runs of {runs}", results.runs.len());

    // Whatever a job's time went to besides solving counts, reading and reporting included.
    let jobs = results.environment.jobs;
    let overhead = (run.seconds * jobs as f64 - solving_seconds(&results)) / runs as f64;
    let page = fs::metadata(folder.join("out/index.html"))?.len() as f64;
    println!(
        "{runs:>6}{jobs:>6}{:>9.2}{:>12.2}{:>23.2}{:>17.1}",
        run.seconds,
        report.seconds,
        1e3 * overhead,
        page / 1e6
    );
    Ok(())
}

fn generated_suite(folder: &Path) -> Result<()> {
    let run = lpbench(folder, "run --suite generated --out out")?;
    let results = verified_results(folder)?;
    let jobs = results.environment.jobs;
    let percent = |seconds: f64| 100.0 * seconds / (run.seconds * jobs as f64);
    println!(
        "\ngenerated: {} runs in {:.2} s, with {jobs} cores {:.0}% busy and {:.0}% in timed solves",
        results.runs.len(),
        run.seconds,
        percent(run.cpu_seconds),
        percent(solving_seconds(&results))
    );
    Ok(())
}

fn verified_results(folder: &Path) -> Result<Results> {
    let results = Results::load(folder.join("out/results.json"))?;
    ensure!(results.runs.iter().all(|run| run.is_solved()), "a solve failed");
    Ok(results)
}

fn solving_seconds(results: &Results) -> f64 {
    results.runs.iter().map(|run| run.seconds).sum()
}

fn lpbench(folder: &Path, arguments: &str) -> Result<Cost> {
    let binary = env::var_os("LPBENCH_BINARY").unwrap_or(env!("CARGO_BIN_EXE_lpbench").into());
    let mut command = Command::new(std::path::absolute(binary)?);
    command.args(arguments.split(' ')).current_dir(folder);
    let (started, cpu_before) = (Instant::now(), cpu_seconds_of_children());
    let output = command.output().context("cannot start lpbench")?;
    let seconds = started.elapsed().as_secs_f64();
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(Cost { seconds, cpu_seconds: cpu_seconds_of_children() - cpu_before })
}

fn cpu_seconds_of_children() -> f64 {
    // SAFETY: rusage is plain data, for which zeros are valid, and getrusage only fills it in.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 * 1e-6;
    seconds(usage.ru_utime) + seconds(usage.ru_stime)
}
