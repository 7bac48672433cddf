//! A model's bytes as they were read, from which the exact reference takes the decimals.

use std::io::{self, Read};
use std::path::PathBuf;

use anyhow::Result;

use crate::checksum;

pub struct Original {
    pub sha256: String,
    pub content: Content,
}

pub enum Content {
    /// It may have changed since, which the checksum shows.
    File(PathBuf),
    /// Those of a stream, which cannot be read twice.
    Bytes(Vec<u8>),
}

impl Original {
    pub fn of_file(path: PathBuf) -> Result<Self> {
        Ok(Original { sha256: checksum::of_file(&path)?, content: Content::File(path) })
    }

    pub fn of_bytes(bytes: Vec<u8>) -> Self {
        Original { sha256: checksum::of_bytes(&bytes), content: Content::Bytes(bytes) }
    }
}

/// A reader that keeps a copy of all that it reads.
pub(crate) struct Tee<'a, R> {
    pub stream: R,
    pub copy: &'a mut Vec<u8>,
}

impl<R: Read> Read for Tee<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        self.copy.extend_from_slice(&buffer[..count]);
        Ok(count)
    }
}
