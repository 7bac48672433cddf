//! Which LPs a command line asks for.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::{DEFAULT, Problem, Suite, files, manifest};
use crate::input::Limits;
use crate::presets::Preset;
use crate::terminal;

#[derive(clap::Args)]
pub struct Choice {
    /// Your own LPs; a folder stands for every model in or below it, and - for standard input
    #[arg(value_name = "FILE|FOLDER")]
    paths: Vec<PathBuf>,
    /// A suite, or a manifest's .toml file [default: netlib, unless files are given]
    #[arg(long, value_name = "NAME")]
    suite: Option<String>,
    /// Only these LPs
    #[arg(long, value_name = "a,b", value_delimiter = ',')]
    instances: Vec<String>,
    /// Download nothing
    #[arg(long)]
    offline: bool,
    #[command(flatten)]
    limits: Limits,
}

pub struct Selection {
    pub suite: Option<String>,
    pub problems: Vec<Problem>,
    /// What a reader of the results must be told about this selection.
    pub notices: Vec<String>,
}

impl Choice {
    /// Like [`Choice::select`], for a preset that may mix suites. `--instances` then picks from the
    /// whole of those suites.
    pub fn select_for(&self, preset: &Preset) -> Result<Selection> {
        if preset.mixture.is_empty() || self.suite.is_some() || !self.paths.is_empty() {
            return self.select(preset.suite);
        }
        let suites = preset.mixture.iter().map(|(name, _)| Suite::find(name));
        let suites = suites.collect::<Result<Vec<_>>>()?;
        let known: Vec<String> = suites.iter().flat_map(Suite::instance_names).collect();
        if let Some(name) = self.instances.iter().find(|name| !known.contains(name)) {
            return Err(crate::text::unknown("instance", name, known.iter().map(String::as_str)));
        }
        let (mut used, mut problems) = (Vec::new(), Vec::new());
        for (suite, (_, members)) in suites.iter().zip(preset.mixture) {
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

    /// Gets hold of the chosen problems. `preset_suite` applies if no suite and no file is named.
    pub fn select(&self, preset_suite: Option<&str>) -> Result<Selection> {
        let has_files = !self.paths.is_empty();
        let manifests = self.paths.iter().filter_map(|path| as_manifest(path));
        let mut suites = self.suite.as_deref().into_iter().chain(manifests);
        let named = suites.next().or(preset_suite.filter(|_| !has_files));
        ensure!(suites.next().is_none(), "a run takes one suite or manifest");
        if named.is_some() || has_files {
            return self.select_from(named.map(Suite::find).transpose()?);
        }
        match self.select_from(Some(Suite::find(DEFAULT)?)) {
            // Only what nobody asked for by name may be swapped.
            Err(cause) if self.instances.is_empty() => {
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
            selection => selection,
        }
    }

    fn select_from(&self, suite: Option<Suite>) -> Result<Selection> {
        let listed = suite.as_ref().map(Suite::instance_names).unwrap_or_default();
        let paths = self.paths.iter().filter(|path| as_manifest(path).is_none());
        let mut own = files::collect(&paths.cloned().collect::<Vec<_>>(), &listed)?;
        let names = || listed.iter().chain(own.iter().map(|problem| &problem.instance.name));
        if let Some(name) = self.instances.iter().find(|&name| names().all(|known| known != name)) {
            return Err(crate::text::unknown("instance", name, names().map(String::as_str)));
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

    pub fn add_path(&mut self, path: PathBuf) {
        self.paths.insert(0, path);
    }

    /// Whether the problem's file is itself an argument, rather than found in a folder or a suite.
    pub fn names_file_of(&self, problem: &Problem) -> bool {
        self.paths.iter().any(|path| Some(path.as_path()) == problem.path())
    }
}

/// A manifest may stand among the files, without `--suite`.
fn as_manifest(path: &Path) -> Option<&str> {
    path.to_str().filter(|name| manifest::stem(name).is_some() && !path.is_dir())
}
