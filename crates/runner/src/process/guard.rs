//! A small process that outlives the harness, however that ends, and cleans up after it.
//!
//! The guard makes the scratch folder and prints its path. The harness then sends `+ID` when it
//! starts a process group and `-ID` when the group is gone. When that pipe closes, which even
//! SIGKILL brings about, the guard kills the groups that are left, with all that they have started,
//! and removes the folder.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Write};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Stdio};
use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::{Context, Result, ensure};

use super::program::Program;
use super::tree::ProcessTree;

/// The harness's end of the guard.
pub struct Guard {
    process: Child,
    scratch: PathBuf,
    files_made: AtomicU64,
}

impl Guard {
    pub fn start() -> Result<Self> {
        let mut command = Program::own("guard")?.command();
        // In a group of its own, it does not get the terminal's Ctrl-C.
        command.process_group(0).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().context("cannot start a child process")?;
        let mut path = Vec::new();
        BufReader::new(process.stdout.take().expect("it is piped")).read_until(0, &mut path)?;
        ensure!(path.pop() == Some(0), "there is no scratch folder; TMPDIR says where to make it");
        Ok(Guard {
            process,
            scratch: OsString::from_vec(path).into(),
            files_made: AtomicU64::new(0),
        })
    }

    /// A private folder that lasts as long as the harness.
    pub fn scratch(&self) -> &Path {
        &self.scratch
    }

    /// A fresh path in the scratch folder, which says nothing about the LP.
    pub(crate) fn scratch_file(&self, kind: &str) -> PathBuf {
        let number = self.files_made.fetch_add(1, Ordering::Relaxed);
        self.scratch.join(format!("{kind}-{number}"))
    }

    pub(crate) fn no_room(&self) -> String {
        format!("cannot write to the scratch folder {}, which TMPDIR moves", self.scratch.display())
    }

    pub fn watch(&self, group: u32) {
        self.send('+', group);
    }

    pub fn forget(&self, group: u32) {
        self.send('-', group);
    }

    fn send(&self, sign: char, group: u32) {
        if let Some(mut pipe) = self.process.stdin.as_ref() {
            // One short write is atomic among threads. Without a guard, the solves can still go on.
            let _ = pipe.write_all(format!("{sign}{group}\n").as_bytes());
        }
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        // Waiting closes the pipe first.
        let _ = self.process.wait();
    }
}

/// The guard process itself.
pub fn main() -> Result<()> {
    for signal in [libc::SIGHUP, libc::SIGINT, libc::SIGTERM] {
        // SAFETY: ignoring a signal installs no handler. The guard ends with the harness anyway.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
    let scratch = tempfile::Builder::new().prefix("lpbench-").tempdir()?;
    let mut stdout = io::stdout();
    stdout.write_all(&[scratch.path().as_os_str().as_bytes(), &[0]].concat())?;
    stdout.flush()?;

    let mut groups = BTreeSet::new();
    for line in io::stdin().lines().map_while(Result::ok) {
        match line.parse::<i32>() {
            Ok(id) if id > 1 => groups.insert(id.unsigned_abs()),
            Ok(id) => groups.remove(&id.unsigned_abs()),
            Err(_) => continue,
        };
    }
    ProcessTree::all_of(scratch.path()).kill(&Vec::from_iter(groups));
    Ok(())
}
