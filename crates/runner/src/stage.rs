//! Reads each LP once, before anything is timed, and keeps it on disk in the children's format.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use lpbench_console::{progress, terminal};
use lpbench_model::{Basis, Format, Lp};
use lpbench_results::Instance;
use lpbench_suites::original::Original;
use lpbench_suites::{Problem, checksum};
use rayon::prelude::*;
use tempfile::TempPath;

use crate::once::Once;
use crate::process::Guard;
use crate::proof::OwnAnswer;
use crate::protocol::model_file;

/// An LP that is ready to be solved, unless its instance has an error.
pub struct Staged {
    pub instance: Instance,
    /// The bytes that it was read from, unless it was made in memory.
    pub original: Option<Original>,
    /// The basis from which the warm solvers start.
    pub start: Option<Basis>,
    pub(crate) path: PathBuf,
    derived: Derived,
}

/// What only some solvers need of an LP, made once for all their solves.
#[derive(Default)]
struct Derived {
    mps_file: Once<TempPath>,
    lp_file: Once<TempPath>,
    own_answer: Once<OwnAnswer>,
}

impl Staged {
    /// Its [`model_file`].
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The file that plain programs get.
    pub(crate) fn text_file(&self, format: Format) -> &Once<TempPath> {
        if format == Format::Lp { &self.derived.lp_file } else { &self.derived.mps_file }
    }

    /// The answer whose certificate proves the claims that have none.
    pub(crate) fn own_answer(&self) -> &Once<OwnAnswer> {
        &self.derived.own_answer
    }

    /// The checksum of its file, or without one, of its numbers.
    pub fn checksum(&self) -> Result<Option<String>> {
        if self.instance.sha256.is_some() || self.instance.error.is_some() {
            return Ok(self.instance.sha256.clone());
        }
        checksum::of_file(&self.path).map(Some)
    }

    pub fn new(lp: &Lp, mut instance: Instance, guard: &Guard) -> Result<Staged> {
        instance.note_coefficients(lp);
        let path = guard.scratch_file("model");
        model_file::write(lp, &path).with_context(|| guard.no_room())?;
        let (rows, columns, nonzeros) = (lp.rows(), lp.columns(), lp.nonzeros());
        Ok(Staged {
            instance: Instance { rows, columns, nonzeros, ..instance },
            original: None,
            start: None,
            path,
            derived: Derived::default(),
        })
    }

    /// An LP that cannot be solved, and keeps its place in the results with the reason.
    pub(crate) fn failed(instance: Instance, error: String) -> Staged {
        let instance = Instance { error: Some(error), ..instance };
        Staged {
            instance,
            original: None,
            start: None,
            path: PathBuf::new(),
            derived: Derived::default(),
        }
    }

    /// Calls `with` on a permuted copy of the model, which lasts only as long as the call.
    pub fn with_permuted<T>(
        &self,
        seed: u64,
        guard: &Guard,
        with: impl FnOnce(&Staged) -> Result<T>,
    ) -> Result<T> {
        let lp = model_file::read(&self.path)?.permuted(seed);
        let copy = Staged::new(&lp, self.instance.clone(), guard)?;
        let outcome = with(&copy);
        let _ = std::fs::remove_file(&copy.path);
        outcome
    }

    /// Stages the problems side by side. One that cannot be read keeps its place, with its error.
    pub fn all(problems: &[Problem], guard: &Guard) -> Result<Vec<Staged>> {
        let bar = progress::bar("reading", problems.len());
        let stage_one = |problem: &Problem| {
            let loaded = problem.load();
            bar.inc(1);
            match loaded {
                Ok(loaded) => {
                    for warning in &loaded.instance.warnings() {
                        bar.suspend(|| terminal::tell("warning", warning));
                    }
                    Ok(Staged {
                        original: loaded.original,
                        ..Staged::new(&loaded.lp, loaded.instance, guard)?
                    })
                }
                Err(error) => {
                    let error = terminal::causes(&error);
                    bar.suspend(|| terminal::tell("error", &error));
                    Ok(Staged::failed(problem.instance.clone(), error))
                }
            }
        };
        problems.par_iter().map(stage_one).collect()
    }
}
