//! A revision's files in memory, and a folder that is made to match them.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, Result};
use walkdir::WalkDir;

use crate::git::{Commit, Repository};

/// An untracked file with more bytes than this is taken for data, and not for source.
const LARGEST_UNTRACKED: u64 = 8 << 20;

#[derive(Default)]
pub struct Snapshot {
    entries: BTreeMap<PathBuf, Entry>,
    /// When each untracked file was last changed.
    untracked: BTreeMap<PathBuf, SystemTime>,
    missing_submodules: Vec<PathBuf>,
}

#[derive(PartialEq)]
enum Entry {
    File { bytes: Vec<u8>, is_executable: bool },
    Link(PathBuf),
}

fn path_of(bytes: &[u8]) -> PathBuf {
    OsStr::from_bytes(bytes).into()
}

fn split_at(bytes: &[u8], separator: u8) -> Option<(&[u8], &[u8])> {
    let position = bytes.iter().position(|&byte| byte == separator)?;
    Some((&bytes[..position], &bytes[position + 1..]))
}

impl Snapshot {
    pub fn of_commit(repository: &Repository, commit: &Commit) -> Result<Self> {
        let listing = repository.ask(&["ls-tree", "-r", "-z", &commit.id], b"")?;
        let (mut snapshot, mut files, mut request) = (Snapshot::default(), Vec::new(), Vec::new());
        for (facts, path) in
            listing.split(|&byte| byte == 0).filter_map(|line| split_at(line, b'\t'))
        {
            match facts.split(|&byte| byte == b' ').collect::<Vec<_>>()[..] {
                [mode, b"blob", id] => {
                    files.push((path_of(path), mode));
                    request.extend([id, b"\n"].concat());
                }
                [_, b"commit", id] => {
                    let path = path_of(path);
                    let files = repository.submodule(&path).and_then(|inner| {
                        let commit = inner.commit(&String::from_utf8_lossy(id)).ok()?;
                        Some(Snapshot::of_commit(&inner, &commit))
                    });
                    snapshot.add_submodule(path, files.transpose()?);
                }
                _ => {}
            }
        }

        // Each object comes as its size, a line end, its bytes and another line end.
        let objects = repository.ask(&["cat-file", "--batch=%(objectsize)"], &request)?;
        let mut rest = objects.as_slice();
        let mut next = || {
            let (size, tail) = split_at(rest, b'\n')?;
            let (bytes, tail) = tail.split_at_checked(str::from_utf8(size).ok()?.parse().ok()?)?;
            rest = tail.get(1..)?;
            Some(bytes)
        };
        for (path, mode) in files {
            let bytes =
                next().with_context(|| format!("git lacks {} of {commit}", path.display()))?;
            let entry = match mode {
                b"120000" => Entry::Link(path_of(bytes)),
                _ => Entry::File { bytes: bytes.to_vec(), is_executable: mode == b"100755" },
            };
            snapshot.entries.insert(path, entry);
        }
        Ok(snapshot)
    }

    /// The tracked files as they are now, and the untracked ones that git does not ignore.
    pub fn of_working_tree(repository: &Repository) -> Result<Self> {
        let mut snapshot = Snapshot::default();
        for (kind, is_tracked) in [("--cached", true), ("--others", false)] {
            let listing = repository.ask(&["ls-files", "-z", "--exclude-standard", kind], b"")?;
            for path in listing.split(|&byte| byte == 0).filter(|path| !path.is_empty()) {
                snapshot.add_from_working_tree(repository, path_of(path), is_tracked)?;
            }
        }
        Ok(snapshot)
    }

    fn add_from_working_tree(
        &mut self,
        repository: &Repository,
        path: PathBuf,
        is_tracked: bool,
    ) -> Result<()> {
        let place = repository.root().join(&path);
        let entry = Entry::read(&place, if is_tracked { u64::MAX } else { LARGEST_UNTRACKED })
            .with_context(|| format!("cannot read {}", place.display()))?;
        match entry {
            Some(entry) => {
                if !is_tracked && matches!(entry, Entry::File { .. }) {
                    self.untracked.insert(path.clone(), place.metadata()?.modified()?);
                }
                self.entries.insert(path, entry);
            }
            None if is_tracked && place.is_dir() => {
                let files =
                    repository.submodule(&path).map(|inner| Snapshot::of_working_tree(&inner));
                self.add_submodule(path, files.transpose()?);
            }
            None => {}
        }
        Ok(())
    }

    fn add_submodule(&mut self, path: PathBuf, files: Option<Snapshot>) {
        let Some(files) = files else { return self.missing_submodules.push(path) };
        self.entries.extend(files.entries.into_iter().map(|(at, entry)| (path.join(at), entry)));
        self.untracked.extend(files.untracked.into_iter().map(|(at, time)| (path.join(at), time)));
        self.missing_submodules.extend(files.missing_submodules.iter().map(|at| path.join(at)));
    }

