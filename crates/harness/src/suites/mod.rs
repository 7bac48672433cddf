//! Where LPs come from: suites with manifests, the generated suite, and the user's own files.

mod book;
pub mod fetch;
pub mod files;
pub mod generated;
pub mod manifest;
pub mod selection;

use std::path::{Path, PathBuf};

use anyhow::Result;
use lpbench_model::{Lp, Status};
use lpbench_report::Instance;

use crate::input::{self, Limits};
use crate::papers;
use fetch::Fetcher;
use generated::Family;
use manifest::Manifest;

pub const DEFAULT: &str = "netlib";
pub const GENERATED: &str = "generated";
pub const SCALING: &str = "scaling";
/// The field of an instance that keeps its reader's warnings.
const WARNINGS: &str = "warnings";

/// An LP that is at hand, but not yet read.
pub struct Problem {
    /// What is known of it beforehand.
    pub instance: Instance,
    origin: Origin,
    limits: Limits,
}

enum Origin {
    File(PathBuf),
    Generated(Family, usize),
    Example,
}

pub struct Loaded {
    pub lp: Lp,
    pub instance: Instance,
    pub warnings: Vec<String>,
}

impl Problem {
    pub fn of_file(name: String, path: PathBuf) -> Self {
        Problem::new(Instance { name, ..Instance::default() }, Origin::File(path))
    }

    fn new(instance: Instance, origin: Origin) -> Self {
        Problem { instance, origin, limits: Limits::default() }
    }

    pub fn path(&self) -> Option<&Path> {
        match &self.origin {
            Origin::File(path) => Some(path),
            Origin::Generated(..) | Origin::Example => None,
        }
    }

    pub fn load(&self) -> Result<Loaded> {
        let mut instance = self.instance.clone();
        match &self.origin {
            Origin::File(path) => {
                let model = self.limits.read_model(path)?;
                // A pipe cannot be read twice.
                if instance.sha256.is_none() && path.is_file() && !input::is_standard(path) {
                    instance.sha256 = Some(fetch::checksum(path)?);
                }
                if !model.warnings.is_empty() {
                    instance.extra.insert(WARNINGS.to_owned(), model.warnings.clone().into());
                }
                Ok(Loaded { lp: model.lp, instance, warnings: model.warnings })
            }
            Origin::Generated(family, size) => {
                let generated = family.generate(*size, generated::SEED);
                instance.status = Some(Status::Optimal);
                instance.optimum = Some(generated.optimum);
                Ok(Loaded { lp: generated.lp, instance, warnings: Vec::new() })
            }
            Origin::Example => {
                instance.status = Some(Status::Optimal);
                instance.optimum = Some(papers::EXAMPLE_OPTIMUM);
                Ok(Loaded { lp: papers::example_lp(), instance, warnings: Vec::new() })
            }
        }
    }
}

/// What a report must say of the LPs that were not read just as they stand, such as relaxed ones.
pub fn notice_of_warnings<'a>(instances: impl Iterator<Item = &'a Instance>) -> Option<String> {
    let mut warnings = instances.filter_map(|instance| instance.extra.get(WARNINGS)?[0].as_str());
    let first = warnings.next()?;
    Some(match warnings.count() {
        0 => format!("One LP was read with a warning: {first}."),
        more => format!(
            "{} LPs were read with warnings, which results.json lists. The first is {first}.",
            more + 1
        ),
    })
}

/// A named collection of LPs.
pub enum Suite {
    Listed(Manifest),
    Generated,
    /// The generated families at more and larger sizes.
    Scaling,
    /// The one LP of `--preset paths`.
    Example,
}

impl Suite {
    /// A shipped suite, or the one that a `.toml` file describes.
    pub fn find(name: &str) -> Result<Self> {
        if name == GENERATED {
            Ok(Suite::Generated)
        } else if name == SCALING {
            Ok(Suite::Scaling)
        } else if name == papers::EXAMPLE {
            Ok(Suite::Example)
        } else {
            Manifest::find(name).map(Suite::Listed)
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Suite::Listed(manifest) => &manifest.name,
            Suite::Generated => GENERATED,
            Suite::Scaling => SCALING,
            Suite::Example => papers::EXAMPLE,
        }
    }

    pub fn description(&self) -> &str {
        match self {
            Suite::Listed(manifest) => &manifest.description,
            Suite::Generated => "Seeded LPs of five families with known optima; needs no files",
            Suite::Scaling => "The generated families at growing sizes, up to a million nonzeros",
            Suite::Example => "The two-variable example of Fourer's chapter 10",
        }
    }

    pub fn instance_names(&self) -> Vec<String> {
        match self {
            Suite::Listed(manifest) => manifest.instances.iter().map(|e| e.name.clone()).collect(),
            Suite::Generated | Suite::Scaling => self.generated().map(|(name, ..)| name).collect(),
            Suite::Example => vec![papers::EXAMPLE.to_owned()],
        }
    }

    fn generated(&self) -> impl Iterator<Item = (String, Family, usize)> {
        generated::members(match self {
            Suite::Generated => generated::STANDARD,
            Suite::Scaling => generated::SCALING,
            Suite::Listed(_) | Suite::Example => &[],
        })
    }

    /// Gets hold of the wanted problems, and fails as soon as one of them cannot be had.
    pub fn obtain(&self, is_wanted: impl Fn(&str) -> bool, offline: bool) -> Result<Vec<Problem>> {
        if let Suite::Example = self {
            let instance = Instance { name: papers::EXAMPLE.to_owned(), ..Instance::default() };
            let problem = Problem::new(instance, Origin::Example);
            return Ok(is_wanted(papers::EXAMPLE).then_some(problem).into_iter().collect());
        }
        let Suite::Listed(manifest) = self else {
            let members = self.generated().filter(|(name, ..)| is_wanted(name));
            let problem = |(name, family, size): (String, Family, usize)| {
                let origin = Origin::Generated(family, size);
                let scaling_family =
                    matches!(self, Suite::Scaling).then(|| family.name().to_owned());
                Problem::new(Instance { name, scaling_family, ..Instance::default() }, origin)
            };
            return Ok(members.map(problem).collect());
        };
        let entries: Vec<_> = manifest.instances.iter().filter(|e| is_wanted(&e.name)).collect();
        let paths = Fetcher::new(manifest, offline).fetch_all(&entries)?;
        let mut printed = book::table_22_1();
        let problems = entries.iter().zip(paths).map(|(entry, path)| {
            let instance = Instance {
                name: entry.name.clone(),
                sha256: entry.sha256.as_ref().map(|sha256| sha256.to_ascii_lowercase()),
                status: entry.status.or(entry.optimum.map(|_| Status::Optimal)),
                optimum: entry.optimum,
                book: printed.remove(&entry.name).filter(|_| manifest.holds_netlib()),
                ..Instance::default()
            };
            Problem::new(instance, Origin::File(path))
        });
        Ok(problems.collect())
    }
}
