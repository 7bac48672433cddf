//! Finds a suite's files: in `$LPBENCH_DATA`, then in the cache, then at the manifest's sources.
//! A file with a checksum counts only if that is right. One without is only ever used in place.

mod client;
mod draft;
mod proxy;
mod server;

use std::collections::HashMap;
use std::fmt;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};

use anyhow::{Result, anyhow};
use lpbench_console::{progress, terminal};
use rayon::prelude::*;

use crate::manifest::{Entry, Manifest};
use crate::places;
use client::{Client, Kind};
use draft::store;
use server::Server;

const DOWNLOADS_AT_ONCE: usize = 4;
/// Once so many files in a row are found nowhere, the others are sought on this machine only.
const MOST_MISSING: usize = 4;

pub struct Fetcher<'a> {
    manifest: &'a Manifest,
    replaced_sources: Option<Vec<String>>,
    /// None when offline.
    client: Option<Client>,
    /// By source.
    servers: Mutex<HashMap<String, Arc<Server>>>,
    /// Whether a source that is a folder has held one of the files.
    has_found_folder: AtomicBool,
    missing_in_a_row: AtomicUsize,
}

/// Some files of a suite could not be had.
#[derive(Debug)]
pub(crate) struct Missing {
    /// Whether a server answered, or a folder among the sources held a file.
    pub has_reached_a_source: bool,
    account: String,
}

impl fmt::Display for Missing {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.account)
    }
}

impl std::error::Error for Missing {}

impl<'a> Fetcher<'a> {
    pub fn new(manifest: &'a Manifest, offline: bool) -> Self {
        Fetcher {
            manifest,
            replaced_sources: places::replaced_sources(manifest.owner()),
            client: (!offline).then(Client::default),
            servers: Mutex::default(),
            has_found_folder: AtomicBool::new(false),
            missing_in_a_row: AtomicUsize::new(0),
        }
    }

    /// The suite's folder in the cache.
    pub fn cache(&self) -> PathBuf {
        places::cache().join(self.manifest.owner())
    }

    /// Finds every file, sees that the cache has each one with a checksum, and counts those.
    pub fn fill_cache(&self) -> Result<usize> {
        let entries: Vec<_> = self.manifest.instances.iter().collect();
        let found = entries.iter().zip(self.fetch_all(&entries)?);
        let mut count = 0;
        for (entry, path) in found.filter(|(entry, _)| entry.sha256.is_some()) {
            let cached = self.cache().join(&entry.file);
            if path != cached && !is_good(&cached, entry, &mut Vec::new()) {
                store(File::open(path)?, entry, &cached)?;
            }
            count += 1;
        }
        Ok(count)
    }