    pub fn has_files_of(&self, other: &Snapshot) -> bool {
        self.entries == other.entries
    }

    /// A sentence for each part of the revision that could not be had.
    pub fn notices(&self) -> Vec<String> {
        let notice = |path: &PathBuf| {
            format!(
                "The submodule {} is missing from a copy, as the checkout lacks its commit. \
                 `git submodule update --init --recursive` may fetch it.",
                path.display()
            )
        };
        self.missing_submodules.iter().map(notice).collect()
    }

    /// Writes the files to an empty folder. An untracked file may be what the user's last `make`
    /// left, so it keeps its date, and is older than the tracked sources.
    pub fn copy_to(&self, folder: &Path) -> io::Result<()> {
        self.mirror(folder)?;
        (self.untracked.iter())
            .try_for_each(|(path, &time)| fs::File::open(folder.join(path))?.set_modified(time))
    }

    /// Makes `folder` hold exactly these files.
    ///
    /// Cargo knows a change only by a later modification time. So a file that differs is written
    /// now, however old its commit, and one that does not is left alone, which spares its crate.
    pub fn mirror(&self, folder: &Path) -> io::Result<()> {
        fs::create_dir_all(folder)?;
        // A link that is turned changes what a path holds, without a later time.
        if self.remove_strays(folder)? {
            fs::remove_dir_all(folder)?;
        }
        for (path, entry) in &self.entries {
            let place = folder.join(path);
            if place.symlink_metadata().is_err() {
                fs::create_dir_all(place.parent().unwrap_or(folder))?;
                entry.write(&place)?;
            }
        }
        Ok(())
    }

    /// Removes all that differs from the snapshot, and says whether a link was involved.
    fn remove_strays(&self, root: &Path) -> io::Result<bool> {
        let mut has_turned = false;
        for item in WalkDir::new(root).min_depth(1).contents_first(true) {
            let item = item?;
            let place = item.path();
            let wanted = place.strip_prefix(root).ok().and_then(|path| self.entries.get(path));
            let wants_link = matches!(wanted, Some(Entry::Link(_)));
            if item.file_type().is_dir() {
                has_turned |= wants_link;
                let _holds_files = fs::remove_dir(place);
            } else if wanted.is_none() || Entry::read(place, u64::MAX)?.as_ref() != wanted {
                has_turned |= item.file_type().is_symlink() || wants_link;
                fs::remove_file(place)?;
            }
        }
        Ok(has_turned)
    }
}

impl Entry {
    /// None for what is absent, too large, or neither a file nor a link.
    fn read(place: &Path, largest: u64) -> io::Result<Option<Self>> {
        let Ok(facts) = place.symlink_metadata() else { return Ok(None) };
        Ok(if facts.is_symlink() {
            Some(Entry::Link(fs::read_link(place)?))
        } else if facts.is_file() && facts.len() <= largest {
            let is_executable = facts.permissions().mode() & 0o100 != 0;
            Some(Entry::File { bytes: fs::read(place)?, is_executable })
        } else {
            None
        })
    }

    fn write(&self, place: &Path) -> io::Result<()> {
        match self {
            Entry::Link(target) => symlink(target, place),
            Entry::File { bytes, is_executable: false } => fs::write(place, bytes),
            Entry::File { bytes, is_executable: true } => {
                fs::write(place, bytes)?;
                fs::set_permissions(place, fs::Permissions::from_mode(0o755))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn snapshot(files: &[(&str, &str)]) -> Snapshot {
        let entry = |text: &str| match text.strip_prefix("-> ") {
            Some(target) => Entry::Link(target.into()),
            None => Entry::File { bytes: text.into(), is_executable: false },
        };
        let entries = files.iter().map(|(path, text)| (path.into(), entry(text))).collect();
        Snapshot { entries, ..Snapshot::default() }
    }

    #[test]
    fn a_mirror_renews_what_changed_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path().join("source");
        let age = |path| {
            let file = fs::File::options().write(true).open(root.join(path)).unwrap();
            file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
        };
        let is_old = |path| {
            root.join(path).metadata().unwrap().modified().unwrap() == SystemTime::UNIX_EPOCH
        };

        let first = [("kept", "1"), ("edited", "1"), ("a/gone", "1"), ("link", "-> edited")];
        snapshot(&first).mirror(&root).unwrap();
        ["kept", "edited"].into_iter().for_each(age);
        let second = [("kept", "1"), ("edited", "2"), ("a", "now a file"), ("link", "-> edited")];
        snapshot(&second).mirror(&root).unwrap();
        assert!(is_old("kept") && !is_old("edited") && root.join("a").is_file());

        snapshot(&[("kept", "1"), ("link", "-> kept")]).mirror(&root).unwrap();
        assert!(!is_old("link") && !root.join("edited").exists());
    }
}
