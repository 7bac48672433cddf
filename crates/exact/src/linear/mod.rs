//! Exact solutions of sparse square systems with integer coefficients.

mod dixon;
mod expansion;
mod field;
mod lu;
mod markowitz;
mod reconstruct;
mod singletons;
mod system;

pub use field::Field;
use lu::Lu;
pub use singletons::Line;
use singletons::{Peeled, Position};
use system::{Order, System};

use crate::budget::{Meter, Result};

/// A matrix that is not singular, ready for solves with it and with its transpose.
pub struct Factors<'a> {
    pub direct: System<'a>,
    pub transposed: System<'a>,
}

/// The matrix is singular modulo the prime. Without these rows and columns it is not.
#[derive(Debug)]
pub struct Singular {
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
}

pub fn factorise<'a>(
    columns: Vec<Line<'a>>,
    field: Field,
    meter: &Meter,
) -> Result<Result<Factors<'a>, Singular>> {
    let mut rows = vec![Line::new(); columns.len()];
    for (j, column) in (0..).zip(&columns) {
        column.iter().for_each(|&(i, value)| rows[i as usize].push((j, value)));
    }
    let peeled = singletons::peel(&rows, &columns);
    let (residues, size) = (nucleus_residues(&rows, &peeled, field), peeled.rows.len());
    let pivots = markowitz::eliminate(residues, size, field, meter)?;
    if pivots.len() < size {
        return Ok(Err(Singular {
            rows: without(&peeled.rows, pivots.iter().map(|pivot| pivot.row)),
            columns: without(&peeled.columns, pivots.iter().map(|pivot| pivot.column)),
        }));
    }

    let nucleus =
        pivots.iter().map(|p| (peeled.rows[p.row as usize], peeled.columns[p.column as usize]));
    let swap = |(i, j): Position| (j, i);
    let backwards = |singletons: &[Position]| singletons.iter().copied().rev().map(swap).collect();
    let direct = Order {
        before: peeled.row_singletons.clone(),
        nucleus: nucleus.clone().collect(),
        after: backwards(&peeled.column_singletons),
    };
    let transposed = Order {
        before: peeled.column_singletons.clone(),
        nucleus: nucleus.map(swap).collect(),
        after: backwards(&peeled.row_singletons),
    };
    let (lu, transposed_lu) = Lu::with_transpose(&pivots, field);
    Ok(Ok(Factors {
        direct: System::new(rows, direct, lu),
        transposed: System::new(columns, transposed, transposed_lu),
    }))
}

fn nucleus_residues(rows: &[Line<'_>], peeled: &Peeled, field: Field) -> Vec<Vec<(u32, u64)>> {
    let mut places = vec![None; rows.len()];
    (0..).zip(&peeled.columns).for_each(|(k, &j)| places[j as usize] = Some(k));
    let residues = |&i: &u32| {
        let entries = rows[i as usize].iter();
        let entries = entries.filter_map(|&(j, a)| Some((places[j as usize]?, field.residue(a))));
        entries.filter(|&(_, residue)| residue != 0).collect()
    };
    peeled.rows.iter().map(residues).collect()
}

fn without(lines: &[u32], places: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut lines: Vec<Option<u32>> = lines.iter().copied().map(Some).collect();
    places.for_each(|place| lines[place as usize] = None);
    lines.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests;
