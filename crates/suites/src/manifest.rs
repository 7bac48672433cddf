//! A suite's manifest: its files, their checksums and known outcomes, and where to get them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lpbench_benchdata::MANIFESTS;
use lpbench_console::text::unknown;
use lpbench_model::Status;
use serde::Deserialize;

use crate::{files, input, places};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    #[serde(skip)]
    pub name: String,
    #[serde(default)]
    pub description: String,
    /// Folders and URLs of folders, tried in order. Without any, the files are beside the manifest.
    #[serde(default)]
    pub sources: Vec<String>,
    #[serde(default)]
    pub instances: Vec<Entry>,
    subset: Option<Subset>,
    /// What its relative folders start from.
    #[serde(skip)]
    pub base: PathBuf,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    /// That of its file, unless it says otherwise.
    #[serde(default)]
    pub name: String,
    pub file: String,
    /// Another name of the file, which is tried first at a server. A mirror may keep `file`.
    pub published_as: Option<String>,
    /// A file without one is never downloaded or cached.
    pub sha256: Option<String>,
    pub status: Option<Status>,
    pub optimum: Option<f64>,
    /// With the status infeasible: it is so by less than the tolerance, and either claim stands.
    #[serde(default)]
    pub barely_infeasible: bool,
    /// Stands in for the manifest's sources.
    pub sources: Option<Vec<String>>,
}

/// Some instances of a shipped suite, with which this one shares its files.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Subset {
    of: String,
    names: Vec<String>,
}

pub(crate) fn shipped_names() -> impl Iterator<Item = &'static str> {
    MANIFESTS.iter().map(|&(name, _)| name)
}

impl Manifest {
    /// `name` is the path of a `.toml` file.
    pub fn read(name: &str) -> Result<Self> {
        let stem = input::toml_stem(name).unwrap_or(name);
        let text = input::read_toml(Path::new(name))?;
        let suite = stem.rsplit('/').next().unwrap_or(stem);
        let folder = Path::new(name).parent().unwrap_or(Path::new(""));
        Manifest::parse(suite, &text, folder.to_owned())
            .with_context(|| format!("in the manifest {name}"))
    }

    pub fn shipped(name: &str) -> Result<Self> {
        let (_, text) = (MANIFESTS.iter().find(|(known, _)| *known == name))
            .ok_or_else(|| unknown("suite", name, shipped_names()))?;
        Manifest::parse(name, text, places::base())
    }

    fn parse(name: &str, text: &str, base: PathBuf) -> Result<Self> {
        let mut manifest = Manifest { name: name.to_owned(), base, ..toml::from_str(text)? };
        if let Some(subset) = &manifest.subset {
            let is_bare = manifest.instances.is_empty() && manifest.sources.is_empty();
            ensure!(is_bare, "a subset has no instances or sources of its own");
            let Manifest { mut instances, sources, base, .. } = Manifest::shipped(&subset.of)?;
            let names = || instances.iter().map(|entry| entry.name.as_str());
            if let Some(name) = subset.names.iter().find(|&name| names().all(|n| n != name)) {
                return Err(unknown("instance", name, names()));
            }
            instances.retain(|entry| subset.names.contains(&entry.name));
            (manifest.instances, manifest.sources, manifest.base) = (instances, sources, base);
        }
        for entry in manifest.instances.iter_mut().filter(|entry| entry.name.is_empty()) {
            entry.name = files::short_name(Path::new(&entry.file));
        }
        manifest.check()?;
        Ok(manifest)
    }

    fn check(&self) -> Result<()> {
        ensure!(stays_inside(&self.name), "`{}` cannot name a folder of the cache", self.name);
        ensure!(!self.instances.is_empty(), "it lists no instances");
        let mut names = BTreeSet::new();
        let mut checksums = BTreeMap::new();
        for Entry { name, file, sha256, status, optimum, barely_infeasible, .. } in &self.instances
        {
            ensure!(
                names.insert(name),
                "the instance `{name}` is listed twice; give each a `name`"
            );
            ensure!(
                stays_inside(file),
                "the file `{file}` is outside the suite's folder; put its folder in `sources`"
            );
            if let Some(sha256) = sha256 {
                let is_checksum =
                    sha256.len() == 64 && sha256.bytes().all(|b| b.is_ascii_hexdigit());
                ensure!(is_checksum, "the sha256 of `{name}` is not 64 hexadecimal digits");
                // The cache has one place for each file's name.
                let first = checksums.entry(Path::new(file)).or_insert(sha256);
                ensure!(
                    first.eq_ignore_ascii_case(sha256),
                    "two different files are named `{file}`"
                );
            }
            ensure!(optimum.is_none_or(f64::is_finite), "the optimum of `{name}` is not finite");
            ensure!(
                status.is_none_or(Status::is_claim),
                "the status of `{name}` is not optimal, infeasible or unbounded"
            );
            let can_have_optimum = status.is_none_or(|status| status == Status::Optimal);
            ensure!(
                optimum.is_none() || can_have_optimum,
                "the optimum of `{name}` contradicts its status"
            );
            ensure!(
                !barely_infeasible || *status == Some(Status::Infeasible),
                "`{name}` is barely infeasible, so its status must be infeasible"
            );
        }
        Ok(())
    }

    /// The suite whose files these are.
    pub fn owner(&self) -> &str {
        self.subset.as_ref().map_or(&self.name, |subset| &subset.of)
    }

    pub fn holds_netlib(&self) -> bool {
        self.owner() == "netlib"
    }
}

fn stays_inside(path: &str) -> bool {
    let mut parts =
        Path::new(path).components().filter(|&part| part != Component::CurDir).peekable();
    parts.peek().is_some() && parts.all(|part| matches!(part, Component::Normal(_)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shipped_manifests_are_whole() {
        for ((name, _), count) in MANIFESTS.iter().zip([94, 81, 29, 15, 32, 2]) {
            let manifest = Manifest::shipped(name).unwrap();
            assert_eq!(manifest.instances.len(), count, "{name}");
            for entry in &manifest.instances {
                assert_eq!(entry.optimum.is_some(), entry.status == Some(Status::Optimal));
                assert!(entry.sha256.is_some());
                let sources = entry.sources.as_ref().unwrap_or(&manifest.sources);
                assert_eq!(sources[0], format!("../shared/{}", manifest.owner()));
                assert!(sources[1].starts_with("https://"));
            }
        }
    }

    #[test]
    fn a_file_cannot_leave_its_folder() {
        for file in ["../a.mps", "/a.mps", "a/../../b.mps", ""] {
            let sha256 = "0".repeat(64);
            let text =
                format!("instances = [{{ name = 'a', file = '{file}', sha256 = '{sha256}' }}]");
            let error = Manifest::parse("mine", &text, PathBuf::new()).unwrap_err();
            assert!(error.to_string().contains("outside"), "{file}");
        }
    }
}
