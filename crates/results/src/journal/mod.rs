//! Each finished solve on disk at once, so that a broken run can go on where it stopped.
//!
//! The journal is a line of JSON for each record. The first is `{"journal": 1, …}`, with the
//! format's number and all that is compared. Then come `{"run": …}`, as in results.json;
//! `{"resumed": …}`, the environment of the runs after it; and `{"finished": …}`, with the solves
//! rerun alone, once the report is written. A torn last record is dropped. Damage elsewhere is
//! refused with its line number, and so is a newer format.
//!
//! A journal is resumed only by the binary that began it. The exception is one from before runs
//! recorded their evidence: its answers are checked again wherever an exact outcome is found, and
//! the report says that two builds made it.

mod format;
mod header;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail, ensure};
use lpbench_console::terminal::{self, cannot_write};

use crate::{Environment, Rerun, Results, Run, write_atomically};
use format::{Contents, Record};
pub use header::Header;

pub const FILE: &str = "journal.jsonl";
/// A written record survives any end of the process. Flushing it against a power cut can take
/// longer than a small solve, so that is done at most this often.
const FLUSH_INTERVAL: Duration = Duration::from_secs(1);
/// The most differences that a refusal lists.
const DIFFERENCES_SHOWN: usize = 10;

/// An instance, a solver and a repeat.
type Cell = (String, String, u32);

/// The journal of a folder whose lock the caller holds.
pub struct Journal {
    path: PathBuf,
    started_in: Environment,
    /// See [`Header::records_evidence`].
    is_of_earlier_version: bool,
    state: Mutex<State>,
}

struct State {
    /// None after a failed write, so that a torn record stays the last.
    file: Option<File>,
    flushed: Instant,
    runs: BTreeMap<Cell, Run>,
    resumptions: Vec<Environment>,
    /// This resumption, which is recorded ahead of its first run.
    pending: Option<Environment>,
    is_finished: bool,
}

impl Journal {
    /// Starts afresh. The solves of an unfinished run are moved aside, where they can be resumed.
    pub fn start(folder: &Path, header: Header) -> Result<Self> {
        let path = folder.join(FILE);
        if let Some(old) = read(&path)?.filter(|old| !old.is_finished && !old.runs.is_empty()) {
            let aside = set_aside(folder).with_context(|| cannot_write(folder))?;
            let (folder, aside, count) = (folder.display(), aside.display(), old.runs.len());
            let warning = format!(
                "{folder} held an unfinished run (solves done: {count}), which is now in {aside}; \
                 to finish it, give its arguments with --resume --out {aside}"
            );
            terminal::tell("warning", warning);
        }
        let line = format::line(&header)?;
        write_atomically(&path, line.as_bytes())?;
        let (runs, resumptions) = (Vec::new(), Vec::new());
        let contents =
            Contents { header, runs, resumptions, is_finished: false, length: line.len() };
        Journal::open(path, contents, None)
    }

    /// Goes on with the folder's run if `header` matches it, and starts one if there is none.
    pub fn resume(folder: &Path, header: Header) -> Result<Self> {
        let path = folder.join(FILE);
        let Some(contents) = read(&path)? else {
            let note = format!("{} has no journal, so the run starts afresh", folder.display());
            terminal::tell("note", note);
            return Journal::start(folder, header);
        };
        let mut differences = contents.header.differences(&header);
        if differences.len() > DIFFERENCES_SHOWN {
            let more = differences.split_off(DIFFERENCES_SHOWN).len();
            differences.push(format!("and {more} more"));
        }
        let (shown, listed) = (folder.display(), differences.join("\n  "));
        let advice = format!("`lpbench report {} --out DIR` draws its solves", path.display());
        ensure!(differences.is_empty(), "cannot resume the run in {shown}:\n  {listed}\n{advice}");
        Journal::open(path, contents, Some(header.environment))
    }

    fn open(
        path: PathBuf,
        mut contents: Contents,
        resumed_in: Option<Environment>,
    ) -> Result<Self> {
        let open = || -> io::Result<File> {
            let file = File::options().append(true).open(&path)?;
            if file.metadata()?.len() > contents.length as u64 {
                terminal::tell("note", "the journal's last record was torn, and is dropped");
                file.set_len(contents.length as u64)?;
            }
            Ok(file)
        };
        // Runs of an earlier version only imply their evidence.
        contents.runs.iter_mut().for_each(|run| run.set_evidence(run.evidence()));
        let state = State {
            file: Some(open().with_context(|| cannot_write(&path))?),
            flushed: Instant::now(),
            runs: contents.runs.into_iter().map(|run| (cell_of(&run), run)).collect(),
            resumptions: contents.resumptions,
            pending: resumed_in,
            is_finished: contents.is_finished,
        };
        let Header { environment: started_in, records_evidence, .. } = contents.header;
        Ok(Journal {
            path,
            started_in,
            is_of_earlier_version: !records_evidence,
            state: Mutex::new(state),
        })
    }

