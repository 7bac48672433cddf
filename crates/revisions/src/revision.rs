//! A commit, or the working tree with its edits.

use std::fmt;

use anyhow::Result;

use crate::git::{Commit, Repository};
use crate::snapshot::Snapshot;

/// Something that can be built.
pub enum Revision {
    Commit(Commit),
    /// The working tree, where it differs from the commit that is checked out.
    Edited(Commit, Snapshot),
}

impl Revision {
    pub fn working_tree(repository: &Repository) -> Result<Self> {
        let head = repository.commit("HEAD")?;
        let files = Snapshot::of_working_tree(repository)?;
        let is_clean = files.has_files_of(&Snapshot::of_commit(repository, &head)?);
        Ok(if is_clean { Revision::Commit(head) } else { Revision::Edited(head, files) })
    }

    /// The commit as results.json records it.
    pub fn id(&self) -> String {
        match self {
            Revision::Commit(commit) => commit.id.clone(),
            Revision::Edited(commit, _) => format!("{}-dirty", commit.id),
        }
    }
}

impl fmt::Display for Revision {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Revision::Commit(commit) => commit.fmt(formatter),
            Revision::Edited(..) => formatter.write_str("the working tree"),
        }
    }
}
