//! The file through which a solver tells of its iterations as they come.
//!
//! Unlike a pipe, a file never makes the solver wait for its reader.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

use tempfile::TempPath;

use super::Iteration;

/// The most bytes read at one look, so that no solver keeps its supervisor from the limits.
const MOST_AT_ONCE: u64 = 1 << 20;

pub fn append(path: &Path, records: &[Iteration]) -> io::Result<()> {
    let mut lines = Vec::new();
    for record in records {
        serde_json::to_writer(&mut lines, record)?;
        lines.push(b'\n');
    }
    File::options().append(true).open(path)?.write_all(&lines)
}

/// The harness's end. The file lasts as long as this.
pub struct Reader {
    path: TempPath,
    file: BufReader<File>,
    /// As much of a line as has come.
    line: Vec<u8>,
}

impl Reader {
    pub fn create(folder: &Path) -> io::Result<Self> {
        let (file, path) = tempfile::NamedTempFile::new_in(folder)?.into_parts();
        Ok(Reader { path, file: BufReader::new(file), line: Vec::new() })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The records since the last call. A line that is none is passed over.
    pub fn news(&mut self) -> Vec<Iteration> {
        let mut records = Vec::new();
        let mut fresh = (&mut self.file).take(MOST_AT_ONCE);
        while fresh.read_until(b'\n', &mut self.line).is_ok_and(|count| count > 0) {
            if self.line.ends_with(b"\n") || self.line.len() as u64 > MOST_AT_ONCE {
                records.extend(serde_json::from_slice(&self.line).ok());
                self.line.clear();
            }
        }
        records
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_record_is_read_once_its_line_is_whole() {
        let folder = tempfile::tempdir().unwrap();
        let mut reader = Reader::create(folder.path()).unwrap();
        let mut file = File::options().append(true).open(reader.path()).unwrap();
        let mut after = |text: &str| {
            file.write_all(text.as_bytes()).unwrap();
            Vec::from_iter(reader.news().iter().map(|record| record.iteration))
        };
        assert_eq!(after("{\"iteration\": 1}\nchatter\n{\"itera"), [1]);
        assert_eq!(after(""), [0; 0]);
        assert_eq!(after("tion\": 2}\n"), [2]);
    }
}
