//! What earlier attempts at a proof came to, in a small file for each LP.
//!
//! The cache only saves time. A file that cannot be read or written, or is damaged, counts as none.
//!
//! A budget that was too small is kept too, and only a larger one tries again. An LP with no budget
//! does not consult the cache.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use lpbench_model::Truth;
use lpbench_results::write_atomically;
use lpbench_suites::{checksum, places};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Attempt {
    Proved(Truth),
    /// This budget was not enough.
    Unproved(Duration),
}

/// An LP's place in the cache.
pub struct Slot {
    key: String,
}

impl Slot {
    pub fn new(key: String) -> Self {
        Slot { key }
    }

    pub fn read(&self) -> Option<Attempt> {
        let text = fs::read_to_string(self.path()).ok()?;
        let (record, _) = text.split_once('\n')?;
        (text == self.with_checksum(record)).then(|| serde_json::from_str(record).ok())?
    }

    /// The file is replaced atomically, so runs can share the cache.
    pub fn write(&self, attempt: Attempt) {
        // Another run may have found a proof meanwhile.
        if let (Attempt::Unproved(_), Some(Attempt::Proved(_))) = (attempt, self.read()) {
            return;
        }
        let Ok(record) = serde_json::to_string(&attempt) else { return };
        let _ = write_atomically(&self.path(), self.with_checksum(&record).as_bytes());
    }

    /// The second line ties the record to this LP, and to the version whose reader saw it.
    fn with_checksum(&self, record: &str) -> String {
        let whole = format!("{} {} {record}", env!("CARGO_PKG_VERSION"), self.key);
        format!("{record}\n{}\n", checksum::of_bytes(whole))
    }

    fn path(&self) -> PathBuf {
        places::cache().join("exact").join(&self.key)
    }
}
