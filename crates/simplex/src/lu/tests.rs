//! The factors against dense Gaussian elimination.

use fastrand::Rng;

use super::*;

/// Solves `matrix x = rhs` by partial pivoting. `None` if the matrix is close to singular.
fn dense_solve(mut matrix: Vec<Vec<f64>>, rhs: &[f64]) -> Option<Vec<f64>> {
    let size = rhs.len();
    matrix.iter_mut().zip(rhs).for_each(|(row, &value)| row.push(value));
    for k in 0..size {
        let best = (k..size).max_by(|&a, &b| matrix[a][k].abs().total_cmp(&matrix[b][k].abs()))?;
        matrix.swap(k, best);
        let pivot_row = matrix[k].clone();
        if pivot_row[k].abs() < 1e-9 {
            return None;
        }
        for (_, row) in matrix.iter_mut().enumerate().filter(|(i, row)| *i != k && row[k] != 0.0) {
            let factor = row[k] / pivot_row[k];
            row.iter_mut().zip(&pivot_row).for_each(|(value, above)| *value -= factor * above);
        }
    }
    Some(matrix.iter().enumerate().map(|(k, row)| row[size] / row[k]).collect())
}

fn scattered(entries: &[Entry], size: usize) -> Vec<f64> {
    let mut dense = vec![0.0; size];
    lpbench_numerics::sparse::add_multiple(&mut dense, 1.0, entries);
    dense
}

fn random_column(random: &mut Rng, size: usize, most: usize) -> Vec<Entry> {
    let count = random.usize(1..=most.min(size));
    let rows = random.choose_multiple(0..size, count);
    rows.into_iter()
        .map(|row| Entry::new(row, (0.5 + random.f64()) * [-1.0, 1.0][random.usize(..2)]))
        .collect()
}

/// Unit columns for all rows, and then random ones.
fn random_columns(random: &mut Rng, size: usize, most: usize) -> Lists<Entry> {
    let mut columns = Lists::default();
    (0..size).for_each(|row| columns.append([Entry::new(row, 1.0)]));
    (0..3 * size).for_each(|_| columns.append(random_column(random, size, most)));
    columns
}

/// Either extreme, so that the row operations are applied both by rows and by columns.
fn expected_density(random: &mut Rng) -> f64 {
    f64::from(random.u8(..2))
}

fn assert_close(found: &[Entry], expected: &[f64]) {
    let scale = expected.iter().fold(1.0, |largest, value| value.abs().max(largest));
    for (found, expected) in scattered(found, expected.len()).iter().zip(expected) {
        assert!((found - expected).abs() <= 1e-8 * scale, "{found} is not {expected}");
    }
}

/// Checks every way of solving against the dense matrix.
fn assert_solves(factors: &mut Factors, basis: BasisMatrix<'_>, random: &mut Rng) {
    let size = basis.basic.len();
    let transposed: Vec<_> =
        (0..size).map(|position| scattered(basis.column(position), size)).collect();
    let matrix: Vec<Vec<_>> =
        (0..size).map(|i| transposed.iter().map(|column| column[i]).collect()).collect();
    let (thin, thick) = (random_column(random, size, 2), random_column(random, size, size));
    let expected = |matrix: &Vec<Vec<f64>>, rhs: &[Entry]| {
        dense_solve(matrix.clone(), &scattered(rhs, size)).unwrap()
    };
    let (mut first, mut second) = (Packed::new(size), Packed::new(size));

    let (mut together, mut apart) = (vec![0.0; size + 1], vec![0.0; size + 1]);
    for (rhs, other, found) in [(&thin, &thick, &mut first), (&thick, &thin, &mut second)] {
        let (x, beside) = (expected(&matrix, rhs), expected(&matrix, other));
        factors.dense_ftran([rhs, other], false, found, &mut together);
        assert_close(found, &x);
        factors.ftran_beside(other, found, &mut apart);
        for values in [&together, &apart] {
            let mut whole = beside.clone();
            found.iter().zip(values).for_each(|(entry, &value)| whole[entry.index()] = value);
            let entries = whole.iter().enumerate().map(|(i, &value)| Entry::new(i, value));
            assert_close(&Vec::from_iter(entries), &beside);
        }
        factors.sparse_ftran(rhs, expected_density(random), false, found);
        assert_close(found, &x);
        factors.btran(rhs, found);
        assert_close(found, &expected(&transposed, rhs));
    }
}

#[test]
fn solves_match_dense_ones_through_updates_and_refactorisations() {
    let mut random = Rng::with_seed(7);
    let (mut updates, mut nuclei) = (0, 0);
    for (size, most) in
        [(1, 1), (2, 2), (9, 9), (30, 2), (40, 4), (63, 3), (70, 20), (90, 8), (140, 5)]
    {
        let columns = random_columns(&mut random, size, most);
        let mut basic: Vec<u32> = (0..size as u32).collect();
        let mut factors = Factors::new(size, 15);
        factors.factorize(BasisMatrix::new(&columns, &basic)).unwrap();
        let (mut column, mut row) = (Packed::new(size), Packed::new(size));
        for round in 0..3 * size {
            let entering = random.usize(..columns.count());
            if random.bool() {
                factors.sparse_ftran(
                    &columns[entering],
                    expected_density(&mut random),
                    true,
                    &mut column,
                );
            } else {
                factors.dense_ftran([&columns[entering]], true, &mut column, &mut []);
            }
            let pivot =
                *column.iter().max_by(|a, b| a.value.abs().total_cmp(&b.value.abs())).unwrap();
            factors.btran_leaving(pivot.index(), &mut row);
            factors.update(pivot.index(), pivot.value);
            basic[pivot.index()] = entering as u32;
            updates += 1;

            let basis = BasisMatrix::new(&columns, &basic);
            if round % 7 == 0 || factors.is_full() {
                assert_solves(&mut factors, basis, &mut random);
            }
            if factors.is_full() {
                factors.factorize(basis).unwrap();
                nuclei += usize::from(factors.nucleus.steps.len() > 10);
                assert_solves(&mut factors, basis, &mut random);
            }
        }
    }
    assert!(updates > 1000 && nuclei > 10, "the test has become too easy");
}

#[test]
fn a_singular_basis_is_repaired_with_logicals() {
    let mut random = Rng::with_seed(11);
    let mut repaired = 0;
    for size in (2..40).cycle().take(150) {
        let columns = random_columns(&mut random, size, 4);
        let mut basic: Vec<u32> = (0..size).map(|_| random.u32(..columns.count() as u32)).collect();
        let dense = basic.iter().map(|&j| scattered(&columns[j as usize], size)).collect();
        let is_regular = dense_solve(dense, &vec![0.0; size]).is_some();

        let mut factors = Factors::new(size, 1);
        let outcome = factors.factorize(BasisMatrix::new(&columns, &basic));
        assert_eq!(outcome.is_ok(), is_regular);
        if let Err(Singular(repairs)) = outcome {
            repairs.iter().for_each(|repair| basic[repair.position as usize] = repair.row);
            factors.factorize(BasisMatrix::new(&columns, &basic)).unwrap();
            repaired += 1;
        }
        assert_solves(&mut factors, BasisMatrix::new(&columns, &basic), &mut random);
    }
    assert!(repaired > 100);
}
