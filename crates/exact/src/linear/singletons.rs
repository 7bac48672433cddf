//! Peels the triangular parts off a square matrix, which in a basis are most of it.

use dashu_int::IBig;

/// The nonzeros of a row or column.
pub type Line<'a> = Vec<(u32, &'a IBig)>;

/// A row and a column.
pub type Position = (u32, u32);

pub struct Peeled {
    /// Each has the only entry of its row, apart from the columns of those before it.
    pub row_singletons: Vec<Position>,
    /// The same for columns, as positions in the transpose.
    pub column_singletons: Vec<Position>,
    /// What is left, the nucleus.
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
}

pub fn peel(rows: &[Line<'_>], columns: &[Line<'_>]) -> Peeled {
    let (mut has_row, mut has_column) = (vec![true; rows.len()], vec![true; rows.len()]);
    let row_singletons = singletons(rows, columns, &mut has_row, &mut has_column);
    let column_singletons = singletons(columns, rows, &mut has_column, &mut has_row);
    let left = |has: Vec<bool>| (0..).zip(has).filter(|&(_, has)| has).map(|(k, _)| k).collect();
    Peeled { row_singletons, column_singletons, rows: left(has_row), columns: left(has_column) }
}

/// Removes rows with one entry, each with that entry's column, until there are none.
fn singletons(
    rows: &[Line<'_>],
    columns: &[Line<'_>],
    has_row: &mut [bool],
    has_column: &mut [bool],
) -> Vec<Position> {
    let count = |row: &Line<'_>| row.iter().filter(|&&(j, _)| has_column[j as usize]).count();
    let mut counts: Vec<usize> = rows.iter().map(count).collect();
    let mut ready: Vec<usize> = (0..rows.len()).filter(|&i| has_row[i] && counts[i] == 1).collect();
    let mut found = Vec::new();
    while let Some(i) = ready.pop() {
        let Some(&(j, _)) = rows[i].iter().find(|&&(j, _)| has_column[j as usize]) else {
            continue;
        };
        (has_row[i], has_column[j as usize]) = (false, false);
        found.push((i as u32, j));
        for other in columns[j as usize].iter().map(|&(other, _)| other as usize) {
            counts[other] -= 1;
            if has_row[other] && counts[other] == 1 {
                ready.push(other);
            }
        }
    }
    found
}
