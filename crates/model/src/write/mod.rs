//! Writing models, in the part of each format that other readers agree on.

mod cplex;
mod mps;
mod names;
mod portable;

use std::fmt;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::{Format, Model};

/// Writes `model` with the default [`WriteOptions`]: see [`WriteOptions::write_path`].
pub fn write_model(model: &Model, path: impl AsRef<Path>) -> io::Result<Vec<String>> {
    WriteOptions::default().write_path(model, path)
}

/// How to write the two things on which readers disagree.
///
/// ```
/// use lpbench_model::{Format, LpBuilder, Model, ReadOptions, Sense, WriteOptions};
///
/// let mut builder = LpBuilder::new(Sense::Maximize);
/// let x = builder.column(3.0, 0.0..);
/// builder.row([(x, 2.0)], ..=5.0);
/// let model = Model::new("tiny", builder.build()?);
///
/// let mut file = Vec::new();
/// WriteOptions::default().write(&model, Format::Lp, &mut file)?;
/// assert_eq!(ReadOptions::default().read(file.as_slice(), "tiny.lp")?, model);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Writes the objective's constant as the cost of one more column, fixed at 1. On by default,
    /// since GLPK gives a constant the other sign in MPS, and refuses one in CPLEX LP.
    pub constant_as_column: bool,
    /// Writes a maximisation as the minimisation of its negative, for readers such as GLPK that
    /// refuse `OBJSENSE` in MPS. Off by default, since the optimum changes sign.
    pub always_minimize: bool,
}

impl Default for WriteOptions {
    fn default() -> Self {
        WriteOptions { constant_as_column: true, always_minimize: false }
    }
}

impl WriteOptions {
    /// Writes `model` to a stream, and returns notes on all that the file has otherwise than the
    /// model: names changed, columns added, and so on.
    pub fn write(
        &self,
        model: &Model,
        format: Format,
        output: impl Write,
    ) -> io::Result<Vec<String>> {
        let mut model = portable::portable(model, format, self)
            .map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))?;
        names::make_legal(&mut model, format);
        let mut output = BufWriter::new(output);
        match format {
            Format::Mps => mps::write(&model, &mut output)?,
            Format::Lp => cplex::write(&model, &mut output)?,
        }
        output.flush()?;
        Ok(model.warnings)
    }

    /// Writes a file whose name ends in `.mps` or `.lp`, perhaps followed by `.gz` or `.bz2`, and
    /// returns the notes of [`write`](Self::write). An old file stays until the new one is whole.
    pub fn write_path(&self, model: &Model, path: impl AsRef<Path>) -> io::Result<Vec<String>> {
        let path = path.as_ref();
        let format = Format::from_path(path).ok_or_else(|| {
            let cause = "the name must end in .mps or .lp, perhaps followed by .gz or .bz2";
            io::Error::new(io::ErrorKind::InvalidInput, cause)
        })?;
        let mut text = Vec::new();
        let notes = self.write(model, format, &mut text)?;

        let partial = path.with_extension(format!("{}.partial", std::process::id()));
        let file = File::create_new(&partial)?;
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let written = pack(&text, extension.to_str(), file).and_then(|file| file.sync_all());
        written.and_then(|()| fs::rename(&partial, path)).inspect_err(|_| {
            let _ = fs::remove_file(&partial);
        })?;
        Ok(notes)
    }
}

fn pack(text: &[u8], extension: Option<&str>, mut file: File) -> io::Result<File> {
    match extension {
        Some("gz") => {
            let mut packer = flate2::write::GzEncoder::new(file, flate2::Compression::default());
            packer.write_all(text).and_then(|()| packer.finish())
        }
        Some("bz2") => {
            let mut packer = bzip2::write::BzEncoder::new(file, bzip2::Compression::default());
            packer.write_all(text).and_then(|()| packer.finish())
        }
        _ => file.write_all(text).map(|()| file),
    }
}

/// Displays with the fewest digits that read back as the same value.
struct Number(f64);

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.abs() {
            0.0 => formatter.write_str("0"),
            f64::INFINITY => write!(formatter, "{:e}", 1e30_f64.copysign(self.0)),
            1e-4..1e12 => write!(formatter, "{}", self.0),
            _ => write!(formatter, "{:e}", self.0),
        }
    }
}
