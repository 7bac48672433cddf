//! Seeded permutations of an LP.

use crate::{Bounds, Lp, Matrix};

impl Lp {
    /// The same LP with its rows and columns in another order, which sends a solver down another path.
    pub fn permuted(&self, seed: u64) -> Lp {
        let mut random = fastrand::Rng::with_seed(seed);
        let [rows, columns] = [self.rows(), self.columns()].map(|count| {
            let mut order: Vec<usize> = (0..count).collect();
            random.shuffle(&mut order);
            order
        });
        let mut new_row = vec![0; rows.len()];
        for (new, &old) in rows.iter().enumerate() {
            new_row[old] = new as u32;
        }

        let (mut starts, mut entries) = (vec![0], Vec::with_capacity(self.nonzeros()));
        for &j in &columns {
            let (indices, values) = self.column(j);
            let start = entries.len();
            entries.extend(
                indices.iter().zip(values).map(|(&i, &value)| (new_row[i as usize], value)),
            );
            entries[start..].sort_by_key(|&(i, _)| i);
            starts.push(entries.len() as u32);
        }
        let (indices, values) = entries.into_iter().unzip();
        let matrix = Matrix::new_csc((rows.len(), columns.len()), starts, indices, values);
        let reordered = |bounds: &Bounds, order: &[usize]| -> Bounds {
            order.iter().map(|&old| (bounds.lower[old], bounds.upper[old])).collect()
        };
        let cost = columns.iter().map(|&j| self.cost()[j]).collect();
        let (rows, columns) =
            (reordered(self.row_bounds(), &rows), reordered(self.column_bounds(), &columns));
        Lp::new(self.sense(), self.constant(), cost, matrix, rows, columns)
            .expect("order changes nothing that is checked")
    }
}
