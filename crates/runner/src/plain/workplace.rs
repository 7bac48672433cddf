//! The folder in which a plain program does one solve, and the command that it gets there.
//!
//! The folder is new, so no solution in it is stale, and whatever the program leaves goes with it.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use anyhow::Result;
use lpbench_model::{Format, Model, WriteOptions};
use tempfile::TempDir;

use crate::process::placeholders::{fill_in, holds};
use crate::process::{Guard, Program, Surroundings};
use crate::solvers::plain::{MODEL, Plain, SOLUTION};
use crate::task::{Conditions, Task};

pub struct Workplace {
    folder: TempDir,
    model: PathBuf,
    pub solution: PathBuf,
    /// Whether standard output is the solution, as it is for a command without `{solution}`.
    pub is_printed: bool,
}

impl Workplace {
    /// The program gets a copy of the model's file, since it may change or remove it.
    pub fn new(task: Task<'_>, model: &Model, format: Format, guard: &Guard) -> Result<Self> {
        let folder = tempfile::Builder::new().prefix("solve-").tempdir_in(guard.scratch())?;
        let name = if format == Format::Lp { "model.lp" } else { "model.mps" };
        let written = task.model.text_file(format).get_or_make(|| {
            let path = tempfile::NamedTempFile::new_in(guard.scratch())?.into_temp_path();
            WriteOptions::default().write(model, format, File::create(&path)?)?;
            Ok(path)
        })?;
        let [model, solution] = [name, "solution.sol"].map(|name| folder.path().join(name));
        fs::copy(written, &model)?;
        let is_printed = !task.solver.program.arguments.iter().any(|word| holds(word, SOLUTION));
        Ok(Workplace { folder, model, solution, is_printed })
    }

    pub fn surroundings(&self) -> Surroundings<'_> {
        let standard_output = self.is_printed.then_some(self.solution.as_path());
        Surroundings { folder: self.folder.path(), standard_output }
    }

    /// An argument is left out if it holds an option that has neither a value nor a default.
    pub fn command(&self, task: Task<'_>, plain: &Plain, conditions: &Conditions) -> Program {
        let [time_limit, threads, seed] = [
            conditions.time_limit.as_secs_f64().to_string(),
            conditions.threads.to_string(),
            task.seed.to_string(),
        ];
        let mut values = vec![
            (MODEL, self.model.as_os_str()),
            (SOLUTION, self.solution.as_os_str()),
            ("time_limit", time_limit.as_ref()),
            ("threads", threads.as_ref()),
            ("seed", seed.as_ref()),
        ];
        let mut unset = Vec::new();
        for option in plain.parameters.iter().filter(|option| option.name != "seed") {
            match task.solver.options.get(&*option.name).or(option.default.as_ref()) {
                Some(value) => values.push((&option.name, value.as_ref())),
                None => unset.push(&option.name),
            }
        }
        let Program { path, arguments, environment } = task.solver.program.clone();
        let kept = arguments.iter().filter(|word| !unset.iter().any(|name| holds(word, name)));
        Program {
            path: if path.as_bytes().contains(&b'/') { anchored(&path) } else { path },
            arguments: kept.map(|word| anchored(&fill_in(word, &values))).collect(),
            environment,
        }
    }
}

/// A word such as `mine.py` or `bin/solver` goes on naming the file in lpbench's own folder.
fn anchored(word: &OsStr) -> OsString {
    let path = Path::new(word);
    let is_path = word.as_bytes().iter().any(|byte| b"./".contains(byte));
    let absolute = (is_path && path.is_relative() && path.exists())
        .then(|| std::path::absolute(path).ok())
        .flatten();
    absolute.map_or_else(|| word.to_owned(), PathBuf::into_os_string)
}
