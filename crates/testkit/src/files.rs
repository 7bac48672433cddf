//! LPs in files: the public suites, and the small cases kept in the repository.

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use lpbench_model::{Lp, Status, read_model};

/// A problem of a suite.
#[derive(Clone, Debug)]
pub struct Instance {
    pub name: String,
    pub path: PathBuf,
    /// `None` if the problem is infeasible.
    pub optimum: Option<f64>,
}

impl Instance {
    /// Reads the file, and panics if that fails.
    pub fn lp(&self) -> Lp {
        read(&self.path)
    }
}

/// The problems of `netlib`, `netlib-infeasible` or `kennington`, from `$LPBENCH_DATA/<name>` or
/// `../shared/<name>`. Where neither has an `index.csv` there are none, and standard error says so.
pub fn suite(name: &str) -> Vec<Instance> {
    let roots = std::env::var_os("LPBENCH_DATA").map(PathBuf::from).into_iter();
    let mut folders = roots.chain([workspace().join("../shared")]).map(|root| root.join(name));
    let Some(folder) = folders.find(|folder| folder.join("index.csv").is_file()) else {
        // The test runner would swallow `eprintln!`.
        let note = format!("skipped: suite {name} is in neither $LPBENCH_DATA nor ../shared\n");
        let _ = std::io::stderr().write_all(note.as_bytes());
        return Vec::new();
    };
    let instance = |row: Row| Instance {
        name: row["name"].clone(),
        path: folder.join(&row["file"]),
        optimum: (row["status"] == "optimal").then(|| row["optimum"].parse().expect("an optimum")),
    };
    table(&folder.join("index.csv")).map(instance).collect()
}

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
    let folder = workspace().join("crates/model/tests/cases");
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

type Row = HashMap<String, String>;

fn table(path: &Path) -> impl Iterator<Item = Row> + use<> {
    let reader = csv::Reader::from_path(path);
    let reader = reader.unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    reader.into_deserialize().map(|row| row.expect("a well-formed table"))
}

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("the crate is in a workspace")
}

fn read(path: &Path) -> Lp {
    read_model(path).unwrap_or_else(|error| panic!("{error}")).lp
}
