//! Reading models: bytes are unpacked, decoded, told apart by content, and parsed.

mod error;
mod input;
mod mps;
mod number;
mod text;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use error::{ReadError, ReadErrorKind};

use crate::Model;

/// Reads an MPS or CPLEX LP file, plain or compressed, within the default limits.
pub fn read_model(path: impl AsRef<Path>) -> Result<Model, ReadError> {
    ReadOptions::default().read_path(path)
}

/// Limits on what is read. Past them, reading stops with [`ReadErrorKind::TooLarge`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The most bytes after unpacking: 2 GiB by default.
    pub max_size: u64,
    /// The most bytes in a line: 64 MiB by default.
    pub max_line_length: u64,
}

impl Default for ReadOptions {
    fn default() -> Self {
        ReadOptions { max_size: 2 << 30, max_line_length: 64 << 20 }
    }
}

impl ReadOptions {
    /// Reads a file.
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<Model, ReadError> {
        let path = path.as_ref();
        let file = path.display().to_string();
        match File::open(path) {
            Ok(input) => self.read(input, &file),
            Err(error) => Err(ReadError { file, ..input::io(&error) }),
        }
    }

    /// Reads a stream, such as standard input, to its end. Errors call it `name`.
    pub fn read(&self, mut input: impl Read, name: &str) -> Result<Model, ReadError> {
        parse(&mut input, self).map_err(|error| ReadError { file: name.to_owned(), ..error })
    }
}

fn parse(input: &mut dyn Read, options: &ReadOptions) -> Result<Model, ReadError> {
    mps::parse(&input::read_text(input, options)?)
}
