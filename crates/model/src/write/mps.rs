//! Writes free MPS, laid out so that it is also fixed MPS if the names and numbers are short.

use std::io::{Result, Write};

use super::number::Number;
use crate::{Model, Sense};

const INFINITY: f64 = f64::INFINITY;

pub(super) fn write(model: &Model, out: &mut dyn Write) -> Result<()> {
    let (lp, objective) = (&model.lp, &model.objective_name);
    let rows: Vec<_> = model.row_names.iter().zip(lp.row_bounds().iter().map(Row::new)).collect();

    writeln!(out, "{}", format!("NAME          {}", model.name).trim_end())?;
    if lp.sense() == Sense::Maximize {
        writeln!(out, "OBJSENSE\n    MAX")?;
    }
    writeln!(out, "ROWS\n N  {objective}")?;
    for (name, row) in &rows {
        writeln!(out, " {}  {name}", row.code)?;
    }

    writeln!(out, "COLUMNS")?;
    for (j, name) in model.column_names.iter().enumerate() {
        let (indices, values) = lp.column(j);
        if lp.cost()[j] != 0.0 || indices.is_empty() {
            record(out, "", name, objective, lp.cost()[j])?;
        }
        for (&i, &value) in indices.iter().zip(values) {
            record(out, "", name, &model.row_names[i as usize], value)?;
        }
    }

    writeln!(out, "RHS")?;
    if lp.constant() != 0.0 {
        record(out, "", "~RHS", objective, -lp.constant())?;
    }
    for (name, row) in rows.iter().filter(|(_, row)| row.rhs != 0.0) {
        record(out, "", "~RHS", name, row.rhs)?;
    }
    if rows.iter().any(|(_, row)| row.range != 0.0) {
        writeln!(out, "RANGES")?;
    }
    for (name, row) in rows.iter().filter(|(_, row)| row.range != 0.0) {
        record(out, "", "~RANGES", name, row.range)?;
    }

    if lp.column_bounds().iter().any(|bounds| bounds != (0.0, INFINITY)) {
        writeln!(out, "BOUNDS")?;
    }
    for (name, bounds) in model.column_names.iter().zip(lp.column_bounds().iter()) {
        write_bounds(out, name, bounds)?;
    }
    writeln!(out, "ENDATA")
}

fn write_bounds(out: &mut dyn Write, name: &str, (lower, upper): (f64, f64)) -> Result<()> {
    if (lower, upper) == (-INFINITY, INFINITY) {
        return writeln!(out, " FR ~BOUNDS   {name}");
    }
    if lower == upper {
        return record(out, "FX", "~BOUNDS", name, lower);
    }
    if lower == -INFINITY {
        writeln!(out, " MI ~BOUNDS   {name}")?;
    } else if lower != 0.0 || upper < 0.0 {
        record(out, "LO", "~BOUNDS", name, lower)?;
    }
    if upper != INFINITY {
        record(out, "UP", "~BOUNDS", name, upper)?;
    }
    Ok(())
}

fn record(out: &mut dyn Write, code: &str, first: &str, second: &str, value: f64) -> Result<()> {
    writeln!(out, " {code:2} {first:8}  {second:8}  {}", Number(value))
}

struct Row {
    code: char,
    rhs: f64,
    range: f64,
}

impl Row {
    fn new((lower, upper): (f64, f64)) -> Self {
        let range = if lower.is_finite() && upper.is_finite() { upper - lower } else { 0.0 };
        // The bound nearer to zero is written exactly, so that the other loses at most a last bit.
        let (code, rhs) = match (lower, upper) {
            (f64::NEG_INFINITY, f64::INFINITY) => ('N', 0.0),
            _ if lower == upper => ('E', lower),
            _ if lower.abs() <= upper.abs() => ('G', lower),
            _ => ('L', upper),
        };
        Row { code, rhs, range }
    }
}
