//! Which LPs a command line asks for.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use lpbench_console::{terminal, text};

use crate::fetch::Missing;
use crate::input::{self, Limits};
use crate::suite::DEFAULT;
use crate::{Problem, Suite, files};

/// The LPs that a user names.
#[derive(Default)]
pub struct Choice {
    /// Files, folders, `-` for standard input, and at most one manifest.
    pub paths: Vec<PathBuf>,
    pub suite: Option<String>,
    /// If it is not empty, only these LPs.
    pub instances: Vec<String>,
    pub offline: bool,
    pub limits: Limits,
}

/// Some instances of each of several suites.
pub type Mixture = &'static [(&'static str, &'static [&'static str])];

/// What is selected if the user names no suite and no file.
#[derive(Clone, Copy)]
pub enum Preselection {
    /// NETLIB, or the generated suite if none of its sources can be reached.
    Default,
    Suite(&'static str),
    Mixture(Mixture),
}

/// The LPs of a run.
pub struct Selection {
    pub suite: Option<String>,
    pub problems: Vec<Problem>,
    /// What a reader of the results must be told about this selection.
    pub notices: Vec<String>,
}

impl Choice {
    /// Gets hold of the chosen problems.
    pub fn select(&self, preselection: Preselection) -> Result<Selection> {
        let manifests = self.paths.iter().filter_map(|path| as_manifest(path));
        let mut suites = self.suite.as_deref().into_iter().chain(manifests);
        let named = suites.next();
        ensure!(suites.next().is_none(), "a run takes one suite or manifest");
        match preselection {
            _ if named.is_some() || !self.paths.is_empty() => {
                self.select_from(named.map(Suite::find).transpose()?)
            }
            Preselection::Suite(name) => self.select_from(Some(Suite::find(name)?)),
            Preselection::Mixture(mixture) => self.select_mixture(mixture),
            Preselection::Default => self.select_default(),
        }
    }

    /// `--instances` picks from the whole of the mixed suites.
    fn select_mixture(&self, mixture: Mixture) -> Result<Selection> {
        let suites = mixture.iter().map(|(name, _)| Suite::find(name));
        let suites = suites.collect::<Result<Vec<_>>>()?;
        let known: Vec<String> = suites.iter().flat_map(Suite::instance_names).collect();
        if let Some(name) = self.instances.iter().find(|name| !known.contains(name)) {
            return Err(text::unknown("instance", name, known.iter().map(String::as_str)));
        }
        let (mut used, mut problems) = (Vec::new(), Vec::new());
        for (suite, (_, members)) in suites.iter().zip(mixture) {
            let is_wanted = |name: &str| match self.instances.as_slice() {
                [] => members.contains(&name),
                asked => asked.iter().any(|asked| asked == name),
            };
            if suite.instance_names().iter().any(|name| is_wanted(name)) {
                used.push(suite.name());
                problems.extend(suite.obtain(is_wanted, self.offline)?);
            }
        }
        problems.iter_mut().for_each(|problem| problem.limits = self.limits);
        Ok(Selection { suite: Some(used.join(" + ")), problems, notices: Vec::new() })
    }

    fn select_default(&self) -> Result<Selection> {
        match self.select_from(Some(Suite::find(DEFAULT)?)) {
            // Only what nobody asked for by name may be swapped.
            Err(cause) if self.instances.is_empty() && is_out_of_reach(&cause) => {
                let notice = "NETLIB could not be had, so the `generated` suite ran in its place. \
                              These are not NETLIB's results.";
                terminal::tell("warning", terminal::causes(&cause));
                terminal::tell(
                    "warning",
                    "NETLIB cannot be had; running the `generated` suite instead",
                );
                let notices = vec![notice.to_owned()];
                Ok(Selection { notices, ..self.select_from(Some(Suite::Generated))? })
            }
            Err(cause) if self.instances.is_empty() => {
                bail!("{}; try again, or give `--suite generated`", terminal::causes(&cause))
            }
            selection => selection,
        }
    }

    fn select_from(&self, suite: Option<Suite>) -> Result<Selection> {
        let listed = suite.as_ref().map(Suite::instance_names).unwrap_or_default();
        let paths = self.paths.iter().filter(|path| as_manifest(path).is_none());
        let mut own = files::collect(&paths.cloned().collect::<Vec<_>>(), &listed)?;
        let names = || listed.iter().chain(own.iter().map(|problem| &problem.instance.name));
        if let Some(name) = self.instances.iter().find(|&name| names().all(|known| known != name)) {
            return Err(text::unknown("instance", name, names().map(String::as_str)));
        }
        let is_wanted =
            |name: &str| self.instances.is_empty() || self.instances.iter().any(|n| n == name);
        own.retain(|problem| is_wanted(&problem.instance.name));

        let mut problems = match &suite {
            Some(suite) => suite.obtain(is_wanted, self.offline)?,
            None => Vec::new(),
        };
        problems.append(&mut own);
        problems.iter_mut().for_each(|problem| problem.limits = self.limits);
        Ok(Selection { suite: suite.map(|s| s.name().to_owned()), problems, notices: Vec::new() })
    }

    /// Whether the choice of LPs is left to the command.
    pub fn names_nothing(&self) -> bool {
        self.paths.is_empty() && self.suite.is_none() && self.instances.is_empty()
    }
}

fn is_out_of_reach(cause: &anyhow::Error) -> bool {
    cause.downcast_ref::<Missing>().is_some_and(|missing| !missing.has_reached_a_source)
}

/// A manifest may stand among the files, without `--suite`.
fn as_manifest(path: &Path) -> Option<&str> {
    path.to_str().filter(|name| input::toml_stem(name).is_some() && !path.is_dir())
}
