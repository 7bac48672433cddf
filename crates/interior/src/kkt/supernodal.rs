//! faer's supernodal factorisation, with triangular solves that suit a few right-hand sides.

use std::array::from_fn;

use faer::Par;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::ldlt::factor::LdltRegularization;
use faer::sparse::linalg::SymbolicSupernodalParams;
use faer::sparse::linalg::cholesky::{simplicial, supernodal};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};

use super::Breakdown;
use super::graph::Ordering;
use super::reduced::Reduced;
use crate::sparse::Lists;
use crate::tolerances::{DROPPED_PIVOT, SMALLEST_PIVOT};

const RELAX: &[(usize, f64)] = &[(4, 0.5), (16, 0.3), (48, 0.1), (usize::MAX, 0.03)];

pub struct Supernodal {
    symbolic: supernodal::SymbolicSupernodalCholesky<u32>,
    values: Vec<f64>,
    memory: MemBuffer,
    pool: Option<rayon::ThreadPool>,
    par: Par,
    front: Vec<f64>,
}

fn pattern(lists: &Lists<u32>) -> SymbolicSparseColMatRef<'_, u32> {
    SymbolicSparseColMatRef::new_unsorted_checked(
        lists.len(),
        lists.len(),
        &lists.starts,
        None,
        &lists.items,
    )
}

impl Supernodal {
    pub fn new(
        upper: &Lists<u32>,
        _ordering: &Ordering,
        threads: usize,
    ) -> Result<Self, Breakdown> {
        let size = upper.len();
        let mut memory =
            MemBuffer::new(supernodal::factorize_supernodal_symbolic_cholesky_scratch::<u32>(size));
        let stack = MemStack::new(&mut memory);
        let (mut parents, mut counts) = (vec![0; size], vec![0; size]);
        let tree = simplicial::prefactorize_symbolic_cholesky(
            &mut parents,
            &mut counts,
            pattern(upper),
            stack,
        );
        debug_assert_eq!(counts, _ordering.counts);
        let params = SymbolicSupernodalParams { relax: Some(RELAX) };
        let symbolic = supernodal::factorize_supernodal_symbolic_cholesky(
            pattern(upper),
            tree,
            &counts,
            stack,
            params,
        )
        .map_err(|_| Breakdown::TooLarge)?;
        let pool = (threads > 1)
            .then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build().ok())
            .flatten();
        let par = if pool.is_some() { Par::rayon(threads) } else { Par::Seq };
        let memory = MemBuffer::new(supernodal::factorize_supernodal_numeric_ldlt_scratch::<
            u32,
            f64,
        >(&symbolic, par, Default::default()));
        let mut values = Vec::new();
        values.try_reserve_exact(symbolic.len_val()).map_err(|_| Breakdown::TooLarge)?;
        values.resize(symbolic.len_val(), 0.0);
        Ok(Supernodal { symbolic, values, memory, pool, par, front: Vec::new() })
    }

    pub fn factor(&mut self, matrix: &Reduced) -> Result<(), Breakdown> {
        let mut factor = || {
            supernodal::factorize_supernodal_numeric_ldlt(
                &mut self.values,
                SparseColMatRef::new(pattern(&matrix.lower), &matrix.values),
                LdltRegularization {
                    dynamic_regularization_signs: Some(&matrix.signs),
                    dynamic_regularization_delta: DROPPED_PIVOT,
                    dynamic_regularization_epsilon: SMALLEST_PIVOT,
                },
                &self.symbolic,
                self.par,
                MemStack::new(&mut self.memory),
                Default::default(),
            )
        };
        let outcome = match &self.pool {
            Some(pool) => pool.install(factor),
            None => factor(),
        };
        outcome.map(drop).map_err(|_| Breakdown::NotFinite)
    }

    pub fn solve<const N: usize>(&mut self, x: &mut [[f64; N]]) {
        self.front.resize(self.front.len().max(N * x.len()), 0.0);
        let front = self.front.as_chunks_mut::<N>().0;
        let node = |s: usize| {
            let columns = self.symbolic.supernode_begin()[s] as usize
                ..self.symbolic.supernode_end()[s] as usize;
            let starts = self.symbolic.col_ptr_for_val();
            (
                columns,
                self.symbolic.supernode(s).pattern(),
                &self.values[starts[s] as usize..starts[s + 1] as usize],
            )
        };
        for (columns, rows, values) in (0..self.symbolic.n_supernodes()).map(node) {
            let width = columns.len();
            let front = &mut front[..width + rows.len()];
            front[..width].copy_from_slice(&x[columns.clone()]);
            front[width..].fill([0.0; N]);
            for (j, column) in values.chunks_exact(front.len()).enumerate() {
                let xj = front[j];
                for (y, l) in front[j + 1..].iter_mut().zip(&column[j + 1..]) {
                    *y = from_fn(|k| y[k] - l * xj[k]);
                }
                x[columns.start + j] = xj.map(|x| x / column[j]);
            }
            for (&i, y) in rows.iter().zip(&front[width..]) {
                x[i as usize] = from_fn(|k| x[i as usize][k] + y[k]);
            }
        }
        for (columns, rows, values) in (0..self.symbolic.n_supernodes()).rev().map(node) {
            let width = columns.len();
            let front = &mut front[..width + rows.len()];
            front[width..].iter_mut().zip(rows).for_each(|(y, &i)| *y = x[i as usize]);
            for (j, column) in values.chunks_exact(front.len()).enumerate().rev() {
                let mut sum = x[columns.start + j];
                for (y, l) in front[j + 1..].iter().zip(&column[j + 1..]) {
                    sum = from_fn(|k| sum[k] - l * y[k]);
                }
                (front[j], x[columns.start + j]) = (sum, sum);
            }
        }
    }
}