    /// The run of a solve, if that is done.
    pub fn run_of(&self, instance: &str, solver: &str, repeat: u32) -> Option<Run> {
        let cell = (instance.to_owned(), solver.to_owned(), repeat);
        self.state.lock().expect("no holder panics").runs.get(&cell).cloned()
    }

    pub fn keep(&self, run: &Run) -> Result<()> {
        let mut state = self.state.lock().expect("no holder panics");
        if let Some(resumption) = state.pending.take() {
            self.append(&mut state, &Record::Resumed(resumption.clone().into()))?;
            state.resumptions.push(resumption);
        }
        self.append(&mut state, &Record::Run(run.clone().into()))?;
        state.runs.insert(cell_of(run), run.clone());
        Ok(())
    }

    /// Says that the whole report is written, after which a new run may replace the journal.
    pub fn finish(self, alone: Vec<Rerun>) -> Result<()> {
        let mut state = self.state.lock().expect("no holder panics");
        if state.is_finished {
            Ok(())
        } else {
            self.append(&mut state, &Record::Finished { alone })
        }
    }

    /// What a report must say of a run that was not made in one go.
    pub fn notices(&self) -> impl Iterator<Item = String> {
        notice_of_moves(&self.environment()).into_iter().chain(self.notice_of_version())
    }

    fn notice_of_version(&self) -> Option<String> {
        let notice = "An earlier version of lpbench began this run, so its solves are not all of \
                      one build. Its answers were judged again wherever the exact outcome was found.";
        self.is_of_earlier_version.then(|| notice.to_owned())
    }

    /// Where the run started, with the other machines and numbers of jobs that it went on with.
    pub fn environment(&self) -> Environment {
        let state = self.state.lock().expect("no holder panics");
        environment(self.started_in.clone(), &state.resumptions)
    }

    fn append(&self, state: &mut State, record: &Record) -> Result<()> {
        let Some(mut file) = state.file.take() else { bail!(cannot_write(&self.path)) };
        let failure = || cannot_write(&self.path);
        file.write_all(format::line(record)?.as_bytes()).with_context(failure)?;
        if state.flushed.elapsed() >= FLUSH_INTERVAL {
            file.sync_data().with_context(failure)?;
            state.flushed = Instant::now();
        }
        state.file = Some(file);
        Ok(())
    }
}

/// The solves of the journal at `path`, whichever build made them. `None` if there is no journal.
pub fn results(path: &Path) -> Result<Option<Results>> {
    let Some(Contents { header, runs, resumptions, is_finished, .. }) = read(path)? else {
        return Ok(None);
    };
    let Header { environment: first, settings, instances, .. } = header;
    let readable = instances.iter().filter(|instance| instance.error.is_none()).count();
    let planned = readable * settings.solvers.len() * settings.repeats as usize;
    let mut results = Results::new(environment(first, &resumptions), settings, instances, runs);
    results.check().map_err(|cause| anyhow!("cannot use {}: {cause}", path.display()))?;
    results.settings.notices.extend(notice_of_moves(&results.environment));
    results.note_missing_shards();
    results.settle_disputes();
    if !is_finished {
        let done = results.runs.len();
        results
            .mark_partial(&format!("it is drawn from a journal with {done} of {planned} solves"));
    }
    Ok(Some(results))
}

fn environment(mut first: Environment, resumptions: &[Environment]) -> Environment {
    let kind = |place: &Environment| (place.cpu.clone(), place.cores, place.os.clone(), place.jobs);
    for later in resumptions {
        if [&first].into_iter().chain(&first.merged).all(|known| kind(known) != kind(later)) {
            first.merged.push(later.clone());
        }
    }
    first
}

fn notice_of_moves(first: &Environment) -> Option<String> {
    let show = |place: &Environment| {
        format!("{} ({} cores, {}, --jobs {})", place.cpu, place.cores, place.os, place.jobs)
    };
    let later = first.merged.iter().map(show).reduce(|all, next| format!("{all} and {next}"))?;
    let first = show(first);
    Some(format!(
        "This run began on {first} and was resumed on {later}, so its times are not all alike."
    ))
}

fn cell_of(run: &Run) -> Cell {
    (run.instance.clone(), run.solver.clone(), run.repeat)
}

fn read(path: &Path) -> Result<Option<Contents>> {
    let parsed = match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        bytes => bytes.map_err(Into::into).and_then(|bytes| format::parse(&bytes)),
    };
    parsed.with_context(|| format!("cannot use {}", path.display()))
}

/// Moves the journal into a new subfolder, and returns that.
fn set_aside(folder: &Path) -> io::Result<PathBuf> {
    let mut names = (1_u32..).map(|number| folder.join(format!("unfinished-{number}")));
    let aside = names.find(|name| name.symlink_metadata().is_err());
    let aside = aside.expect("some number is free");
    fs::create_dir(&aside)?;
    fs::rename(folder.join(FILE), aside.join(FILE))?;
    Ok(aside)
}
