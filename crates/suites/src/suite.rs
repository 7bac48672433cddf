//! The named collections of LPs.

use std::path::Path;

use anyhow::{Result, ensure};
use lpbench_console::text;
use lpbench_model::Status;
use lpbench_results::Instance;

use crate::fetch::Fetcher;
use crate::generated::{self, Family};
use crate::manifest::{self, Manifest};
use crate::problem::{Origin, Problem};
use crate::{example, input, numerics, tables};

pub const DEFAULT: &str = "netlib";
pub const GENERATED: &str = "generated";
pub const NUMERICS: &str = "numerics";
pub const SCALING: &str = "scaling";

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
    /// The names of the shipped suites.
    pub fn names() -> impl Iterator<Item = &'static str> {
        manifest::shipped_names().chain([NUMERICS, GENERATED, SCALING])
    }

    /// A shipped suite, or the one that a `.toml` file describes.
    pub fn find(name: &str) -> Result<Self> {
        match name {
            NUMERICS => Ok(Suite::Numerics),
            GENERATED => Ok(Suite::Generated),
            SCALING => Ok(Suite::Scaling),
            example::NAME => Ok(Suite::Example),
            _ if input::toml_stem(name).is_some() => Manifest::read(name).map(Suite::Listed),
            _ if Suite::names().any(|known| known == name) => {
                Manifest::shipped(name).map(Suite::Listed)
            }
            _ => {
                let advice = format!("try `lpbench run {name}`");
                ensure!(
                    !Path::new(name).exists(),
                    "`{name}` is no suite and no .toml manifest; {advice}"
                );
                Err(text::unknown("suite", name, Suite::names()))
            }
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Suite::Listed(manifest) => &manifest.name,
            Suite::Numerics => NUMERICS,
            Suite::Generated => GENERATED,
            Suite::Scaling => SCALING,
            Suite::Example => example::NAME,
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
            Suite::Example => vec![example::NAME.to_owned()],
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
            let instance = Instance { name: example::NAME.to_owned(), ..Instance::default() };
            let problem = Problem::new(instance, Origin::Example);
            return Ok(is_wanted(example::NAME).then_some(problem).into_iter().collect());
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
        let mut printed = tables::table_22_1();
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
