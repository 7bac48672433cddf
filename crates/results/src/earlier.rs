//! The results that a folder held before, each in a subfolder `earlier-N`.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use lpbench_console::terminal::cannot_write;

use crate::{Results, Run, write_atomically};

const FILE: &str = "results.json";
const PREFIX: &str = "earlier-";

/// Copies the folder's results into a new subfolder, if they have a solve that `next` lacks. Returns
/// the copy. The caller must hold the folder's lock.
pub fn keep(folder: &Path, next: &Results) -> Result<Option<PathBuf>> {
    let path = folder.join(FILE);
    // A report replaces no file that is not results, so such a file is safe too.
    let Some(earlier) = path.is_file().then(|| Results::load(&path).ok()).flatten() else {
        return Ok(None);
    };
    if !has_more(&earlier, next) {
        return Ok(None);
    }
    let number = numbers(folder).last().map_or(1, |last| u64::from(*last) + 1);
    let subfolder = folder.join(format!("{PREFIX}{number}"));
    fs::create_dir(&subfolder).with_context(|| cannot_write(&subfolder))?;
    write_atomically(&subfolder.join(FILE), &fs::read(&path)?)?;
    Ok(Some(subfolder.join(FILE)))
}

/// Whether `these` have a solve that `those` lack.
pub fn has_more(these: &Results, those: &Results) -> bool {
    fn identity(run: &Run) -> (&str, &str, u64) {
        (&run.instance, &run.solver, run.seconds.to_bits())
    }
    let known: HashSet<_> = those.runs.iter().map(identity).collect();
    these.runs.iter().any(|run| !known.contains(&identity(run)))
}

/// Removes all but the newest `most`, and returns their subfolders. One in which the user has put
/// anything else, such as its report, stays and is not counted.
pub fn prune(folder: &Path, most: usize) -> Vec<PathBuf> {
    let is_untouched = |subfolder: &PathBuf| {
        let names = fs::read_dir(subfolder).into_iter().flatten().flatten().map(|e| e.file_name());
        !subfolder.is_symlink() && names.eq([FILE])
    };
    let remove = |subfolder: &PathBuf| {
        fs::remove_file(subfolder.join(FILE)).and_then(|()| fs::remove_dir(subfolder)).is_ok()
    };
    let newest_first = numbers(folder).into_iter().rev();
    let subfolders = newest_first.map(|number| folder.join(format!("{PREFIX}{number}")));
    subfolders.filter(is_untouched).skip(most).filter(remove).collect()
}

/// Those of the subfolders, in order.
fn numbers(folder: &Path) -> Vec<u32> {
    let names = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.file_name());
    let mut numbers: Vec<_> =
        names.filter_map(|name| name.to_str()?.strip_prefix(PREFIX)?.parse().ok()).collect();
    numbers.sort_unstable();
    numbers
}
