//! The same LP with its rows and columns in another order, which sends a solver down another path.

use anyhow::Result;
use lpbench_model::{Bounds, Lp, Matrix};

use crate::process::Guard;
use crate::protocol::model_file;
use crate::stage::Staged;

impl Staged {
    /// Calls `with` on a permuted copy of the model, which lasts only as long as the call.
    pub fn with_permuted<T>(
        &self,
        seed: u64,
        guard: &Guard,
        with: impl FnOnce(&Staged) -> Result<T>,
    ) -> Result<T> {
        let lp = permuted(&model_file::read(&self.path)?, seed)?;
        let copy = Staged::new(&lp, self.instance.clone(), guard)?;
        let outcome = with(&copy);
        let _ = std::fs::remove_file(&copy.path);
        outcome
    }
}

fn permuted(lp: &Lp, seed: u64) -> Result<Lp> {
    let mut random = fastrand::Rng::with_seed(seed);
    let [rows, columns] = [lp.rows(), lp.columns()].map(|count| {
        let mut order: Vec<usize> = (0..count).collect();
        random.shuffle(&mut order);
        order
    });
    let mut new_row = vec![0; rows.len()];
    for (new, &old) in rows.iter().enumerate() {
        new_row[old] = new as u32;
    }

    let (mut starts, mut entries) = (vec![0], Vec::with_capacity(lp.nonzeros()));
    for &j in &columns {
        let (indices, values) = lp.column(j);
        let start = entries.len();
        entries.extend(indices.iter().zip(values).map(|(&i, &value)| (new_row[i as usize], value)));
        entries[start..].sort_by_key(|&(i, _)| i);
        starts.push(entries.len() as u32);
    }
    let (indices, values) = entries.into_iter().unzip();
    let matrix = Matrix::new_csc((rows.len(), columns.len()), starts, indices, values);
    let reordered = |bounds: &Bounds, order: &[usize]| -> Bounds {
        order.iter().map(|&old| (bounds.lower[old], bounds.upper[old])).collect()
    };
    let cost = columns.iter().map(|&j| lp.cost()[j]).collect();
    let (rows, columns) =
        (reordered(lp.row_bounds(), &rows), reordered(lp.column_bounds(), &columns));
    Ok(Lp::new(lp.sense(), lp.constant(), cost, matrix, rows, columns)?)
}

#[cfg(test)]
mod tests {
    use lpbench_model::{Recorder, verify};
    use lpbench_suites::generated::Family;

    use super::*;

    #[test]
    fn a_permuted_lp_is_another_with_the_same_optimum() {
        let generated = Family::Dense.generate(20, 0);
        let lp = permuted(&generated.lp, 1).unwrap();
        assert_eq!(lp, permuted(&generated.lp, 1).unwrap());
        assert_ne!(lp, permuted(&generated.lp, 2).unwrap());
        assert_ne!(lp.cost(), generated.lp.cost());
        assert_ne!(lp.row_bounds(), generated.lp.row_bounds());
        let solution = lpbench_simplex::solve(&lp, &Default::default(), &mut Recorder::start());
        assert!(verify(&lp, &solution, Some(generated.optimum)).verified);
    }
}
