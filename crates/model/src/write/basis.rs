//! The writer of MPS basis files.

use std::borrow::Cow;
use std::io::{self, Write};

use foldhash::HashSet;

use super::number::Number;
use crate::read::NO_ROW;
use crate::{Basis, BasisStatus, Model};

/// Writes a basis of `model` in the MPS basis format, which [`read_basis`](crate::read_basis)
/// describes.
///
/// Each line ends in its column's entry of `x`, unless `x` is empty. CLP's presolve loses much of a
/// basis that comes without these values.
///
/// Two more things are as CLP needs them. A name loses its spaces, unless two names would then be
/// alike. A `UL` line has `_dummy_` for a row, since CLP skips a line with one name.
///
/// It fails if a size is wrong, or if not as many variables are basic as there are rows.
///
/// ```
/// use lpbench_model::{Basis, BasisStatus::*, ReadOptions, write_basis};
///
/// let text = "max\n 3 mug + 5 bowl\nst\n clay: mug + 2 bowl <= 14\nbounds\n mug <= 4\nend";
/// let model = ReadOptions::default().read(text.as_bytes(), "pottery")?;
/// let basis = Basis { columns: vec![Upper, Basic], rows: vec![Upper] };
///
/// let mut file = Vec::new();
/// write_basis(&model, &basis, &[], &mut file)?;
/// assert_eq!(file, b"NAME          BASIS\n UL mug       _dummy_\n XU bowl      clay\nENDATA\n");
/// assert_eq!(ReadOptions::default().read_basis(&file[..], "file", &model)?, basis);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_basis(model: &Model, basis: &Basis, x: &[f64], mut out: impl Write) -> io::Result<()> {
    let (rows, columns) = (model.lp.rows(), model.lp.columns());
    if (basis.rows.len(), basis.columns.len(), basis.basic_count()) != (rows, columns, rows)
        || ![0, columns].contains(&x.len())
    {
        let cause = format!("it is no basis of an LP with {rows} rows and {columns} columns");
        return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
    }
    // CLP takes the first word for the name, and looks for flags in the rest.
    let name = model.name.split_whitespace().next().unwrap_or("BASIS");
    writeln!(out, "NAME          {name}{}", if x.is_empty() { "" } else { "  VALUES" })?;

    let rows = spellings(&model.row_names).zip(&basis.rows);
    let mut tight_rows = rows.filter(|(_, status)| **status != BasisStatus::Basic);
    for (j, column) in spellings(&model.column_names).enumerate() {
        let (code, row) = match basis.columns[j] {
            BasisStatus::Basic => match tight_rows.next().expect("the basis was counted") {
                (row, BasisStatus::Upper) => ("XU", row),
                (row, _) => ("XL", row),
            },
            BasisStatus::Upper => ("UL", NO_ROW.into()),
            BasisStatus::Lower | BasisStatus::Zero => continue,
        };
        match x.get(j) {
            Some(&value) => writeln!(out, " {code} {column:8}  {row:8}  {}", Number(value))?,
            None => writeln!(out, " {code} {column:8}  {row}")?,
        }
    }
    writeln!(out, "ENDATA")
}

fn spellings(names: &[String]) -> impl Iterator<Item = Cow<'_, str>> {
    let mut seen = HashSet::default();
    let drops_spaces = names.iter().any(|name| name.contains(' '))
        && names.iter().all(|name| seen.insert(name.replace(' ', "")));
    names
        .iter()
        .map(move |name| if drops_spaces { name.replace(' ', "").into() } else { name.into() })
}
