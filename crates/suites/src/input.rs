//! Reading the files that a user names. `-` is standard input.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use lpbench_console::terminal;
use lpbench_model::{Basis, Model, ReadError, ReadErrorKind, ReadOptions};

use crate::original::{Original, Tee};

const STANDARD_INPUT: &str = "standard input";

/// How large a file may be. `None` stands for the reader's default.
#[derive(Clone, Copy, Default)]
pub struct Limits {
    pub max_size: Option<u64>,
    pub max_line_length: Option<u64>,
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
        let model = self.options().read_path(path).map_err(with_advice)?;
        let original = Original::of_file(target.unwrap_or_else(|| path.to_owned()))?;
        Ok((with_named_warnings(model, &label(path)), original))
    }

    pub fn read_stream(&self, stream: impl Read, name: &str) -> Result<(Model, Original)> {
        let mut bytes = Vec::new();
        let model =
            self.options().read(Tee { stream, copy: &mut bytes }, name).map_err(with_advice)?;
        Ok((with_named_warnings(model, name), Original::of_bytes(bytes)))
    }

    /// Reads any other text, in the encodings and packings that a model may have.
    pub fn read_text(&self, path: &Path) -> Result<String> {
        self.options().read_text(open(path)?, &label(path)).map_err(with_advice)
    }

    pub fn read_basis(&self, path: &Path, model: &Model) -> Result<Basis> {
        self.options().read_basis(open(path)?, &label(path), model).map_err(with_advice)
    }

    fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.max_size = self.max_size.unwrap_or(options.max_size);
        options.max_line_length = self.max_line_length.unwrap_or(options.max_line_length);
        options
    }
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

fn with_advice(error: ReadError) -> anyhow::Error {
    match (error.kind, error.line) {
        (ReadErrorKind::TooLarge, Some(_)) => anyhow!("{error}; --max-line-length raises it"),
        (ReadErrorKind::TooLarge, None) => anyhow!("{error}; --max-size raises it"),
        _ => error.into(),
    }
}
