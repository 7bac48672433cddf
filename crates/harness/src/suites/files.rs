//! The user's own files and folders.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::Problem;
use crate::terminal;

const FORMATS: [&str; 2] = [".mps", ".lp"];
const PACKINGS: [&str; 2] = [".gz", ".bz2"];

/// A problem for each file, and for each model in or below each folder. A problem is named after
/// its file, or by its whole path if another file, or one of `taken`, has that name.
pub fn collect(paths: &[PathBuf], taken: &[String]) -> Result<Vec<Problem>> {
    let mut files = Vec::new();
    for path in paths {
        let facts =
            fs::metadata(path).with_context(|| format!("cannot read {}", path.display()))?;
        if facts.is_dir() {
            let before = files.len();
            search(path, &mut files)?;
            ensure!(files.len() > before, "there is no .mps or .lp file in {}", path.display());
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
        Problem::of_file(name, file)
    });
    Ok(problems.collect())
}

fn search(folder: &Path, files: &mut Vec<PathBuf>) -> Result<()> {
    let mut entries = (fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>))
        .with_context(|| format!("cannot list {}", folder.display()))?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        // Links to folders are not followed, since they can form a loop.
        if entry.file_type()?.is_dir() {
            search(&path, files)?;
        } else if model_stem(&entry.file_name().to_string_lossy()).is_some() {
            files.push(path);
        } else {
            terminal::tell("note", format!("skipped {}: not an .mps or .lp file", path.display()));
        }
    }
    Ok(())
}

/// A file's name without the extensions of a model.
pub fn short_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
    model_stem(&name).unwrap_or(&name).to_owned()
}

fn model_stem(name: &str) -> Option<&str> {
    without(without(name, &PACKINGS).unwrap_or(name), &FORMATS)
}

fn without<'a>(name: &'a str, extensions: &[&str]) -> Option<&'a str> {
    let (stem, extension) = name.split_at(name.rfind('.').filter(|&dot| dot > 0)?);
    extensions.iter().any(|known| known.eq_ignore_ascii_case(extension)).then_some(stem)
}
