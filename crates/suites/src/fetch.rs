//! Finds a suite's files: in `$LPBENCH_DATA`, then in the cache, then at the manifest's sources.
//! A file with a checksum counts only if that is right. One without is only ever used in place.

use std::fs::{self, File};
use std::io::{self, Read};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use lpbench_console::terminal;
use rayon::prelude::*;
use ureq::tls::TlsConfig;

use crate::manifest::{Entry, Manifest};
use crate::{checksum, places};

/// How long a server may take to be found, to connect and to answer. It is short, so that a
/// machine without a network learns as much within seconds.
const PATIENCE: Duration = Duration::from_secs(5);
/// How long a transfer that has begun may stall.
const STALL: Duration = Duration::from_secs(20);
const LARGEST_DOWNLOAD: u64 = 8 << 30;
const DOWNLOADS_AT_ONCE: usize = 4;

pub struct Fetcher<'a> {
    manifest: &'a Manifest,
    replaced_sources: Option<Vec<String>>,
    /// None when offline.
    agent: Option<ureq::Agent>,
}

impl<'a> Fetcher<'a> {
    pub fn new(manifest: &'a Manifest, offline: bool) -> Self {
        // ring builds in seconds. The default of rustls is aws-lc, a large C library.
        #[allow(
            deprecated,
            reason = "ring lacks post-quantum secrecy, which public files do not need"
        )]
        let cryptography = rustls::crypto::ring::default_provider().into();
        let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(cryptography);
        let config = ureq::Agent::config_builder()
            .tls_config(tls.build())
            .timeout_resolve(Some(PATIENCE))
            .timeout_connect(Some(PATIENCE))
            .timeout_recv_response(Some(PATIENCE))
            .timeout_per_read(Some(STALL))
            .user_agent(concat!("lpbench/", env!("CARGO_PKG_VERSION")));
        Fetcher {
            manifest,
            replaced_sources: places::replaced_sources(manifest.owner()),
            agent: (!offline).then(|| config.build().new_agent()),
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

    /// The path of a checked copy of each entry. No new fetch starts once one has failed.
    pub fn fetch_all(&self, entries: &[&Entry]) -> Result<Vec<PathBuf>> {
        let bar = terminal::progress_bar("fetching", entries.len());
        let fetch = |entry: &&Entry| {
            let mut faults = Vec::new();
            let Some(path) = self.fetch(entry, &mut faults) else {
                let reasons = faults.iter().map(|fault| fault.text.as_str()).collect::<Vec<_>>();
                let tried =
                    if reasons.is_empty() { "it has no source".into() } else { reasons.join("; ") };
                bail!("cannot get {} of {}: {tried}", entry.file, self.manifest.name);
            };
            for fault in faults.iter().filter(|fault| fault.is_surprising) {
                bar.suspend(|| terminal::tell("warning", &fault.text));
            }
            bar.inc(1);
            Ok(path)
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(DOWNLOADS_AT_ONCE).build()?;
        pool.install(|| entries.par_iter().map(fetch).collect())
    }

    fn fetch(&self, entry: &Entry, faults: &mut Vec<Fault>) -> Option<PathBuf> {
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
        for source in sources {
            if places::is_url(source) {
                if self.download_from(source, entry, &cached, faults) {
                    return Some(cached);
                }
                continue;
            }
            let original = base.join(source).join(&entry.file);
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
    ) -> bool {
        for name in entry.published_as.iter().chain([&entry.file]) {
            let url = format!("{}/{name}", source.trim_end_matches('/'));
            let Err(error) = self.download(&url, entry, cached) else { return true };
            let is_absent = matches!(error.downcast_ref(), Some(ureq::Error::StatusCode(404)));
            let tries_next = is_absent && *name != entry.file;
            faults.push(Fault::new(url, &error, self.agent.is_some() && !tries_next));
            if !tries_next {
                break;
            }
        }
        false
    }

    fn download(&self, url: &str, entry: &Entry, cached: &Path) -> Result<()> {
        let agent = self.agent.as_ref().context("skipped by --offline")?;
        ensure!(entry.sha256.is_some(), "a download needs the file's `sha256` in the manifest");
        let mut attempts_left = 2;
        loop {
            attempts_left -= 1;
            let outcome = match agent.get(url).call() {
                Ok(response) => {
                    let body = response.into_body().into_with_config().limit(LARGEST_DOWNLOAD);
                    store(body.reader(), entry, cached)
                }
                Err(error @ ureq::Error::StatusCode(429 | 500..)) => Err(error.into()),
                // Asking again would only double the wait for a network that is not there.
                Err(error) => return Err(error.into()),
            };
            if outcome.is_ok() || attempts_left == 0 {
                return outcome;
            }
        }
    }
}

/// Why some place did not yield a file.
struct Fault {
    text: String,
    /// Worth a warning, even if a later place has the file.
    is_surprising: bool,
}

impl Fault {
    fn new(place: impl std::fmt::Display, error: &anyhow::Error, is_surprising: bool) -> Self {
        Fault { text: format!("{place}: {}", terminal::causes(error)), is_surprising }
    }
}

fn is_good(path: &Path, entry: &Entry, faults: &mut Vec<Fault>) -> bool {
    let outcome = checksum::of_file(path).and_then(|found| compare(&found, entry));
    outcome.map_err(|error| faults.push(Fault::new(path.display(), &error, path.exists()))).is_ok()
}

fn compare(found: &str, entry: &Entry) -> Result<()> {
    let Some(expected) = &entry.sha256 else { return Ok(()) };
    ensure!(
        found.eq_ignore_ascii_case(expected),
        "wrong checksum: SHA-256 {found}, not {expected}"
    );
    Ok(())
}

/// Puts a file into the cache whole and checked, or not at all.
fn store(mut content: impl Read, entry: &Entry, cached: &Path) -> Result<()> {
    let folder = cached.parent().context("the cache has no folder")?;
    let mut draft = fs::create_dir_all(folder)
        .and_then(|()| {
            let as_any_file = fs::Permissions::from_mode(0o666);
            tempfile::Builder::new().permissions(as_any_file).tempfile_in(folder)
        })
        .with_context(|| format!("cannot write to the cache {}", folder.display()))?;
    io::copy(&mut content, &mut draft).context("the transfer broke off")?;
    compare(&checksum::of_file(draft.path())?, entry)?;
    draft.persist(cached)?;
    Ok(())
}
