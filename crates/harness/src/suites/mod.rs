//! Where LPs come from: suites with manifests, the generated suite, and the user's own files.

mod book;
pub mod fetch;
pub mod files;
pub mod generated;
pub mod manifest;
mod numerics;
pub mod selection;

use std::path::{Path, PathBuf};

use anyhow::Result;
use lpbench_model::{Lp, Model, Status};
use lpbench_report::Instance;

use crate::input::Limits;
use crate::original::{Content, Original};
use crate::papers;
use fetch::Fetcher;
use generated::Family;
use manifest::Manifest;

pub const DEFAULT: &str = "netlib";
pub const GENERATED: &str = "generated";
pub const NUMERICS: &str = "numerics";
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
    BuiltIn(&'static [u8]),
    Generated(Family, usize),
    Example,
}

pub struct Loaded {
    pub lp: Lp,
    pub instance: Instance,
    pub warnings: Vec<String>,
    /// `None` if it was made in memory.
    pub original: Option<Original>,
}

impl Loaded {
    fn read((model, original): (Model, Original), mut instance: Instance) -> Self {
        if let Content::File(_) = original.content {
            instance.sha256.get_or_insert_with(|| original.sha256.clone());
        }
        if !model.warnings.is_empty() {
            instance.extra.insert(WARNINGS.to_owned(), model.warnings.clone().into());
        }
        Loaded { lp: model.lp, instance, warnings: model.warnings, original: Some(original) }
    }

    fn made(lp: Lp, optimum: f64, instance: Instance) -> Self {
        let instance =
            Instance { status: Some(Status::Optimal), optimum: Some(optimum), ..instance };
        Loaded { lp, instance, warnings: Vec::new(), original: None }
    }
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
            Origin::BuiltIn(_) | Origin::Generated(..) | Origin::Example => None,
        }
    }

    pub fn load(&self) -> Result<Loaded> {
        let instance = self.instance.clone();
        Ok(match &self.origin {
            Origin::File(path) => Loaded::read(self.limits.read_model(path)?, instance),
            Origin::BuiltIn(content) => {
                Loaded::read(self.limits.read_stream(*content, &instance.name)?, instance)
            }
            Origin::Generated(family, size) => {
                let generated = family.generate(*size, generated::SEED);
                Loaded::made(generated.lp, generated.optimum, instance)
            }
            Origin::Example => {
                Loaded::made(papers::example_lp(), papers::EXAMPLE_OPTIMUM, instance)
            }
        })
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
    Numerics,
    Generated,
    /// The generated families at more and larger sizes.
    Scaling,
    /// The one LP of `--preset paths`.
    Example,
}

impl Suite {
    /// A shipped suite, or the one that a `.toml` file describes.
    pub fn find(name: &str) -> Result<Self> {
        match name {
            NUMERICS => Ok(Suite::Numerics),
            GENERATED => Ok(Suite::Generated),
            SCALING => Ok(Suite::Scaling),
            papers::EXAMPLE => Ok(Suite::Example),
            _ => Manifest::find(name).map(Suite::Listed),
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Suite::Listed(manifest) => &manifest.name,
            Suite::Numerics => NUMERICS,
            Suite::Generated => GENERATED,
            Suite::Scaling => SCALING,
            Suite::Example => papers::EXAMPLE,
        }
    }

    pub fn description(&self) -> &str {
        match self {
            Suite::Listed(manifest) => &manifest.description,
            Suite::Numerics => "90 small LPs with awkward data and exact answers; needs no files",
            Suite::Generated => "Seeded LPs of five families with known optima; needs no files",
            Suite::Scaling => "The generated families at growing sizes, up to a million nonzeros",
            Suite::Example => "The two-variable example of Fourer's chapter 10",
        }
    }

    pub fn instance_names(&self) -> Vec<String> {
        match self {
            Suite::Listed(manifest) => manifest.instances.iter().map(|e| e.name.clone()).collect(),
            Suite::Numerics => numerics::members().map(|(instance, _)| instance.name).collect(),
            Suite::Generated | Suite::Scaling => self.generated().map(|(name, ..)| name).collect(),
            Suite::Example => vec![papers::EXAMPLE.to_owned()],
        }
    }

    fn generated(&self) -> impl Iterator<Item = (String, Family, usize)> {
        generated::members(match self {
            Suite::Generated => generated::STANDARD,
            Suite::Scaling => generated::SCALING,
            Suite::Listed(_) | Suite::Numerics | Suite::Example => &[],
        })
    }

    /// Gets hold of the wanted problems, and fails as soon as one of them cannot be had.
    pub fn obtain(&self, is_wanted: impl Fn(&str) -> bool, offline: bool) -> Result<Vec<Problem>> {
        if let Suite::Example = self {
            let instance = Instance { name: papers::EXAMPLE.to_owned(), ..Instance::default() };
            let problem = Problem::new(instance, Origin::Example);
            return Ok(is_wanted(papers::EXAMPLE).then_some(problem).into_iter().collect());
        }
        if let Suite::Numerics = self {
            let members = numerics::members().filter(|(instance, _)| is_wanted(&instance.name));
            let problem = |(instance, content)| Problem::new(instance, Origin::BuiltIn(content));
            return Ok(members.map(problem).collect());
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
            let mut instance = Instance {
                name: entry.name.clone(),
                sha256: entry.sha256.as_ref().map(|sha256| sha256.to_ascii_lowercase()),
                status: entry.status.or(entry.optimum.map(|_| Status::Optimal)),
                optimum: entry.optimum,
                book: printed.remove(&entry.name).filter(|_| manifest.holds_netlib()),
                ..Instance::default()
            };
            if entry.barely_infeasible {
                instance.mark_barely_infeasible();
            }
            Problem::new(instance, Origin::File(path))
        });
        Ok(problems.collect())
    }
}
