//! The folder that a Slurm run shares with its tasks, inside that of the report.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, Result, bail};
use lpbench_console::{terminal, text};
use lpbench_results::{Results, journal, write_atomically};
use serde::{Deserialize, Serialize};

use super::shard::Assignment;

const PREFIX: &str = "slurm-";
const ORDER: &str = "order.json";

/// It is the same for every run: users' text reaches it only as arguments, which no shell parses.
const SCRIPT: &str = r#"#!/bin/sh
# One shard of `lpbench run --slurm`.
lpbench=$1 folder=$2 first=$3 count=$4
shift 4
exec "$lpbench" run --task-of "$folder" --shard "$((first + SLURM_ARRAY_TASK_ID))/$count" "$@"
"#;

/// What was submitted. Tasks take the split from it, and `--resume` must agree with it.
#[derive(Serialize, Deserialize)]
pub struct Order {
    pub settings: BTreeMap<String, String>,
    #[serde(rename = "plan")]
    pub assignment: Assignment,
}

impl Order {
    /// Fails with the first way in which `now` is another run.
    pub fn check_same(&self, now: &Order) -> Result<()> {
        for (what, new) in &now.settings {
            let old = self.settings.get(what).map_or("none", String::as_str);
            if old != new {
                bail!("it differs in {what} ({old} then, {new} now)");
            }
        }
        let (old, new) = (&self.assignment.members, &now.assignment.members);
        if let Some(name) = old.keys().chain(new.keys()).find(|&n| old.get(n) != new.get(n)) {
            bail!("the LP {} was changed, added or removed", text::quoted(name));
        }
        let (old, new) = (self.assignment.count, now.assignment.count);
        if old != new {
            bail!("it differs in the number of shards ({old} then, {new} now)");
        }
        Ok(())
    }
}

pub struct Folder(PathBuf);

impl Folder {
    pub fn at(path: &Path) -> Self {
        Folder(path.to_owned())
    }

    /// Each run gets a new one, so that nothing is overwritten and no old shard passes for new.
    pub fn create(out: &Path, order: &Order) -> Result<Self> {
        let date = humantime::format_rfc3339_millis(SystemTime::now()).to_string();
        let path = std::path::absolute(out)?.join(PREFIX.to_owned() + &date.replace(':', ""));
        fs::create_dir(&path).with_context(|| terminal::cannot_write(&path))?;
        let folder = Folder(path);
        write_atomically(&folder.script(), SCRIPT.as_bytes())?;
        write_atomically(&folder.0.join(ORDER), &serde_json::to_vec(order)?)?;
        Ok(folder)
    }

    /// That of the latest run into `out`.
    pub fn latest(out: &Path) -> Result<Option<Self>> {
        let entries = fs::read_dir(std::path::absolute(out)?)?.flatten();
        let named = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(PREFIX));
        let paths = named.map(|entry| entry.path()).filter(|path| path.join(ORDER).is_file());
        Ok(paths.max().map(Folder))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn script(&self) -> PathBuf {
        self.0.join("job.sh")
    }

    pub fn order(&self) -> Result<Order> {
        let path = self.0.join(ORDER);
        let read = || -> Result<Order> { Ok(serde_json::from_slice(&fs::read(&path)?)?) };
        read().with_context(|| format!("cannot read {}", path.display()))
    }

    pub fn of_shard(&self, shard: u32) -> PathBuf {
        self.0.join(format!("shard-{shard}"))
    }

    /// What a shard has published, be it whole or partial.
    fn results(&self, shard: u32) -> Option<Results> {
        let folder = self.of_shard(shard);
        // NFS remembers for a while that a name was absent. Opening its folder makes it ask again.
        let _ = (fs::read_dir(&self.0), fs::read_dir(&folder));
        Results::load(folder.join("results.json")).ok()
    }

    /// All that a shard has solved, even if it was killed before it could publish that.
    pub fn salvage(&self, shard: u32) -> Option<Results> {
        let published = self.results(shard);
        if published.as_ref().is_some_and(Results::is_finished) {
            return published;
        }
        let journal = journal::results(&self.of_shard(shard).join(journal::FILE)).ok().flatten();
        let journal = journal.filter(|results| !results.runs.is_empty());
        journal.into_iter().chain(published).max_by_key(|results| results.runs.len())
    }

    /// The results decide this, and not Slurm, which soon forgets a job unless it keeps accounts.
    pub fn is_finished(&self, shard: u32) -> bool {
        self.results(shard).is_some_and(|results| results.is_finished())
    }
}
