mod bases;
mod basis_files;
mod builder;
mod cplex;
mod files;
mod fooling;
mod input;
mod mps;
mod mutation;
mod optima;
mod rays;
mod standard;
mod writers;

use lpbench_model::{Lp, Model, ReadError, ReadErrorKind, ReadOptions};

const INF: f64 = f64::INFINITY;

fn try_read(bytes: impl AsRef<[u8]>) -> Result<Model, ReadError> {
    ReadOptions::default().read(bytes.as_ref(), "test")
}

#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> Model {
    try_read(bytes).unwrap_or_else(|error| panic!("{error}"))
}

/// The LP of a text in CPLEX LP format, with `|` for line ends and without its `End`.
#[track_caller]
fn lp(text: &str) -> Lp {
    read(text.replace('|', "\n") + "\nEnd").lp
}

#[track_caller]
fn assert_refused(text: &str, kind: ReadErrorKind, line: usize, cause: &str) {
    let error = try_read(text.replace('|', "\n")).expect_err(text);
    assert!(error.kind == kind && error.line == Some(line), "{text}: {error:?}");
    assert!(error.cause.contains(cause), "{text}: {error}");
}

fn rows(lp: &Lp) -> Vec<(f64, f64)> {
    lp.row_bounds().iter().collect()
}

fn columns(lp: &Lp) -> Vec<(f64, f64)> {
    lp.column_bounds().iter().collect()
}
