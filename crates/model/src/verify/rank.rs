//! The rank of a sparse matrix of doubles, by elimination modulo a prime.
//!
//! A double is an integer times a power of two, so it has an exact residue. A matrix of full rank
//! modulo the prime has full rank. The converse fails only if the prime divides the determinant.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// 2⁶⁴ less the gap. A Mersenne prime would not do: modulo one, many powers of two are equal.
const PRIME: u64 = GAP.wrapping_neg();
const GAP: u64 = 59;

/// The nonzeros of a column, by rising row.
type Column = Vec<(usize, u64)>;

/// The rank of the `columns`, each of which lists its entries by rising row.
pub(super) fn rank(
    rows: usize,
    columns: impl Iterator<Item = impl Iterator<Item = (usize, f64)>>,
) -> usize {
    let residues = columns.map(|column| column.map(|(i, value)| (i, residue(value))).collect());
    let mut matrix = Elimination::new(rows, residues.collect());
    std::iter::from_fn(|| matrix.sparsest_pivot().map(|pivot| matrix.eliminate(pivot))).count()
}

struct Elimination {
    /// A column is emptied once it has had its pivot.
    columns: Vec<Column>,
    /// The columns that have an entry in each row, among some that once had.
    rows: Vec<Vec<usize>>,
    row_counts: Vec<usize>,
    /// Columns by their length, and rows of one entry. Both may be out of date.
    shortest_first: BinaryHeap<Reverse<(usize, usize)>>,
    singleton_rows: Vec<usize>,
}

impl Elimination {
    fn new(row_count: usize, columns: Vec<Column>) -> Self {
        let mut rows = vec![Vec::new(); row_count];
        for (j, column) in columns.iter().enumerate() {
            column.iter().for_each(|&(i, _)| rows[i].push(j));
        }
        Elimination {
            row_counts: rows.iter().map(Vec::len).collect(),
            shortest_first: (0..columns.len()).map(|j| Reverse((columns[j].len(), j))).collect(),
            singleton_rows: (0..row_count).filter(|&i| rows[i].len() == 1).collect(),
            columns,
            rows,
        }
    }

    /// A row's only entry, or else the shortest column's entry in its shortest row.
    fn sparsest_pivot(&mut self) -> Option<(usize, usize)> {
        while let Some(i) = self.singleton_rows.pop() {
            if let Some(&j) = self.rows[i].iter().find(|&&j| entry(&self.columns[j], i) != 0) {
                return Some((i, j));
            }
        }
        loop {
            let Reverse((length, j)) = self.shortest_first.pop()?;
            if length > 0 && length == self.columns[j].len() {
                let rows = self.columns[j].iter().map(|&(i, _)| i);
                return rows.min_by_key(|&i| self.row_counts[i]).map(|i| (i, j));
            }
        }
    }

    fn eliminate(&mut self, (row, column): (usize, usize)) {
        let source = std::mem::take(&mut self.columns[column]);
        let mut factor = None;
        for j in std::mem::take(&mut self.rows[row]) {
            let value = entry(&self.columns[j], row);
            if value != 0 {
                let factor = *factor.get_or_insert_with(|| PRIME - inverse(entry(&source, row)));
                self.add_multiple(j, multiply_add(factor, value, 0), &source);
            }
        }
        source.iter().for_each(|&(i, _)| self.note_loss(i));
    }

    fn add_multiple(&mut self, j: usize, factor: u64, source: &Column) {
        let mut target = std::mem::take(&mut self.columns[j]).into_iter().peekable();
        let mut sum = Column::with_capacity(target.len() + source.len());
        for &(i, value) in source {
            sum.extend(std::iter::from_fn(|| target.next_if(|&(k, _)| k < i)));
            let present = target.next_if(|&(k, _)| k == i);
            if present.is_none() {
                self.rows[i].push(j);
                self.row_counts[i] += 1;
            }
            match multiply_add(factor, value, present.map_or(0, |(_, value)| value)) {
                0 => self.note_loss(i),
                value => sum.push((i, value)),
            }
        }
        sum.extend(target);
        self.shortest_first.push(Reverse((sum.len(), j)));
        self.columns[j] = sum;
    }

