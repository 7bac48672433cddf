//! Writing the files that a user names. `-` is standard output.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

use crate::input::is_standard;
use crate::terminal::{self, cannot_write};

/// Finds out before the work, and not after it, whether `path` can be written without loss of `input`.
pub fn check(path: &Path, input: &Path) -> Result<()> {
    if is_standard(path) || is_device(path) {
        return Ok(());
    }
    ensure!(!path.is_dir(), "cannot write to {}: it is a folder", path.display());
    let identity = |path| fs::metadata(path).ok().map(|facts| (facts.dev(), facts.ino()));
    let is_input = identity(path).is_some() && identity(path) == identity(input);
    ensure!(!is_input, "{} is the model itself; name another file to write", path.display());
    draft_beside(&target(path)).map(drop).with_context(|| cannot_write(path))
}

/// An old file stays until the new one is whole.
pub fn write(path: &Path, text: &str) -> Result<()> {
    if is_standard(path) {
        let is_shown = io::stdout().is_terminal();
        return if is_shown {
            terminal::print(&crate::text::printable(text))
        } else {
            terminal::print(text)
        };
    }
    let write = || -> io::Result<()> {
        if is_device(path) {
            return fs::write(path, text);
        }
        let target = target(path);
        let mut draft = draft_beside(&target)?;
        draft.write_all(text.as_bytes())?;
        draft.as_file().sync_all()?;
        draft.persist(target).map(drop).map_err(|error| error.error)
    };
    match write() {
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

fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(path);
    // `File::create_new` gives the usual permissions; a temporary file's are private.
    tempfile::Builder::new().prefix(".lpbench-").make_in(folder, |path| File::create_new(path))
}
