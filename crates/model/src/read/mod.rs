//! Reading models: bytes are unpacked, decoded, told apart by content, and parsed.

mod cplex;
mod detect;
mod encoding;
mod error;
mod input;
mod mps;
mod number;
mod options;
mod text;
mod value;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use error::{ReadError, ReadErrorKind};
pub use options::ReadOptions;

pub(crate) use {cplex::split_keyword, number::as_bound};

use crate::{Decimal, Format, Model};

/// Reads an MPS or CPLEX LP file, plain or compressed, within the default limits.
pub fn read_model(path: impl AsRef<Path>) -> Result<Model, ReadError> {
    ReadOptions::default().read_path(path)
}

/// Whether a file is meant as a model, by its name or else by how its content opens. It reads
/// little, so it can sift a folder that holds large files of other kinds.
pub fn is_model(path: impl AsRef<Path>) -> bool {
    let path = path.as_ref();
    if Format::from_path(path).is_some() {
        return true;
    }
    let Ok(mut file) = File::open(path) else { return false };
    match input::read_opening(&mut file) {
        Ok(text) => !detect::format(&text).is_err_and(|e| e.kind == ReadErrorKind::NotAModel),
        // An archive that is not read, such as `plan.mps.xz`, deserves its error.
        Err(_) => Format::from_path(path.with_extension("")).is_some(),
    }
}

impl ReadOptions {
    /// Reads a file. Its name plays no part, except that a file named as a model is never
    /// [`ReadErrorKind::NotAModel`]: an empty `plan.mps` is a fault to report, not a file to skip.
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<Model, ReadError> {
        let path = path.as_ref();
        let file = path.display().to_string();
        let input = match File::open(path) {
            Ok(input) => input,
            Err(error) => return Err(ReadError { file, ..input::io(&error) }),
        };
        let size = input.metadata().map_or(0, |metadata| metadata.len());
        parse(&mut &input, size, self).map_err(|error| match error.kind {
            ReadErrorKind::NotAModel if Format::from_path(path).is_some() => {
                ReadError { file, kind: ReadErrorKind::Malformed, ..error }
            }
            _ => ReadError { file, ..error },
        })
    }

    /// Reads a stream, such as standard input, to its end. Errors call it `name`.
    pub fn read(&self, mut input: impl Read, name: &str) -> Result<Model, ReadError> {
        parse(&mut input, 0, self).map_err(|error| ReadError { file: name.to_owned(), ..error })
    }

    /// Unpacks and decodes a stream as a model's would be, for files that go with a model, such as
    /// a solution. Every line of the text ends in LF, and none has trailing blanks.
    pub fn read_text(&self, mut input: impl Read, name: &str) -> Result<String, ReadError> {
        let text = input::read_text(&mut input, 0, self)
            .map_err(|error| ReadError { file: name.to_owned(), ..error })?;
        Ok(text::lines(&text).flat_map(|(_, line)| [line, "\n"]).collect())
    }
}

fn parse(input: &mut dyn Read, least_size: u64, options: &ReadOptions) -> Result<Model, ReadError> {
    let text = input::read_text(input, least_size, options)?;
    match (detect::format(&text)?, options.keep_decimals) {
        (Format::Mps, false) => mps::parse::<f64>(&text),
        (Format::Mps, true) => mps::parse::<Decimal>(&text),
        (Format::Lp, false) => cplex::parse::<f64>(&text),
        (Format::Lp, true) => cplex::parse::<Decimal>(&text),
    }
}
