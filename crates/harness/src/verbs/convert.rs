//! `lpbench convert`: a model in the other format, or in the part of its own that all readers share.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use lpbench_console::terminal;
use lpbench_model::{Format, Sense, WriteOptions};

use crate::arguments::OnlyReadLimits;
use crate::{output, publish};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lpbench convert model.lp model.mps.gz
  lpbench convert model.mps - --format lp | less
  lpbench convert profit.lp for-glpk.mps --minimize")]
pub struct Arguments {
    /// An MPS or LP file, or - for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// A name that ends in .mps or .lp, perhaps before .gz or .bz2; or any name, or -, with --format
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// The format to write, where OUT's name does not say
    #[arg(long, ignore_case = true)]
    format: Option<FormatName>,
    /// Write a maximisation as the minimisation of its negative, as GLPK needs in MPS
    #[arg(long, alias = "minimise")]
    minimize: bool,
    /// Write the objective's constant as such, which GLPK misreads, and not as a fixed column
    #[arg(long)]
    keep_constant: bool,
    #[command(flatten)]
    limits: OnlyReadLimits,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FormatName {
    Mps,
    Lp,
}

pub fn main(arguments: Arguments) -> Result<()> {
    let Arguments { input, output: path, format, minimize, keep_constant, limits } = arguments;
    let named = Format::from_path(&path);
    let asked = format.map(|name| match name {
        FormatName::Mps => Format::Mps,
        FormatName::Lp => Format::Lp,
    });
    let format = asked.or(named).with_context(|| {
        format!("`{}` does not end in .mps or .lp, so give --format mps or lp", path.display())
    })?;
    ensure!(named.is_none_or(|named| named == format), "--format contradicts `{}`", path.display());
    output::check(&path, &input)?;

    publish::blame_lack_of_memory_on(&input);
    let (model, _) = limits.get().read_and_warn(&input)?;
    let mut options = WriteOptions::default();
    options.always_minimize = minimize;
    options.constant_as_column = !keep_constant;
    let mut notes = if named.is_some() {
        options.write_path(&model, &path).with_context(|| terminal::cannot_write(&path))?
    } else {
        let mut text = Vec::new();
        let notes = options.write(&model, format, &mut text)?;
        output::write(&path, &String::from_utf8(text)?)?;
        notes
    };

    if model.lp.sense() == Sense::Maximize && format == Format::Mps && !minimize {
        notes.push("--minimize writes MPS for GLPK, with the optimum's sign changed".to_owned());
    }
    if model.lp.constant() != 0.0 && keep_constant {
        notes.push("GLPK negates the objective's constant in MPS, and refuses it in LP".to_owned());
    }
    notes.iter().for_each(|note| terminal::tell("note", note));
    Ok(())
}
