//! Which files of a folder a report may replace: those of an earlier report, and no others.

use std::fs;
use std::path::Path;

use lpbench_results::{Error, Results};

use super::html;

pub const RESULTS: &str = "results.json";
/// What a report has beside its page, whatever the results.
const USUAL_FILES: [&str; 7] =
    ["report.md", "table.csv", "table.md", "table.tex", "solvers.csv", "solvers.md", "solvers.tex"];

/// Finds out, before there are results, whether a file that lpbench did not make is in the way of
/// their report. The plots' names depend on the results, so only [`write_report`](crate::write_report)
/// checks those.
pub fn check_folder(folder: impl AsRef<Path>) -> Result<(), Error> {
    let folder = folder.as_ref();
    check_results(folder)?;
    earlier_files(folder, &USUAL_FILES).map(drop)
}

pub fn check_results(folder: &Path) -> Result<(), Error> {
    let path = folder.join(RESULTS);
    if !exists(&path) {
        return Ok(());
    }
    match path.is_file().then(|| Results::load(&path)) {
        None | Some(Err(Error::Malformed { .. })) => Err(Error::InTheWay { path }),
        Some(loaded) => loaded.map(drop),
    }
}

/// The files that the folder's page lists as its own. Fails if that page is not a report, or if
/// another file has one of the `wanted` names.
pub fn earlier_files(folder: &Path, wanted: &[&str]) -> Result<Vec<String>, Error> {
    let path = folder.join(html::FILE);
    let page = path.is_file().then(|| fs::read_to_string(&path).ok()).flatten().unwrap_or_default();
    if exists(&path) && !html::is_report(&page) {
        return Err(Error::InTheWay { path });
    }
    let listed: Vec<String> = html::listed_files(&page).map(str::to_owned).collect();
    let unlisted = wanted.iter().filter(|&name| !listed.iter().any(|own| own == name));
    match unlisted.map(|name| folder.join(name)).find(|path| exists(path)) {
        Some(path) => Err(Error::InTheWay { path }),
        None => Ok(listed),
    }
}

/// A link that leads nowhere is somebody's file too.
fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}
