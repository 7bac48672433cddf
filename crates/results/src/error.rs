//! What can go wrong in reading results and writing reports.

use std::io;
use std::path::PathBuf;

use crate::FORMAT;

/// Each message is complete: it names the file and the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("cannot read {}: {cause}", path.display())]
    Read { path: PathBuf, cause: io::Error },
    #[error("cannot write to {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error("{} is not a valid results file: {cause}", path.display())]
    Malformed { path: PathBuf, cause: String },
    #[error(
        "{} has format {format}, and this lpbench reads formats up to {FORMAT}: use a newer \
         lpbench",
        path.display()
    )]
    NewerFormat { path: PathBuf, format: u64 },
    #[error(
        "{} is in the way, and is no part of an earlier report: move it, or write to another folder",
        path.display()
    )]
    InTheWay { path: PathBuf },
    #[error("cannot merge the results: {0}")]
    Merge(String),
    #[error("cannot make {file}: {cause}")]
    Render { file: String, cause: String },
}

impl Error {
    pub fn render(file: &str, cause: impl ToString) -> Self {
        Error::Render { file: file.to_owned(), cause: cause.to_string() }
    }
}
