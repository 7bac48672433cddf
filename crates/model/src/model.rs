//! A linear program with the names that a file gives it.

use std::path::Path;
use std::sync::Arc;

use crate::{Lp, WrittenLp};

/// A file format for linear programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// MPS, fixed or free.
    Mps,
    /// CPLEX LP.
    Lp,
}

impl Format {
    /// The format that a name ending in `.mps` or `.lp` promises, perhaps before `.gz` or `.bz2`.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let name = path.as_ref().file_name()?.to_string_lossy().to_ascii_lowercase();
        let name = name.strip_suffix(".gz").or(name.strip_suffix(".bz2")).unwrap_or(&name);
        match name.rsplit_once('.')?.1 {
            "mps" => Some(Format::Mps),
            "lp" => Some(Format::Lp),
            _ => None,
        }
    }
}

/// A linear program with its names.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Model {
    /// The name inside the file. Empty if it gives none.
    pub name: String,
    pub lp: Lp,
    pub objective_name: String,
    /// In file order, without the `N` rows of an MPS file.
    pub row_names: Vec<String>,
    /// In the order of first mention.
    pub column_names: Vec<String>,
    /// What the reader dropped or had to decide, such as integrality. Each names its line.
    pub warnings: Vec<String>,
    pub(crate) decimals: Option<Arc<WrittenLp>>,
}

impl Model {
    /// Names the rows `r1`, `r2`, … and the columns `x1`, `x2`, ….
    pub fn new(name: impl Into<String>, lp: Lp) -> Self {
        Model {
            name: name.into(),
            objective_name: "obj".to_owned(),
            row_names: (1..=lp.rows()).map(|i| format!("r{i}")).collect(),
            column_names: (1..=lp.columns()).map(|j| format!("x{j}")).collect(),
            warnings: Vec::new(),
            decimals: None,
            lp,
        }
    }

    /// The LP with its numbers as the file writes them. `None` unless the model was read with
    /// [`keep_decimals`](crate::ReadOptions::keep_decimals) and its `lp` is still the one read,
    /// which takes a pass over the matrix to tell.
    pub fn decimals(&self) -> Option<Arc<WrittenLp>> {
        self.decimals.clone().filter(|written| written.to_lp().is_ok_and(|lp| lp == self.lp))
    }
}
