//! Proves the NETLIB optima with this crate and with QSopt_ex, and compares fractions and times.
//!
//!     cargo bench -p lpbench-exact --bench qsopt -- [--cap SECONDS] [NAME]...
//!
//! Each solver is a process that reads the same plain MPS file, and its time is that of the whole
//! process, reading included. `esolver` writes its solution in a run of its own, off the clock.
//!
//! QSopt_ex leaves out the objective's constant, so it is added here. It cannot read forplan's names,
//! which hold spaces, so both solvers get that LP with other names.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use lpbench_exact::model::{Model, ReadOptions, write_model};
use lpbench_exact::{Budget, ExactLp, RBig, solve};
use lpbench_testkit::Instance;

/// A run counts at the best of this many, unless it is longer than [`LONG_RUN`].
const REPEATS: usize = 3;
const LONG_RUN: Duration = Duration::from_secs(1);

#[derive(Parser)]
struct Arguments {
    /// The LPs to run. All of NETLIB by default.
    names: Vec<String>,
    /// The most seconds that `esolver` gets for an LP.
    #[arg(long, default_value_t = 120.0)]
    cap: f64,
    /// Be the process that proves this file's optimum.
    #[arg(long, hide = true)]
    prove: Option<PathBuf>,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    if let Some(path) = arguments.prove {
        let proof = solve(&ExactLp::as_written(&read(&path)?), &Budget::UNLIMITED)?;
        println!("{}", proof.exact_objective().context("the LP has no optimum")?);
        return Ok(());
    }
    // `cargo test --all-targets` runs a benchmark without that flag.
    if !arguments.bench {
        return Ok(());
    }
    let cap = Duration::try_from_secs_f64(arguments.cap).context("--cap takes seconds")?;
    let mut instances = lpbench_testkit::optional_suite("netlib");
    ensure!(!instances.is_empty(), "NETLIB is not at hand: run `lpbench fetch netlib`");
    for name in &arguments.names {
        ensure!(instances.iter().any(|lp| lp.name == *name), "NETLIB has no LP named {name}");
    }
    instances.retain(|lp| arguments.names.is_empty() || arguments.names.contains(&lp.name));

    let folder = tempfile::tempdir()?;
    println!("{:10} {:>10} {:>10} {:>7}  fractions", "LP", "ours, s", "esolver, s", "ratio");
    let mut rows = Vec::new();
    for instance in &instances {
        let row = compare(instance, folder.path(), cap).with_context(|| instance.name.clone())?;
        let Row { ours, theirs, is_same } = row;
        let note = is_same.map_or("capped", |is_same| if is_same { "same" } else { "DIFFERENT" });
        println!("{:10} {ours:10.4} {theirs:10.4} {:7.3}  {note}", instance.name, ours / theirs);
        rows.push(row);
    }
    summarise(&rows)
}

#[derive(Clone, Copy)]
struct Row {
    ours: f64,
    theirs: f64,
    /// `None` if `esolver` reached its cap.
    is_same: Option<bool>,
}

fn compare(instance: &Instance, folder: &Path, cap: Duration) -> Result<Row> {
    let [file, solution] =
        ["mps", "sol"].map(|end| folder.join(format!("{}.{end}", instance.name)));
    write_plain(&instance.path, &file)?;
    let ours =
        best_run(Command::new(env::current_exe()?).arg("--prove").arg(&file), Duration::MAX)?;
    let (ours, optimum) = ours.context("no answer")?;

    let has_solution =
        run(Command::new("esolver").arg("-O").args([&solution, &file]), cap)?.is_some();
    let theirs =
        if has_solution { best_run(Command::new("esolver").arg(&file), cap)? } else { None };
    let mut is_same = None;
    if theirs.is_some() {
        // QSopt_ex leaves out the objective's constant.
        let their_optimum = their_value(&solution)? + constant(&read(&file)?)?;
        is_same = Some(their_optimum.to_string() == optimum.trim());
    }
    let theirs = theirs.map_or(cap, |(time, _)| time);
    Ok(Row { ours: ours.as_secs_f64(), theirs: theirs.as_secs_f64(), is_same })
}

fn summarise(rows: &[Row]) -> Result<()> {
    let count = |is_same| rows.iter().filter(|row| row.is_same == is_same).count();
    let total = |part: fn(&Row) -> f64| rows.iter().map(part).sum::<f64>();
    let (ours, theirs) = (total(|row| row.ours), total(|row| row.theirs));
    let mean = (total(|row| (row.ours / row.theirs).ln()) / rows.len() as f64).exp();
    println!("{:10} {ours:10.4} {theirs:10.4} {:7.3}", "total", ours / theirs);
    println!("geometric mean of the ratio: {mean:.3}");
    let (same, different, capped) = (count(Some(true)), count(Some(false)), count(None));
    println!("{same} same, {different} different, {capped} capped and counted at the cap");
    ensure!(different == 0, "the solvers disagree");
    Ok(())
}

fn read(path: &Path) -> Result<Model> {
    let mut options = ReadOptions::default();
    options.keep_decimals = true;
    Ok(options.read_path(path)?)
}

/// Unpacks a file. QSopt_ex cannot read names with spaces, so such a model is written anew.
fn write_plain(source: &Path, target: &Path) -> Result<()> {
    let model = read(source)?;
    if model.row_names.iter().chain(&model.column_names).any(|name| name.contains(' ')) {
        write_model(&Model::new("renamed", model.lp), target)?;
    } else {
        fs::write(target, ReadOptions::default().read_text(fs::File::open(source)?, &model.name)?)?;
    }
    Ok(())
}

fn constant(model: &Model) -> Result<RBig> {
    let written = model.decimals().context("the decimals are missing")?;
    let ten = RBig::from(10);
    let terms =
        written.constant.terms().map(|t| RBig::from(t.significand) * ten.pow(t.exponent as isize));
    Ok(terms.fold(RBig::ZERO, |sum, term| sum + term))
}

fn their_value(solution: &Path) -> Result<RBig> {
    let text = fs::read_to_string(solution).context("esolver wrote no solution")?;
    let value = text.lines().find_map(|line| line.trim().strip_prefix("Value = "));
    Ok(value.context("esolver found no optimum")?.parse()?)
}

fn best_run(command: &mut Command, cap: Duration) -> Result<Option<(Duration, String)>> {
    let mut runs = Vec::new();
    while runs.len() < REPEATS && runs.iter().all(|(time, _)| *time < LONG_RUN) {
        let Some(finished) = run(command, cap)? else { break };
        runs.push(finished);
    }
    Ok(runs.into_iter().min())
}

/// The time and the output of a process, or `None` if it was ended at the cap.
fn run(command: &mut Command, cap: Duration) -> Result<Option<(Duration, String)>> {
    let start = Instant::now();
    let child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut child = child.with_context(|| format!("cannot run {command:?}"))?;
    let mut pipe = child.stdout.take().context("no pipe")?;
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut output = String::new();
        sender.send(pipe.read_to_string(&mut output).map(|_| output))
    });
    let Ok(output) = receiver.recv_timeout(cap) else {
        child.kill()?;
        child.wait()?;
        return Ok(None);
    };
    let status = child.wait()?;
    ensure!(status.success(), "{command:?} failed: {status}");
    Ok(Some((start.elapsed(), output?)))
}
