//! Writing the files that a user names. `-` is standard output.

use std::fs;
use std::io::{self, IsTerminal};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lpbench_console::terminal::{self, cannot_write};
use lpbench_console::text::printable;
use lpbench_results::write_atomically;
use lpbench_suites::input::is_standard;

/// Finds out before the work, and not after it, whether `path` can be written without loss of `input`.
pub fn check(path: &Path, input: &Path) -> Result<()> {
    if is_standard(path) || is_device(path) {
        return Ok(());
    }
    ensure!(!path.is_dir(), "cannot write to {}: it is a folder", path.display());
    let is_input = identity(path).is_some() && identity(path) == identity(input);
    ensure!(!is_input, "{} is the model itself; name another file to write", path.display());
    let folder = std::path::absolute(target(path))?.with_file_name("");
    tempfile::tempfile_in(folder).map(drop).with_context(|| cannot_write(path))
}

/// Whether two paths lead to one file, or would once it is written.
pub fn is_same_file((first, second): (&Path, &Path)) -> bool {
    let place = |path: &Path| {
        let path = std::path::absolute(path).ok()?;
        Some(target(path.parent()?).join(path.file_name()?))
    };
    match identity(first) {
        Some(file) => !is_device(first) && Some(file) == identity(second),
        None => place(first).is_some() && place(first) == place(second),
    }
}

fn identity(path: &Path) -> Option<(u64, u64)> {
    fs::metadata(path).ok().map(|facts| (facts.dev(), facts.ino()))
}

/// An old file stays until the new one is whole.
pub fn write(path: &Path, text: &str) -> Result<()> {
    if is_standard(path) {
        let is_shown = io::stdout().is_terminal();
        return if is_shown { terminal::print(&printable(text)) } else { terminal::print(text) };
    }
    if !is_device(path) {
        return Ok(write_atomically(&target(path), text.as_bytes())?);
    }
    match fs::write(path, text) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.with_context(|| cannot_write(path)),
    }
}

/// A pipe or a device takes bytes, and must not be replaced.
fn is_device(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|facts| !facts.is_file() && !facts.is_dir())
}

/// Where a link leads, so that it stays a link.
fn target(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}
