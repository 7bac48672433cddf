//! The basis factorisation, its solves and its update.

// The factors are no part of the crate's interface, so their source is compiled in.
#[allow(dead_code, unused_imports)]
#[path = "../src"]
mod source {
    pub mod lu;
    pub mod marks;
    pub mod packed;
    pub mod tolerances;
    pub mod workspace;
}

use criterion::{BatchSize, BenchmarkId, Criterion, criterion_group, criterion_main};
use lpbench_numerics::sparse::{Entry, Lists};
use source::lu::{BasisMatrix, Factors, Purpose};
use source::packed::Packed;
use source::{marks, packed, tolerances, workspace};

const UPDATES: usize = 50;

/// A basis reached by pivots, as a simplex method's is, over columns with entries in nearby rows.
#[derive(Clone)]
struct Basis {
    columns: Lists<Entry>,
    basic: Vec<u32>,
    factors: Factors,
    column: Packed,
    row: Packed,
}

impl Basis {
    fn new(rows: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let mut columns = Lists::default();
        (0..rows).for_each(|row| columns.append([Entry::new(row, 1.0)]));
        for _ in 0..rows + UPDATES {
            let first = random.usize(..rows - 60);
            let chosen = random.choose_multiple(first..first + 60, 4);
            columns.append(chosen.into_iter().map(|row| Entry::new(row, random.f64() - 0.5)));
        }
        let (factors, basic) = (Factors::new(rows, UPDATES), (0..rows as u32).collect());
        let mut basis =
            Basis { columns, basic, factors, column: Packed::new(rows), row: Packed::new(rows) };
        for entering in rows..2 * rows {
            if entering % UPDATES == 0 {
                basis.factorize();
            }
            basis.pivot(entering);
        }
        basis.factorize();
        basis
    }

    fn factorize(&mut self) {
        let basis = BasisMatrix::new(&self.columns, &self.basic);
        self.factors.factorize(basis).expect("large pivots keep the basis regular");
    }

    /// An FTRAN, a BTRAN and an update.
    fn pivot(&mut self, entering: usize) {
        self.factors.ftran(Purpose::Entering, &self.columns[entering], &mut self.column);
        let pivot = self.column.iter().max_by(|a, b| a.value.abs().total_cmp(&b.value.abs()));
        let pivot = *pivot.expect("the column is not zero");
        self.factors.btran_leaving(pivot.index(), &mut self.row);
        self.factors.update(pivot.index(), pivot.value);
        self.basic[pivot.index()] = entering as u32;
    }
}

fn factors(criterion: &mut Criterion) {
    for rows in [500, 5000] {
        let mut basis = Basis::new(rows);
        criterion.bench_function(&format!("lu/factorize/{rows}"), |bencher| {
            bencher.iter(|| basis.factorize())
        });
        criterion.bench_with_input(
            BenchmarkId::new("lu/50 updates", rows),
            &basis,
            |bencher, basis| {
                let update =
                    |basis: &mut Basis| (2 * rows..2 * rows + UPDATES).for_each(|j| basis.pivot(j));
                bencher.iter_batched_ref(|| basis.clone(), update, BatchSize::LargeInput);
            },
        );
    }
}

criterion_group!(benches, factors);
criterion_main!(benches);
