//! `lpbench report`: draws saved results again.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use lpbench_console::{terminal, text};
use lpbench_results::{Results, earlier, journal};
use lpbench_runner::Lock;

use crate::publish;

const RESULTS: &str = "results.json";

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lpbench report reports/shard-* --out whole
  lpbench report monday/results.json tuesday/results.json --out both
  lpbench report killed-run/journal.jsonl --out so-far")]
pub struct Arguments {
    /// The results.json or journal.jsonl of `lpbench run`, or their folders
    #[arg(value_name = "RESULTS.json", required = true)]
    results: Vec<PathBuf>,
    /// The folder for the report
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn main(arguments: Arguments) -> Result<()> {
    let parts = arguments.results.iter().map(|path| load(path));
    let results = Results::merge(parts.collect::<Result<Vec<_>>>()?)?;
    let _lock = Lock::take(&arguments.out)?;
    publish::results(&results, &arguments.out)
}

/// The results in a results.json, in a journal, or in a run's folder.
pub fn load(path: &Path) -> Result<Results> {
    if path.is_dir() {
        return load_folder(path);
    }
    let is_journal = path.extension().is_some_and(|extension| extension == "jsonl");
    let beside = path.with_file_name(journal::FILE);
    match path {
        _ if is_journal && path.exists() => from_journal(path),
        _ if path.ends_with(RESULTS) && !path.exists() && beside.exists() => from_journal(&beside),
        _ => Ok(Results::load(path)?),
    }
}

/// After a kill, the journal has solves that no results.json has.
fn load_folder(folder: &Path) -> Result<Results> {
    let (published, path) = (folder.join(RESULTS), folder.join(journal::FILE));
    if !published.exists() {
        return load(&published);
    }
    let results = Results::load(published)?;
    let journal = journal::results(&path).ok().flatten();
    let Some(journal) = journal.filter(|journal| !journal.is_finished()) else {
        return Ok(results);
    };
    if !earlier::has_more(&journal, &results) {
        Ok(results)
    } else if !earlier::has_more(&results, &journal) && !results.is_finished() {
        from_journal(&path)
    } else {
        let note = "holds a later run that did not finish; name that file to draw it";
        terminal::tell("note", format!("{} {note}", path.display()));
        Ok(results)
    }
}

fn from_journal(path: &Path) -> Result<Results> {
    let results = journal::results(path)?.filter(|results| !results.runs.is_empty());
    let results = results.with_context(|| format!("{} holds no solve", path.display()))?;
    let solves = text::counted(results.runs.len(), "solve");
    terminal::tell("note", format!("taking {solves} from {}", path.display()));
    Ok(results)
}
