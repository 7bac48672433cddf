//! Writes CPLEX LP. The model has a row and a column, and each row has one right-hand side.

use std::io::{Result, Write};

use super::number::Number;
use crate::{Model, Sense};

/// A line is broken at the first term that starts past this column.
const WIDTH: usize = 72;

pub(super) fn write(model: &Model, out: &mut dyn Write) -> Result<()> {
    let (lp, names) = (&model.lp, &model.column_names);
    if !model.name.is_empty() {
        writeln!(out, "\\ Problem name: {}", model.name)?;
    }
    writeln!(out, "{}", if lp.sense() == Sense::Maximize { "Maximize" } else { "Minimize" })?;
    // Zero costs are written too, since columns are numbered in the order of first mention.
    let costs = lp.cost().iter().copied().zip(names.iter().map(String::as_str));
    let constant = (lp.constant() != 0.0).then_some((lp.constant(), ""));
    expression(out, &model.objective_name, costs.chain(constant))?;

    writeln!(out, "\nSubject To")?;
    let by_row = lp.matrix().to_csr();
    let rows = model.row_names.iter().zip(by_row.outer_iterator()).zip(lp.row_bounds().iter());
    for ((name, row), (lower, upper)) in rows {
        let filler = (row.nnz() == 0).then_some((0.0, names[0].as_str()));
        expression(out, name, row.iter().map(|(j, &a)| (a, names[j].as_str())).chain(filler))?;
        match (lower, upper) {
            (f64::NEG_INFINITY, _) => writeln!(out, " <= {}", Number(upper))?,
            (_, f64::INFINITY) => writeln!(out, " >= {}", Number(lower))?,
            _ => writeln!(out, " = {}", Number(lower))?,
        }
    }

    if lp.column_bounds().iter().any(|bounds| bounds != (0.0, f64::INFINITY)) {
        writeln!(out, "Bounds")?;
    }
    for (name, (lower, upper)) in names.iter().zip(lp.column_bounds().iter()) {
        match (lower, upper) {
            (0.0, f64::INFINITY) => {}
            (f64::NEG_INFINITY, f64::INFINITY) => writeln!(out, " {name} free")?,
            (f64::NEG_INFINITY, _) => writeln!(out, " -inf <= {name} <= {}", Number(upper))?,
            (_, f64::INFINITY) => writeln!(out, " {name} >= {}", Number(lower))?,
            _ if lower == upper => writeln!(out, " {name} = {}", Number(lower))?,
            _ => writeln!(out, " {} <= {name} <= {}", Number(lower), Number(upper))?,
        }
    }
    writeln!(out, "End")
}

/// A term without a name is a constant.
fn expression<'a>(
    out: &mut dyn Write,
    label: &str,
    terms: impl Iterator<Item = (f64, &'a str)>,
) -> Result<()> {
    let mut line = Vec::new();
    write!(line, " {label}:")?;
    for (value, name) in terms {
        if line.len() > WIDTH {
            out.write_all(&line)?;
            line.clear();
            write!(line, "\n  ")?;
        }
        write!(line, " {}", if value < 0.0 { '-' } else { '+' })?;
        if value.abs() != 1.0 || name.is_empty() {
            write!(line, " {}", Number(value.abs()))?;
        }
        if !name.is_empty() {
            write!(line, " {name}")?;
        }
    }
    out.write_all(&line)
}