    fn note_loss(&mut self, row: usize) {
        self.row_counts[row] -= 1;
        if self.row_counts[row] == 1 {
            self.singleton_rows.push(row);
        }
    }
}

fn entry(column: &Column, row: usize) -> u64 {
    column.binary_search_by_key(&row, |&(i, _)| i).map_or(0, |k| column[k].1)
}

fn multiply_add(a: u64, b: u64, c: u64) -> u64 {
    // 2⁶⁴ is the gap modulo the prime, so two folds of the high word spare a long division.
    let fold = |wide: u128| (wide >> 64) * u128::from(GAP) + u128::from(wide as u64);
    let folded = fold(fold(u128::from(a) * u128::from(b) + u128::from(c)));
    folded.checked_sub(PRIME.into()).unwrap_or(folded) as u64
}

/// By Fermat's little theorem.
fn inverse(value: u64) -> u64 {
    (0..u64::BITS).rev().fold(1, |power, bit| {
        let square = multiply_add(power, power, 0);
        if (PRIME - 2) >> bit & 1 == 1 { multiply_add(square, value, 0) } else { square }
    })
}

/// The residue of `value` times 2¹⁰⁷⁵, which is an integer. A common factor leaves the rank alone.
fn residue(value: f64) -> u64 {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    let bits = value.abs().to_bits();
    let (exponent, fraction) = (bits >> FRACTION_BITS, bits & ((1 << FRACTION_BITS) - 1));
    let mantissa = fraction | u64::from(exponent > 0) << FRACTION_BITS;
    let exponent = exponent.max(1);
    let shifted = |residue: u64, shift: u64| multiply_add(residue, 1 << shift, 0);
    let size = (0..exponent / 63).fold(shifted(mantissa, exponent % 63), |r, _| shifted(r, 63));
    if value < 0.0 { PRIME - size } else { size }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rank_of(columns: &[Vec<f64>]) -> usize {
        let nonzeros =
            columns.iter().map(|column| column.iter().copied().enumerate().filter(|e| e.1 != 0.0));
        rank(columns[0].len(), nonzeros)
    }

    #[test]
    fn the_arithmetic_agrees_with_long_division() {
        let values = [1, 2, GAP, 1 << 32, 1 << 63, PRIME / 3, PRIME - 2, PRIME - 1];
        for (a, b) in values.iter().flat_map(|&a| values.map(|b| (a, b))) {
            let wide = u128::from(a) * u128::from(b) + u128::from(b);
            assert_eq!(u128::from(multiply_add(a, b, b)), wide % u128::from(PRIME));
            assert_eq!(multiply_add(a, inverse(a), 0), 1);
        }
    }

    #[test]
    fn the_last_bit_decides() {
        assert_eq!(rank_of(&[vec![0.1, -0.3], vec![0.4, -1.2]]), 1);
        assert_eq!(rank_of(&[vec![0.1, -0.3], vec![0.4, (-1.2_f64).next_up()]]), 2);
        assert_eq!(rank_of(&[vec![f64::MIN_POSITIVE / 2.0, f64::MIN_POSITIVE], vec![1.0, 2.0]]), 1);
    }

    #[test]
    fn sums_of_independent_columns_add_nothing() {
        let mut random = fastrand::Rng::with_seed(1);
        for independent in 1..30 {
            // Each of these is the first to reach its row.
            let mut value = |i: usize, j: usize| match i {
                _ if i == j => 3.0,
                _ if i < j || i >= independent => f64::from(random.i8(-5..6) / 4),
                _ => 0.0,
            };
            let mut columns: Vec<Vec<f64>> =
                (0..independent).map(|j| (0..30).map(|i| value(i, j)).collect()).collect();
            while columns.len() < 30 {
                let [a, b] = [(); 2].map(|()| &columns[random.usize(..columns.len())]);
                columns.push(a.iter().zip(b).map(|(a, b)| a - 2.0 * b).collect());
            }
            random.shuffle(&mut columns);
            assert_eq!(rank_of(&columns), independent);
        }
    }
}
