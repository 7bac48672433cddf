//! Where LPs come from: suites with manifests, the generated suite, and the user's own files.

mod book;
mod fetch;
pub mod files;
pub mod generated;
pub mod manifest;
pub mod selection;

use std::path::{Path, PathBuf};

use anyhow::Result;
use lpbench_model::{Lp, Status, read_model};
use lpbench_report::Instance;

use fetch::Fetcher;
use generated::Family;
use manifest::Manifest;

pub const DEFAULT: &str = "netlib";
pub const GENERATED: &str = "generated";

/// An LP that is at hand, but not yet read.
pub struct Problem {
    /// What is known of it beforehand.
    pub instance: Instance,
    origin: Origin,
}

enum Origin {
    File(PathBuf),
    Generated(Family, usize),
}

pub struct Loaded {
    pub lp: Lp,
    pub instance: Instance,
    pub warnings: Vec<String>,
}

impl Problem {
    pub fn of_file(name: String, path: PathBuf) -> Self {
        Problem { instance: Instance { name, ..Instance::default() }, origin: Origin::File(path) }
    }

    pub fn path(&self) -> Option<&Path> {
        match &self.origin {
            Origin::File(path) => Some(path),
            Origin::Generated(..) => None,
        }
    }

    pub fn load(&self) -> Result<Loaded> {
        let mut instance = self.instance.clone();
        match &self.origin {
            Origin::File(path) => {
                let model = read_model(path)?;
                // A pipe cannot be read twice.
                if instance.sha256.is_none() && path.is_file() {
                    instance.sha256 = Some(fetch::checksum(path)?);
                }
                let located = |warning| format!("{}: {warning}", path.display());
                let warnings = model.warnings.iter().map(located).collect();
                Ok(Loaded { lp: model.lp, instance, warnings })
            }
            Origin::Generated(family, size) => {
                let generated = family.generate(*size, generated::SEED);
                instance.status = Some(Status::Optimal);
                instance.optimum = Some(generated.optimum);
                Ok(Loaded { lp: generated.lp, instance, warnings: Vec::new() })
            }
        }
    }
}

/// A named collection of LPs.
pub enum Suite {
    Listed(Manifest),
    Generated,
}

impl Suite {
    /// A shipped suite, or the one that a `.toml` file describes.
    pub fn find(name: &str) -> Result<Self> {
        if name == GENERATED {
            Ok(Suite::Generated)
        } else {
            Manifest::find(name).map(Suite::Listed)
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Suite::Listed(manifest) => &manifest.name,
            Suite::Generated => GENERATED,
        }
    }

    pub fn description(&self) -> &str {
        match self {
            Suite::Listed(manifest) => &manifest.description,
            Suite::Generated => "Seeded LPs of five families with known optima; needs no files",
        }
    }

    pub fn instance_names(&self) -> Vec<String> {
        match self {
            Suite::Listed(manifest) => manifest.instances.iter().map(|e| e.name.clone()).collect(),
            Suite::Generated => generated::members().map(|(name, ..)| name).collect(),
        }
    }

    /// Gets hold of the wanted problems, and fails as soon as one of them cannot be had.
    pub fn obtain(&self, is_wanted: impl Fn(&str) -> bool, offline: bool) -> Result<Vec<Problem>> {
        let Suite::Listed(manifest) = self else {
            let members = generated::members().filter(|(name, ..)| is_wanted(name));
            let problem = |(name, family, size)| Problem {
                instance: Instance { name, ..Instance::default() },
                origin: Origin::Generated(family, size),
            };
            return Ok(members.map(problem).collect());
        };
        let entries: Vec<_> = manifest.instances.iter().filter(|e| is_wanted(&e.name)).collect();
        let paths = Fetcher::new(manifest, offline).fetch_all(&entries)?;
        let mut printed = book::table_22_1();
        let problems = entries.iter().zip(paths).map(|(entry, path)| Problem {
            instance: Instance {
                name: entry.name.clone(),
                sha256: Some(entry.sha256.clone()),
                status: entry.status.or(entry.optimum.map(|_| Status::Optimal)),
                optimum: entry.optimum,
                book: printed.remove(&entry.name).filter(|_| manifest.holds_netlib()),
                ..Instance::default()
            },
            origin: Origin::File(path),
        });
        Ok(problems.collect())
    }
}
