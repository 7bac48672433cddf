//! Writing models, in the part of each format that other readers agree on.

mod basis;
mod cplex;
mod mps;
mod names;
mod number;
mod options;
mod portable;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

pub use basis::write_basis;
pub use options::WriteOptions;

use crate::{Format, InvalidLp, Model};

/// Writes `model` with the default [`WriteOptions`]: see [`WriteOptions::write_path`].
///
/// The file keeps to what both HiGHS and GLPK read. MPS is written free, and integrality is not
/// written. Numbers have the fewest digits that read back exactly. Only the far end of an MPS range
/// can lose its last bit, since it is written as a difference.
///
/// | In the model | In the file |
/// |---|---|
/// | An objective constant | The cost of a column `~constant`, fixed at 1. With `constant_as_column` off, it is a true constant, which GLPK negates in MPS and refuses in LP. |
/// | A maximisation, in MPS | `OBJSENSE`, **which GLPK refuses**. Write LP instead, or set `always_minimize`, which negates the objective and so the optimum. |
/// | A ranged or free row, in LP | An equation with an added column, such as `~r7`, that carries the bounds. Likewise, in both formats, a row whose bounds cross. |
/// | A free row, in MPS | An `N` row, which readers drop. |
/// | No columns; or no rows, in LP | An empty one, `~none`. |
/// | A name that some reader would refuse or misread | `_` for each such character, or before a keyword; `~` and a number after a repeated name. |
pub fn write_model(model: &Model, path: impl AsRef<Path>) -> io::Result<Vec<String>> {
    WriteOptions::default().write_path(model, path)
}

impl WriteOptions {
    /// The model as [`write`](Self::write) puts it in a file, with the notes as its warnings. Added
    /// rows and columns come last.
    pub fn restate(&self, model: &Model, format: Format) -> Result<Model, InvalidLp> {
        let mut model = portable::portable(model, format, self)?;
        names::make_legal(&mut model, format);
        Ok(model)
    }

    /// Writes `model` to a stream, and returns notes on all that the file has otherwise than the
    /// model: names changed, columns added, and so on.
    pub fn write(
        &self,
        model: &Model,
        format: Format,
        output: impl Write,
    ) -> io::Result<Vec<String>> {
        let model = (self.restate(model, format))
            .map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))?;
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
