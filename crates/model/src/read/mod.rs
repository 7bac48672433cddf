//! Reading models: bytes are unpacked, decoded, told apart by content, and parsed.

mod basis;
mod cplex;
mod detect;
mod encoding;
mod error;
mod input;
mod mps;
mod number;
mod options;
mod room;
mod text;
mod value;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use error::{ReadError, ReadErrorKind};
pub use options::ReadOptions;

pub(crate) use {basis::NO_ROW, cplex::split_keyword, number::as_bound};

use crate::{Basis, Decimal, Format, Model};

/// Reads an MPS or CPLEX LP file, plain or compressed, within the default limits.
///
/// [`Format`] gives the rules of each format. These hold for both:
///
/// | Aspect | Rule |
/// |---|---|
/// | Format | Told from the content, never from the name. |
/// | Compression | gzip and bzip2, in one part or several. Unpack xz, Zstandard and zip first. |
/// | Encoding | UTF-8, UTF-16 or UTF-32, with or without a byte order mark. Bytes that are not UTF-8 are read as Windows-1252, which covers Latin-1. |
/// | Blanks | LF, CRLF and CR end a line. Tabs and Unicode's other spaces count as spaces. |
/// | Case | Keywords may be in any case. `x` and `X` are different names, and so are two Unicode spellings of one accented letter. |
/// | Infinity | `Inf`, `Infinity`, and any bound or right-hand side of size 1e20 or more. |
/// | Bounds | A column lies in [0, ∞) unless the file says otherwise. Bounds that cross make the LP infeasible; the file is still valid. |
/// | Integers | Relaxed, with a warning. A binary column stays within [0, 1]. |
/// | Empty parts | Empty rows and columns are kept. A model needs neither rows nor columns. |
///
/// A file that shows no sign of either format in its first MiB is not a model. The limits are
/// checked as the bytes arrive, and no more than 128 MiB of an archive is held until its unpacked
/// size is known to be within them. Time and memory are linear in the size of the text.
pub fn read_model(path: impl AsRef<Path>) -> Result<Model, ReadError> {
    ReadOptions::default().read_path(path)
}

/// Reads a basis of `model` from a file in the MPS basis format, packed and encoded as a model may
/// be.
///
/// After an optional `NAME` line and up to `ENDATA`, each line has a code and a column. A column
/// that no line names is at its lower bound, and such a row is basic.
///
/// | Line | Meaning |
/// |---|---|
/// | `XU column row`, `XL column row` | The column is basic, and the row's activity is at its upper or lower bound. |
/// | `UL column`, `LL column` | The column is at its upper or lower bound. |
/// | `BS column` | The column is basic. But CLP writes `BS column _dummy_` for a free column that is not, and that is read as it is meant. |
///
/// - A variable that lacks the bound goes to its other bound, or to zero if it has none. So it does
///   not matter that CPLEX writes `XL` for a tight `L` row and CLP writes `XU`.
/// - A value at the end of a line is ignored, and `*` starts a comment line.
/// - A name with spaces is found in the fixed fields, or without its spaces, or with `_` for them.
/// - If several lines name a variable, the last one counts.
///
/// The result may be singular, or have too many or too few basic variables.
pub fn read_basis(path: impl AsRef<Path>, model: &Model) -> Result<Basis, ReadError> {
    let file = path.as_ref().display().to_string();
    match File::open(path) {
        Ok(input) => ReadOptions::default().read_basis(input, &file, model),
        Err(error) => Err(ReadError { file, ..input::io(&error) }),
    }
}

/// Whether a file is meant as a model, by its name or else by how its content opens. It reads
/// little, so it can sift a folder that holds large files of other kinds.
pub fn is_model(path: impl AsRef<Path>) -> bool {
    let path = path.as_ref();
    if Format::from_path(path).is_some() {
        return true;
    }
    let Ok(mut file) = File::open(path) else { return false };
    match input::read_opening(&mut file) {
        Ok(text) => !detect::format(&text).is_err_and(|e| e.kind == ReadErrorKind::NotAModel),
        // An archive that is not read, such as `plan.mps.xz`, deserves its error.
        Err(_) => Format::from_path(path.with_extension("")).is_some(),
    }
}

impl ReadOptions {
    /// Reads a file. Its name plays no part, except that a file named as a model is never
    /// [`ReadErrorKind::NotAModel`]: an empty `plan.mps` is a fault to report, not a file to skip.
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<Model, ReadError> {
        let path = path.as_ref();
        let file = path.display().to_string();
        let input = match File::open(path) {
            Ok(input) => input,
            Err(error) => return Err(ReadError { file, ..input::io(&error) }),
        };
        let size = input.metadata().map_or(0, |metadata| metadata.len());
        parse(&mut &input, size, self).map_err(|error| match error.kind {
            ReadErrorKind::NotAModel if Format::from_path(path).is_some() => {
                ReadError { file, kind: ReadErrorKind::Malformed, ..error }
            }
            _ => ReadError { file, ..error },
        })
    }

    /// Reads a stream, such as standard input, to its end. Errors call it `name`.
    pub fn read(&self, mut input: impl Read, name: &str) -> Result<Model, ReadError> {
        parse(&mut input, 0, self).map_err(|error| ReadError { file: name.to_owned(), ..error })
    }

    /// As [`read_basis`], from a stream. Errors call it `name`.
    pub fn read_basis(
        &self,
        mut input: impl Read,
        name: &str,
        model: &Model,
    ) -> Result<Basis, ReadError> {
        (input::read_text(&mut input, 0, self).and_then(|(text, _)| basis::parse(&text, model)))
            .map_err(|error| ReadError { file: name.to_owned(), ..error })
    }

    /// Unpacks and decodes a stream as a model's would be, for files that go with a model, such as
    /// a solution. Every line of the text ends in LF, and none has trailing blanks.
    pub fn read_text(&self, mut input: impl Read, name: &str) -> Result<String, ReadError> {
        let mut read = || {
            let (text, room) = input::read_text(&mut input, 0, self)?;
            room.beside(text.len() as u64)?;
            let mut tidy = String::with_capacity(text.len() + 1);
            tidy.extend(text::lines(&text).flat_map(|(_, line)| [line, "\n"]));
            Ok(tidy)
        };
        read().map_err(|error| ReadError { file: name.to_owned(), ..error })
    }

    /// As [`read_text`](Self::read_text), but changes no character, and drops only a byte order
    /// mark. It is for formats whose strings may hold any blank, such as TOML and JSON.
    pub fn read_verbatim(&self, mut input: impl Read, name: &str) -> Result<String, ReadError> {
        let (mut text, _) = input::read_verbatim(&mut input, 0, self)
            .map_err(|error| ReadError { file: name.to_owned(), ..error })?;
        text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
        Ok(text)
    }
}

fn parse(input: &mut dyn Read, least_size: u64, options: &ReadOptions) -> Result<Model, ReadError> {
    let (text, room) = input::read_text(input, least_size, options)?;
    match (detect::format(&text)?, options.keep_decimals) {
        (Format::Mps, false) => mps::parse::<f64>(&text, room),
        (Format::Mps, true) => mps::parse::<Decimal>(&text, room),
        (Format::Lp, false) => cplex::parse::<f64>(&text, room),
        (Format::Lp, true) => cplex::parse::<Decimal>(&text, room),
    }
}
