//! A folder of builds, each made once.
//!
//! A build may embed its own path, so it is made where it stays. It counts only once the file
//! `finished` lies beside it, and the next build removes any that lacks one.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use lpbench_console::terminal::{self, cannot_write};
use lpbench_runner::lock::flock;

const FINISHED: &str = "finished";

pub struct Store(PathBuf);

impl Store {
    pub fn open(folder: PathBuf) -> Result<Self> {
        // Git stops at a `.git` that leads nowhere, so no solver finds a repository around the store.
        (fs::create_dir_all(&folder)
            .and_then(|()| fs::write(folder.join(".git"), "gitdir: none\n")))
        .with_context(|| cannot_write(&folder))?;
        Ok(Store(folder))
    }

    /// The folder of the build `key`, which `make` fills unless it is there. The inner error is `make`'s.
    pub fn get_or_make(
        &self,
        key: &str,
        make: impl FnOnce(&Path) -> Result<Result<(), String>>,
    ) -> Result<Result<PathBuf, String>> {
        let entry = self.0.join(key);
        let (checkout, finished) = (entry.join("checkout"), entry.join(FINISHED));
        let _lock = (!finished.exists()).then(|| lock(&self.0)).transpose()?;
        // Whoever held the lock may have made it.
        if finished.exists() {
            return Ok(Ok(checkout));
        }
        self.remove_unfinished();
        (fs::create_dir(&entry).and_then(|()| fs::create_dir(&checkout)))
            .with_context(|| cannot_write(&entry))?;
        let made = make(&checkout);
        match made {
            Ok(Ok(())) => fs::write(&finished, "").with_context(|| cannot_write(&finished))?,
            _ => self.remove_unfinished(),
        }
        Ok(made?.map(|()| checkout))
    }

    fn remove_unfinished(&self) {
        let entries = fs::read_dir(&self.0).into_iter().flatten().flatten().map(|item| item.path());
        for entry in entries.filter(|entry| entry.is_dir() && !entry.join(FINISHED).exists()) {
            let _never_used = fs::remove_dir_all(entry);
        }
    }
}

/// Keeps other processes from building in `folder` until the file is dropped.
pub fn lock(folder: &Path) -> Result<File> {
    let file = File::create(folder.join("lock")).with_context(|| cannot_write(folder))?;
    if flock(&file, false).is_err() {
        terminal::tell("note", "waiting for another comparison's build");
        flock(&file, true).with_context(|| format!("cannot lock {}", folder.display()))?;
    }
    Ok(file)
}
