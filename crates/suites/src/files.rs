//! The user's own files and folders.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lpbench_console::terminal;
use lpbench_model::{Format, is_model};
use walkdir::{DirEntry, WalkDir};

use crate::{Problem, input};

const FORMATS: [&str; 2] = [".mps", ".lp"];
const PACKINGS: [&str; 2] = [".gz", ".bz2"];
/// How many of a folder's skipped files are named.
const SKIPS_NAMED: usize = 10;

/// A problem for each file, and for each model in or below each folder. A problem is named after
/// its file, or by its whole path if another file, or one of `taken`, has that name.
pub fn collect(paths: &[PathBuf], taken: &[String]) -> Result<Vec<Problem>> {
    let mut files = Vec::new();
    for path in paths {
        let facts =
            || fs::metadata(path).with_context(|| format!("cannot read {}", path.display()));
        if !input::is_standard(path) && facts()?.is_dir() {
            files.extend(models_in(path)?);
        } else {
            files.push(path.clone());
        }
    }
    let mut seen = BTreeSet::new();
    files.retain(|file| seen.insert(fs::canonicalize(file).unwrap_or_else(|_| file.clone())));

    let mut uses = BTreeMap::<String, usize>::new();
    for name in files.iter().map(|file| short_name(file)).chain(taken.iter().cloned()) {
        *uses.entry(name).or_default() += 1;
    }
    let mut names: BTreeSet<String> = taken.iter().cloned().collect();
    let problems = files.into_iter().map(|file| {
        let short = short_name(&file);
        let mut name = if uses[&short] == 1 { short } else { file.display().to_string() };
        while !names.insert(name.clone()) {
            name.push('\'');
        }
        let is_named = paths.contains(&file);
        let mut problem = Problem::of_file(name, file);
        problem.is_named = is_named;
        problem
    });
    Ok(problems.collect())
}

fn models_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let (mut models, mut skipped) = (Vec::new(), Vec::new());
    let is_shown = |entry: &DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_shown) {
        match entry {
            Ok(entry) if entry.depth() == 0 || entry.file_type().is_dir() => {}
            Ok(entry) => match reason_to_skip(entry.path()) {
                Some(why) => skipped.push((entry.into_path(), why)),
                None => models.push(entry.into_path()),
            },
            Err(error) => {
                let place = error.path().unwrap_or(folder).display();
                let cause = error.io_error().map_or(error.to_string(), ToString::to_string);
                let message = format!("cannot list {place}: {cause}");
                ensure!(error.depth() > 0, message);
                terminal::tell("warning", message);
            }
        }
    }
    for (path, why) in skipped.iter().take(SKIPS_NAMED) {
        terminal::tell("note", format!("skipped {}: {why}", path.display()));
    }
    if skipped.len() > SKIPS_NAMED {
        let more = skipped.len() - SKIPS_NAMED;
        terminal::tell("note", format!("skipped {more} more in {}", folder.display()));
    }
    ensure!(!models.is_empty(), "there is no MPS or LP file in {}", folder.display());
    Ok(models)
}

fn reason_to_skip(path: &Path) -> Option<&'static str> {
    match fs::metadata(path) {
        // Such links can form a loop.
        Ok(facts) if facts.is_dir() => Some("a link to a folder is followed only if you name it"),
        // Opening a pipe would wait for ever.
        Ok(facts) if !facts.is_file() => Some("not a regular file"),
        // A model that cannot be opened stays, to be listed with its error.
        _ if Format::from_path(path).is_some() => None,
        _ if fs::File::open(path).is_err() => Some("it cannot be opened"),
        _ => (!is_model(path)).then_some("not a model"),
    }
}

/// A file's name without the extensions of a model.
pub fn short_name(path: &Path) -> String {
    if input::is_standard(path) {
        return "stdin".to_owned();
    }
    let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
    let unpacked = without(&name, &PACKINGS).unwrap_or(&name);
    without(unpacked, &FORMATS).unwrap_or(unpacked).to_owned()
}

fn without<'a>(name: &'a str, extensions: &[&str]) -> Option<&'a str> {
    let (stem, extension) = name.split_at(name.rfind('.').filter(|&dot| dot > 0)?);
    extensions.iter().any(|known| known.eq_ignore_ascii_case(extension)).then_some(stem)
}
