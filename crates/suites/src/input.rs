//! Reading the files that a user names. `-` is standard input.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::sync::RwLock;

use anyhow::{Context, Result, anyhow, ensure};
use lpbench_console::terminal;
use lpbench_model::{Basis, Model, ReadError, ReadErrorKind, ReadOptions};

use crate::memory;
use crate::original::{Original, Tee};

const STANDARD_INPUT: &str = "standard input";
/// A tighter `--memory-limit` is meant for the solver, and does not keep a model from being read.
const LEAST_MEMORY: u64 = 64 << 20;
/// The share of the free memory that reading may take. The rest is for the allocator's own use.
const MEMORY_SHARE: f64 = 0.8;

/// How large a file may be. `None` stands for the reader's default.
#[derive(Clone, Copy, Default)]
pub struct Limits {
    pub max_size: Option<u64>,
    pub max_line_length: Option<u64>,
    /// The memory that reading may take, if the machine has as much.
    pub max_memory: Option<u64>,
}

impl Limits {
    /// Reads a model, and tells the user its warnings.
    pub fn read_and_warn(&self, path: &Path) -> Result<(Model, Original)> {
        let (model, original) = self.read_model(path)?;
        model.warnings.iter().for_each(|warning| terminal::tell("warning", warning));
        Ok((model, original))
    }

    /// Reads a model, and keeps a way back to its bytes. Each of its warnings names the file.
    pub fn read_model(&self, path: &Path) -> Result<(Model, Original)> {
        if is_standard(path) {
            return self.read_stream(standard_input(), STANDARD_INPUT);
        }
        ensure!(!path.is_dir(), "{} is a folder; only `lpbench run` takes one", label(path));
        // A path such as /dev/stdin means another file to a child process, and its target does not.
        let target = fs::canonicalize(path).ok().filter(|target| target.is_file());
        if target.is_none() && path.exists() {
            return self.read_stream(File::open(path).with_context(|| label(path))?, &label(path));
        }
        let model = self.read_file(path).map_err(|error| self.with_advice(error))?;
        let original = Original::of_file(target.unwrap_or_else(|| path.to_owned()))?;
        Ok((with_named_warnings(model, &label(path)), original))
    }

    /// Files that are read side by side share the memory. One that needs more is read again alone.
    fn read_file(&self, path: &Path) -> Result<Model, ReadError> {
        static MEMORY: RwLock<()> = RwLock::new(());
        let readers = rayon::current_thread_index().map_or(1, |_| rayon::current_num_threads());
        let shared = MEMORY.read();
        let options = self.options(readers);
        let outcome = options.read_path(path);
        drop(shared);
        if outcome.as_ref().is_err_and(|error| error.kind == ReadErrorKind::OutOfMemory) {
            let _alone = MEMORY.write();
            let whole = self.options(1);
            if readers > 1 && whole.max_memory > options.max_memory {
                return whole.read_path(path);
            }
        }
        outcome
    }

    pub fn read_stream(&self, stream: impl Read, name: &str) -> Result<(Model, Original)> {
        let mut bytes = Vec::new();
        // The copy may take twice what the reader holds.
        let model = self.options(3).read(Tee { stream, copy: &mut bytes }, name);
        let model = model.map_err(|error| self.with_advice(error))?;
        Ok((with_named_warnings(model, name), Original::of_bytes(bytes)))
    }

    /// Reads any other text, in the encodings and packings that a model may have.
    pub fn read_text(&self, path: &Path) -> Result<String> {
        let text = self.options(1).read_text(open(path)?, &label(path));
        text.map_err(|error| self.with_advice(error))
    }

    pub fn read_basis(&self, path: &Path, model: &Model) -> Result<Basis> {
        let basis = self.options(1).read_basis(open(path)?, &label(path), model);
        basis.map_err(|error| self.with_advice(error))
    }

    /// For a reader that gets one of so many `shares` of the free memory.
    fn options(&self, shares: usize) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.max_size = self.max_size.unwrap_or(options.max_size);
        options.max_line_length = self.max_line_length.unwrap_or(options.max_line_length);
        let free = free_memory().map(|free| free / shares as u64);
        options.max_memory = self.memory().into_iter().chain(free).min().unwrap_or(u64::MAX);
        options
    }

    fn memory(&self) -> Option<u64> {
        self.max_memory.map(|limit| limit.max(LEAST_MEMORY))
    }

    fn with_advice(&self, error: ReadError) -> anyhow::Error {
        let is_users_limit =
            || self.memory().is_some_and(|own| free_memory().is_none_or(|f| own < f));
        let advice = match (error.kind, error.line) {
            (ReadErrorKind::TooLarge, Some(_)) => "--max-line-length raises it",
            (ReadErrorKind::TooLarge, None) => "--max-size raises it",
            (ReadErrorKind::OutOfMemory, _) if is_users_limit() => "--memory-limit raises that",
            (ReadErrorKind::OutOfMemory, _) => "no more is free for it",
            _ => return error.into(),
        };
        anyhow!("{error}; {advice}")
    }
}

fn free_memory() -> Option<u64> {
    memory::available().map(|bytes| (MEMORY_SHARE * bytes as f64) as u64)
}

/// Reads a manifest or a peer's definition, in the encodings that a model may have. Unusual blanks
/// stay as they are unless they break the syntax, since a string may hold them.
pub fn read_toml(path: &Path) -> Result<String> {
    let limits = Limits::default();
    let bytes = fs::read(path).with_context(|| label(path))?;
    let text = limits.options(1).read_verbatim(&bytes[..], &label(path))?;
    if text.parse::<toml::Table>().is_ok() {
        return Ok(text);
    }
    Ok(limits.options(1).read_text(&bytes[..], &label(path))?)
}

/// A path without its `.toml`, in any case. `None` for any other name.
pub fn toml_stem(name: &str) -> Option<&str> {
    let (stem, extension) = name.rsplit_once('.')?;
    extension.eq_ignore_ascii_case("toml").then_some(stem)
}

/// Whether the path stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call an input.
pub fn label(path: &Path) -> String {
    if is_standard(path) { STANDARD_INPUT.to_owned() } else { path.display().to_string() }
}

fn open(path: &Path) -> Result<Box<dyn Read>> {
    if is_standard(path) {
        return Ok(Box::new(standard_input()));
    }
    Ok(Box::new(File::open(path).with_context(|| label(path))?))
}

fn standard_input() -> io::StdinLock<'static> {
    if io::stdin().is_terminal() {
        terminal::tell("note", "reading standard input; Ctrl-D ends it");
    }
    io::stdin().lock()
}

fn with_named_warnings(mut model: Model, name: &str) -> Model {
    for warning in &mut model.warnings {
        *warning = format!("{name}: {warning}");
    }
    model
}
