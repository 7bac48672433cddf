//! A file on its way into the cache, which it enters whole and checked, or not at all.

use std::fs;
use std::io::{self, Read, Seek};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

use crate::checksum;
use crate::manifest::Entry;

pub struct Draft {
    pub file: NamedTempFile,
}

impl Draft {
    /// An empty one, beside the place `cached`.
    pub fn new(cached: &Path) -> Result<Self> {
        let folder = cached.parent().context("the cache has no folder")?;
        let as_any_file = fs::Permissions::from_mode(0o666);
        fs::create_dir_all(folder)
            .and_then(|()| tempfile::Builder::new().permissions(as_any_file).tempfile_in(folder))
            .map(|file| Draft { file })
            .with_context(|| format!("cannot write to the cache {}", folder.display()))
    }

    pub fn length(&self) -> u64 {
        self.file.as_file().metadata().map_or(0, |facts| facts.len())
    }

    pub fn clear(&mut self) -> io::Result<()> {
        self.file.as_file().set_len(0)?;
        self.file.rewind()
    }

    /// Once [`check`] has passed it.
    pub fn keep(self, cached: &Path) -> Result<()> {
        Ok(self.file.persist(cached).map(drop)?)
    }
}

/// Fails unless the file can be read, and has the entry's checksum if that gives one.
pub fn check(path: &Path, entry: &Entry) -> Result<()> {
    let found = checksum::of_file(path)?;
    let Some(expected) = &entry.sha256 else { return Ok(()) };
    ensure!(
        found.eq_ignore_ascii_case(expected),
        "wrong checksum: SHA-256 {found}, not {expected}"
    );
    Ok(())
}

/// Copies a local file into the cache.
pub fn store(mut content: impl Read, entry: &Entry, cached: &Path) -> Result<()> {
    let mut draft = Draft::new(cached)?;
    io::copy(&mut content, &mut draft.file).context("the copy broke off")?;
    check(draft.file.path(), entry)?;
    draft.keep(cached)
}