    /// The path of a checked copy of each entry. One that fails does not stop the others, so that
    /// the next attempt finds them in the cache.
    pub fn fetch_all(&self, entries: &[&Entry]) -> Result<Vec<PathBuf>> {
        let bar = progress::bar("fetching", entries.len());
        let tell = |kind: &str, text: &str| bar.suspend(|| terminal::tell(kind, text));
        let fetch = |entry: &&Entry| {
            let mut faults = Vec::new();
            let path = self.fetch(entry, &mut faults, &tell);
            for fault in faults.iter().filter(|fault| fault.is_surprising && path.is_some()) {
                tell("warning", &fault.text);
            }
            self.missing_in_a_row.fetch_add(usize::from(path.is_none()), SeqCst);
            bar.inc(1);
            path.ok_or(faults)
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(DOWNLOADS_AT_ONCE).build()?;
        let outcomes: Vec<_> = pool.install(|| entries.par_iter().map(fetch).collect());
        match self.missing(entries, &outcomes) {
            Some(missing) => Err(missing.into()),
            None => Ok(outcomes.into_iter().flatten().collect()),
        }
    }

    fn missing(
        &self,
        entries: &[&Entry],
        outcomes: &[Result<PathBuf, Vec<Fault>>],
    ) -> Option<Missing> {
        let failures = entries.iter().zip(outcomes);
        let failures =
            failures.filter_map(|(entry, outcome)| Some((entry, outcome.as_ref().err()?)));
        let (count, all) = (failures.clone().count(), entries.len());
        // A file that was sought everywhere has the most to tell.
        let (entry, faults) = failures.rev().max_by_key(|(_, faults)| faults.len())?;
        let reasons = faults.iter().map(|fault| fault.text.as_str()).collect::<Vec<_>>();
        let tried = if reasons.is_empty() { "it has no source".into() } else { reasons.join("; ") };
        let mut account = format!("cannot get {} of {}: {tried}", entry.file, self.manifest.name);
        if count < all {
            let kept = all - count;
            account +=
                &format!("; {kept} of {all} files are at hand, and will not be fetched again");
        }
        let servers = self.servers.lock().expect("no holder panics");
        let has_answer = servers.values().any(|server| server.has_answered());
        Some(Missing {
            has_reached_a_source: has_answer || self.has_found_folder.load(SeqCst),
            account,
        })
    }

    fn fetch(&self, entry: &Entry, faults: &mut Vec<Fault>, tell: Tell<'_>) -> Option<PathBuf> {
        let manifest = self.manifest;
        let cached = self.cache().join(&entry.file);
        let may_cache = entry.sha256.is_some();
        let mut suites = vec![manifest.name.as_str(), manifest.owner()];
        suites.dedup();
        if let Some(data) = places::data() {
            let mut copies = suites.iter().map(|suite| data.join(suite).join(&entry.file));
            if let Some(copy) = copies.find(|copy| is_good(copy, entry, faults)) {
                return Some(copy);
            }
        }
        if may_cache && cached.exists() && is_good(&cached, entry, faults) {
            return Some(cached);
        }

        let listed = entry.sources.as_ref().unwrap_or(&manifest.sources);
        let (sources, base) = match &self.replaced_sources {
            _ if listed.is_empty() => (&[String::new()][..], manifest.base.as_path()),
            Some(sources) => (&sources[..], Path::new("")),
            None => (&listed[..], manifest.base.as_path()),
        };
        let may_download = self.missing_in_a_row.load(SeqCst) < MOST_MISSING;
        for source in sources {
            if places::is_url(source) {
                if may_download && self.download_from(source, entry, &cached, faults, tell) {
                    self.missing_in_a_row.store(0, SeqCst);
                    return Some(cached);
                }
                continue;
            }
            let original = base.join(source).join(&entry.file);
            self.has_found_folder.fetch_or(original.exists(), SeqCst);
            if is_good(&original, entry, faults) {
                // Without a cache to write to, the original serves as well.
                let is_cached = may_cache
                    && File::open(&original).is_ok_and(|f| store(f, entry, &cached).is_ok());
                return Some(if is_cached { cached } else { original });
            }
        }
        None
    }

    /// Tries the file's names at one server, and says whether the cache then has it.
    fn download_from(
        &self,
        source: &str,
        entry: &Entry,
        cached: &Path,
        faults: &mut Vec<Fault>,
        tell: Tell<'_>,
    ) -> bool {
        let mut servers = self.servers.lock().expect("no holder panics");
        let server = Arc::clone(servers.entry(source.to_owned()).or_default());
        drop(servers);
        for name in entry.published_as.iter().chain([&entry.file]) {
            let url = format!("{}/{name}", source.trim_end_matches('/'));
            let outcome =
                match &self.client {
                    None => Err(Kind::Final.of(anyhow!("skipped by --offline"))),
                    Some(_) if entry.sha256.is_none() => Err(Kind::Final
                        .of(anyhow!("a download needs the file's `sha256` in the manifest"))),
                    Some(client) => {
                        server.download(client, (&url, entry, cached), |note| tell("note", &note))
                    }
                };
            let Err(failure) = outcome else { return true };
            let tries_next = failure.kind == Kind::Absent && *name != entry.file;
            faults.push(Fault::new(url, &failure.error, self.client.is_some() && !tries_next));
            if !tries_next {
                break;
            }
        }
        false
    }
}

/// Tells the user a kind of message and its text, above the progress bar.
type Tell<'a> = &'a (dyn Fn(&str, &str) + Sync);

/// Why some place did not yield a file.
struct Fault {
    text: String,
    /// Worth a warning, even if a later place has the file.
    is_surprising: bool,
}

impl Fault {
    fn new(place: impl fmt::Display, error: &anyhow::Error, is_surprising: bool) -> Self {
        Fault { text: format!("{place}: {}", terminal::causes(error)), is_surprising }
    }
}

fn is_good(path: &Path, entry: &Entry, faults: &mut Vec<Fault>) -> bool {
    let outcome = draft::check(path, entry);
    outcome.map_err(|error| faults.push(Fault::new(path.display(), &error, path.exists()))).is_ok()
}
