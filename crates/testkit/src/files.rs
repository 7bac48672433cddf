//! The small files that are kept in the repository, with their right outcomes.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use lpbench_model::{Lp, Status, read_model};

use crate::locate::workspace;

/// The right outcome of a [`Case`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Expected {
    Optimal(f64),
    Infeasible,
    Unbounded,
    /// The file is refused, at this line.
    Error {
        line: usize,
    },
}

/// A small file in a shape that trips readers or solvers up.
#[derive(Clone, Debug)]
pub struct Case {
    /// The file's name, with its extension.
    pub name: String,
    pub path: PathBuf,
    pub expected: Expected,
}

impl Case {
    /// The right status and optimum. `None` for a file that must not be read.
    pub fn outcome(&self) -> Option<(Status, Option<f64>)> {
        match self.expected {
            Expected::Optimal(optimum) => Some((Status::Optimal, Some(optimum))),
            Expected::Infeasible => Some((Status::Infeasible, None)),
            Expected::Unbounded => Some((Status::Unbounded, None)),
            Expected::Error { .. } => None,
        }
    }

    /// Reads the file, and panics if that fails, as it does for [`Expected::Error`].
    pub fn lp(&self) -> Lp {
        read(&self.path)
    }
}

/// The files of `crates/model/tests/cases`.
pub fn cases() -> Vec<Case> {
    cases_in(&workspace().join("crates/model/tests/cases"))
}

/// The suite `numerics`: small LPs with awkward data, and their exact answers.
pub fn numerics() -> Vec<Case> {
    cases_in(&workspace().join("benchdata/suites/numerics"))
}

fn cases_in(folder: &Path) -> Vec<Case> {
    let case = |row: Row| Case {
        name: row["file"].clone(),
        path: folder.join(&row["file"]),
        expected: match row["status"].as_str() {
            "optimal" => Expected::Optimal(row["objective"].parse().expect("an objective")),
            "infeasible" => Expected::Infeasible,
            "unbounded" => Expected::Unbounded,
            _ => {
                let (_, line) = row["what"].rsplit_once("line ").expect("an error's line");
                Expected::Error { line: line.parse().expect("a line number") }
            }
        },
    };
    table(&folder.join("expected.csv")).map(case).collect()
}

/// A claim about a tiny LP.
#[derive(Clone, Debug)]
pub struct Claim {
    /// The name of the model's file, with its extension.
    pub name: String,
    pub model: PathBuf,
    /// A solution file.
    pub solution: PathBuf,
    /// What `lpbench check` owes it: 0 if it is shown to be true, and else 1.
    pub exit_code: i32,
}

/// The files of `crates/model/tests/claims`.
pub fn claims() -> Vec<Claim> {
    claims_in(&workspace().join("crates/model/tests/claims"))
}

/// The files of `crates/model/tests/solutions`, which other solvers wrote.
pub fn solutions() -> Vec<Claim> {
    claims_in(&workspace().join("crates/model/tests/solutions"))
}

fn claims_in(folder: &Path) -> Vec<Claim> {
    let claim = |row: Row| Claim {
        name: row["model"].clone(),
        model: folder.join(&row["model"]),
        solution: folder.join(&row["solution"]),
        exit_code: row["exit"].parse().expect("an exit code"),
    };
    table(&folder.join("expected.csv")).map(claim).collect()
}

type Row = HashMap<String, String>;

fn table(path: &Path) -> impl Iterator<Item = Row> + use<> {
    let reader = csv::Reader::from_path(path);
    let reader = reader.unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    reader.into_deserialize().map(|row| row.expect("a well-formed table"))
}

pub(crate) fn read(path: &Path) -> Lp {
    read_model(path).unwrap_or_else(|error| panic!("{error}")).lp
}
