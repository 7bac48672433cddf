//! Building an LP in code.

use crate::{InvalidLp, Matrix};

/// A matrix entry: row, column and value.
pub(crate) type Entry = (u32, u32, f64);

/// The matrix of `entries`, which must lie within the shape. Repeated entries add up.
pub(crate) fn assemble(
    rows: usize,
    columns: usize,
    entries: &[Entry],
) -> Result<Matrix, InvalidLp> {
    if rows.max(columns).max(entries.len()) >= u32::MAX as usize {
        return Err(InvalidLp::Structure("it is too large for 32-bit indices".to_owned()));
    }
    let mut next = vec![0; columns + 1];
    for &(_, j, _) in entries {
        next[j as usize + 1] += 1;
    }
    for j in 0..columns {
        next[j + 1] += next[j];
    }
    let mut by_column = vec![(0, 0.0); entries.len()];
    for &(i, j, value) in entries {
        by_column[next[j as usize]] = (i, value);
        next[j as usize] += 1;
    }

    let mut starts = vec![0];
    let mut indices = Vec::with_capacity(entries.len());
    let mut values = Vec::with_capacity(entries.len());
    let mut start = 0;
    for &end in &next[..columns] {
        let column = &mut by_column[start..end];
        column.sort_by_key(|&(i, _)| i);
        for repeats in column.chunk_by(|a, b| a.0 == b.0) {
            indices.push(repeats[0].0);
            values.push(repeats.iter().map(|&(_, value)| value).sum());
        }
        starts.push(indices.len() as u32);
        start = end;
    }
    Ok(Matrix::new_csc((rows, columns), starts, indices, values))
}
