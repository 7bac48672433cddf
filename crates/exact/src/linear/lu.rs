//! The factors `LDU` of a matrix modulo a prime, with rows and columns in pivot order.

use super::field::Field;
use super::markowitz::{Entry, Pivot};

pub struct Lu {
    pub field: Field,
    lower: Triangle,
    inverse_diagonal: Vec<u64>,
    upper: Triangle,
}

impl Lu {
    /// The factors of a matrix of full rank, and those of its transpose.
    pub fn with_transpose(pivots: &[Pivot], field: Field) -> (Lu, Lu) {
        let (mut row_places, mut column_places) = (vec![0; pivots.len()], vec![0; pivots.len()]);
        for (k, pivot) in (0..).zip(pivots) {
            (row_places[pivot.row as usize], column_places[pivot.column as usize]) = (k, k);
        }
        let upper = Triangle::new(pivots.iter().map(|pivot| &pivot.upper), &column_places);
        let lower_transposed = Triangle::new(pivots.iter().map(|pivot| &pivot.lower), &row_places);
        let factors = |lower, upper| {
            let inverse_diagonal = pivots.iter().map(|pivot| pivot.inverse).collect();
            Lu { field, lower, inverse_diagonal, upper }
        };
        let (lower, upper_transposed) = (lower_transposed.transpose(), upper.transpose());
        (factors(lower, upper), factors(upper_transposed, lower_transposed))
    }

    pub fn entries(&self) -> usize {
        self.lower.values.len() + self.upper.values.len()
    }

    /// Turns a right-hand side into the solution.
    pub fn solve(&self, x: &mut [u64]) {
        (0..x.len()).for_each(|k| self.lower.substitute(k, x, self.field));
        for k in (0..x.len()).rev() {
            x[k] = self.field.multiply(x[k], self.inverse_diagonal[k]);
            self.upper.substitute(k, x, self.field);
        }
    }
}

/// A unit triangular matrix by row, negated and without its diagonal.
struct Triangle {
    starts: Vec<usize>,
    indices: Vec<u32>,
    values: Vec<u64>,
}

impl Triangle {
    fn new<'a>(rows: impl Iterator<Item = &'a Vec<Entry>>, places: &[u32]) -> Self {
        let mut triangle = Triangle { starts: vec![0], indices: Vec::new(), values: Vec::new() };
        for row in rows {
            triangle.indices.extend(row.iter().map(|&(j, _)| places[j as usize]));
            triangle.values.extend(row.iter().map(|&(_, value)| value));
            triangle.starts.push(triangle.values.len());
        }
        triangle
    }

    fn transpose(&self) -> Self {
        let mut starts = vec![0; self.starts.len()];
        self.indices.iter().for_each(|&j| starts[j as usize + 1] += 1);
        (1..starts.len()).for_each(|j| starts[j] += starts[j - 1]);
        let mut next = starts.clone();
        let (mut indices, mut values) = (vec![0; self.values.len()], vec![0; self.values.len()]);
        for (i, ends) in (0..).zip(self.starts.windows(2)) {
            for entry in ends[0]..ends[1] {
                let place = &mut next[self.indices[entry] as usize];
                (indices[*place], values[*place]) = (i, self.values[entry]);
                *place += 1;
            }
        }
        Triangle { starts, indices, values }
    }

    #[inline]
    fn substitute(&self, k: usize, x: &mut [u64], field: Field) {
        let row = self.starts[k]..self.starts[k + 1];
        x[k] = field.dot(x[k], &self.indices[row.clone()], &self.values[row], x);
    }
}
