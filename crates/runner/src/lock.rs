//! One writer to an output folder at a time.

use std::fs::{self, File};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use lpbench_console::terminal::{self, cannot_write};

const FILE: &str = ".lpbench.lock";

/// The right to write to a folder. The system takes it back however its holder ends.
pub struct Lock {
    path: PathBuf,
    _held: File,
}

impl Lock {
    /// Makes the folder if need be, and fails at once if another process holds it.
    pub fn take(folder: &Path) -> Result<Self> {
        let path = folder.join(FILE);
        loop {
            let file = fs::create_dir_all(folder)
                .and_then(|()| File::options().append(true).create(true).open(&path))
                .with_context(|| cannot_write(folder))?;
            match flock(&file, false) {
                Ok(()) if is_at(&file, &path) => {}
                // The last holder removed this file as it left.
                Ok(()) => continue,
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => bail!(
                    "another lpbench is writing to {}; wait for it, or give another --out",
                    folder.display()
                ),
                // Some clusters' file systems have no locks.
                Err(error) => terminal::tell(
                    "warning",
                    format!("cannot lock {}, so start no other run there: {error}", path.display()),
                ),
            }
            return Ok(Lock { path, _held: file });
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

/// Locks the file until it is closed. If another process has it, this `waits` or fails.
pub fn flock(file: &File, waits: bool) -> io::Result<()> {
    let flags = libc::LOCK_EX | if waits { 0 } else { libc::LOCK_NB };
    // SAFETY: flock touches no memory, and the descriptor is open.
    match unsafe { libc::flock(file.as_raw_fd(), flags) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

fn is_at(file: &File, path: &Path) -> bool {
    let identity = |facts: io::Result<fs::Metadata>| facts.ok().map(|f| (f.dev(), f.ino()));
    identity(file.metadata()) == identity(fs::metadata(path))
}
