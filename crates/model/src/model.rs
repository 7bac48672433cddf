//! A linear program with the names that a file gives it.

use crate::Lp;

/// A file format for linear programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// MPS, fixed or free.
    Mps,
    /// CPLEX LP.
    Lp,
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
            lp,
        }
    }
}
